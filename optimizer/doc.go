// Package optimizer plans a truck's speed by dynamic programming over distance:
// a problem goes in and a [Profile] comes out. It does no I/O. All quantities
// are SI.
//
// [Slowdown] follows section 2.2 of I. Johansson, J. Jin, X. Ma and
// H. Pettersson, "Look-ahead speed planning for heavy-duty vehicle platoons
// using traffic information" (2017). Equation numbers are that paper's,
// unless they name Turri: [Coordinator] follows section V of V. Turri,
// B. Besselink and K. H. Johansson, "Cooperative look-ahead control for
// fuel-efficient and safe heavy-duty vehicle platooning" (2017). [Geared] follows
// the sources that package vehicle calls "Hellström" and "the thesis".
package optimizer
