// Package cosim makes one run: it steps SUMO, forms platoons, drives the trucks,
// and accounts the fuel of trucks and cars on the speeds that SUMO produced.
package cosim

import (
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Config describes one run. Runs may share all that it points to.
type Config struct {
	SUMO     sumo.Installation
	Scenario *sumo.Scenario
	Network  *sumo.Network
	// Run is passed to SUMO. Its Dir also receives the trucks' traces.
	Run sumo.Run

	// Trucks holds the physics of each vehicle type that counts as a truck.
	Trucks map[string]vehicle.Truck
	// Control is nil to leave the trucks to SUMO.
	Control *Control
	Zones   []Zone

	// TracePeriod is the time between rows of a trace, rounded to whole steps.
	TracePeriod float64
	// Progress, if set, is told now and then which share of the run is done.
	// A run without an end time has no such share.
	Progress func(share float64)
}

// Control says how trucks are driven.
type Control struct {
	Settings platoon.Settings
	// Share of the trucks that are equipped. The others only have cruise control.
	Share          float64
	MaxPlatoonSize int
	// MinLimit, in m/s, is the lowest speed limit of a road on which trucks are driven.
	MinLimit float64
}
