package engine

import "math"

// Engine is a diesel engine in a steady state. Speeds are in rad/s and torques in N·m.
type Engine interface {
	// Fuel returns the flow in kg/s. It is zero at and below the drag torque, and
	// goes on rising beyond full load.
	Fuel(speed, torque float64) float64
	// FullLoad returns the maximum torque at a speed.
	FullLoad(speed float64) float64
	// Drag returns the torque without fuel, which is negative.
	Drag(speed float64) float64
}

// Dynamic is an engine whose fuel also depends on what it did before.
type Dynamic interface {
	Engine
	// Start returns one such engine, settled at an operating point.
	Start(speed, torque float64) Running
}

// Running is a [Dynamic] engine in use.
type Running interface {
	// Burn gives a torque for some seconds, and returns the kilograms of fuel.
	Burn(speed, torque, seconds float64) float64
}

// RPM is one revolution a minute, in rad/s.
const RPM = 2 * math.Pi / 60
