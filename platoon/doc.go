// Package platoon drives trucks: cruise control, look-ahead planning, and
// cooperative following. It knows nothing of any simulator. Each step, the
// caller tells a truck's [Driver] its [Situation] and gets a [Command].
// All quantities are SI, and gaps run from bumper to bumper.
//
// A [Controller] decides how a truck follows its partner, and may also lead. It gets
// an [Observation], and its request passes the truck's limits, a safety filter and the
// actuator lag. [Register] adds a controller with parameters of its own. Each built-in
// one does that in its own file; [Controllers] lists them.
//
// "Johansson" is I. Johansson, J. Jin, X. Ma and H. Pettersson, "Look-ahead
// speed planning for heavy-duty vehicle platoons using traffic information" (2017).
// "Turri" is V. Turri, B. Besselink and K. H. Johansson, "Cooperative look-ahead
// control for fuel-efficient and safe heavy-duty vehicle platooning" (2017).
// "Na" is G. Na, G. Park, V. Turri, K. H. Johansson, H. Shim and Y. Eun, "Disturbance
// observer approach for fuel-efficient heavy-duty vehicle platooning" (2019).
package platoon
