// Package cosim makes one run: it steps SUMO, forms platoons, drives the trucks,
// and accounts the fuel of trucks and cars on the speeds that SUMO produced.
package cosim

import (
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/internal/units"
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
	// ByClass, if set, is for types of a truck's class that no file defines, as when a script adds them.
	ByClass *vehicle.Truck
	// IDM holds the types that follow by the Intelligent Driver Model.
	IDM map[string]bool
	// Control is nil to leave the trucks to SUMO.
	Control *Control
	Zones   []Zone
	Terrain Terrain
	// EarlierSlopes holds the estimates of earlier studies, or is nil.
	EarlierSlopes *slopestore.Store

	Impact Impact

	// TracePeriod is the time between rows of a trace, rounded to whole steps.
	TracePeriod float64
	// Parquet writes the traces in that format, and not as CSV.
	Parquet bool
	// RecordTraffic writes what a time-space diagram needs.
	RecordTraffic bool
	// Progress, if set, is told now and then which share of the run is done.
	// A run without an end time has no such share.
	Progress func(share float64)
}

// Control says how trucks are driven. All of it is SI.
type Control struct {
	Settings platoon.Settings
	// Share of the trucks that are equipped. The others only have cruise control.
	Share float64
	// SetSpeed, if not zero, is the most that a truck wants to drive.
	SetSpeed float64
	// Overspeed is how far above what it wants a truck may get among hills
	// or when it glides, within the legal limit.
	Overspeed float64
	// Estimated makes trucks go by the slopes that others have estimated, and not by the true ones.
	Estimated bool
	// MinLimit is the lowest speed limit of a road on which trucks are driven.
	MinLimit float64
	// HandoverDistance is how far before an obstacle SUMO takes a truck back.
	HandoverDistance float64

	Formation formation.Settings
	Declared  formation.Declared
	// EnterClosedUp starts declared platoons at their gap.
	EnterClosedUp bool
	// Spontaneous lets trucks form platoons that were not declared.
	Spontaneous bool
	// OpenForMerging makes followers let vehicles in, as all other trucks do.
	OpenForMerging bool

	// The roadside measures speeds once a ReportPeriod, and trucks hear of them ReportDelay later.
	ReportPeriod, ReportDelay float64
}

// DefaultControl returns that of trucks on adaptive cruise control. Platoons
// and look-ahead are filled in, but switched off in its Settings.
func DefaultControl() *Control {
	return &Control{
		Settings: platoon.DefaultSettings(), Share: 1, Overspeed: 5 * units.KMH, MinLimit: 60 * units.KMH, HandoverDistance: 200,
		Formation: formation.Settings{
			MaxSize: 3, Range: 200, MinShared: 1000, LeaveDistance: 500,
			Closing: 5 * units.KMH, MaxWishDifference: 10 * units.KMH, RejoinTime: 20,
		},
		Spontaneous: true, OpenForMerging: true,
		ReportPeriod: 5, ReportDelay: 1,
	}
}

// IDMTypes returns a scenario's [Config.IDM]. It leaves out EIDM, which keeps a
// state of its own, and makes SUMO abort if its check is switched off.
func IDMTypes(types []sumo.VehicleType) map[string]bool {
	idm := map[string]bool{}
	for _, t := range types {
		idm[t.ID] = t.CarFollowing == "IDM" || t.CarFollowing == "IDMM"
	}
	return idm
}
