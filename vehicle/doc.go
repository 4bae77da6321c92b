// Package vehicle holds the physics that every other package shares: the force
// balance and fuel use of a truck, the drag it saves in a platoon, and the fuel
// use of a car. All quantities are SI.
//
// "Johansson" is I. Johansson, J. Jin, X. Ma and H. Pettersson, "Look-ahead
// speed planning for heavy-duty vehicle platoons using traffic information",
// EWGT 2016, published 2017.
package vehicle
