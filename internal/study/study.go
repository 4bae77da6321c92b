// Package study reads a study file, runs its strategies over paired seeds, and
// turns the runs into means and changes with their intervals.
package study

import (
	"io/fs"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// format is the version of study files and result folders.
const format = 1

// Study holds every setting of a study, in the units that users type.
// docs/study-files.md describes each key.
type Study struct {
	Format      int      `yaml:"format"`
	Scenario    string   `yaml:"scenario"`
	SUMOOptions []string `yaml:"sumo_options,flow"`
	Strategies  Names    `yaml:"strategies,flow"`
	Seeds       int      `yaml:"seeds"`
	End         float64  `yaml:"end"`         // s; zero keeps the scenario's
	StepLength  float64  `yaml:"step_length"` // s; zero keeps the scenario's
	Warmup      float64  `yaml:"warmup"`
	TracePeriod float64  `yaml:"trace_period"`
	Zones       []Zone   `yaml:"zones"`
	Road        Road     `yaml:"road"`
	Motorway    Motorway `yaml:"motorway"`

	// Keys are read in this order, so each can inherit from those above it.
	Truck   Truck  `yaml:"truck"`
	Trucks  Trucks `yaml:"trucks"`
	Driving `yaml:",inline"`
	Custom  map[string]Strategy `yaml:"custom_strategies"`

	origin   origin
	findings findings
}

// Names is a list of identifiers. Users may also write it as "a, b".
type Names []string

// Zone is a stretch of road with results of its own.
type Zone struct {
	Name  string  `yaml:"name"`
	Edges Names   `yaml:"edges,flow"`
	Start float64 `yaml:"start"` // m into the first edge
	End   float64 `yaml:"end"`   // m into the last edge; zero is its end
}

// Trucks says which vehicles are trucks.
type Trucks struct {
	Types  Names            `yaml:"types,flow"` // empty chooses by vehicle class
	Share  float64          `yaml:"share"`
	ByType map[string]Truck `yaml:"by_type"`
}

// origin is where a study was read from.
type origin struct {
	name    string // short, for the result folder
	file    string // the study file, if there is one
	dir     string // where its relative paths start
	builtIn fs.FS  // holds the scenario, if that is a built-in one

	// typedPaths gives, for each value from the command line, where it leads if it is a path.
	typedPaths map[string]string

	encodingGuessed bool
}

// findings is what preparing a study showed that bears on its results.
type findings struct {
	hilly, earlierSlopes bool
	// In m, if the profile and the edges under it differ in length.
	profileLength, edgesLength float64
}

func defaults() *Study {
	truck, _ := presetTruck(vehicle.DefaultPreset) // the default preset exists
	return &Study{
		Format: format, Seeds: 5, TracePeriod: 1, Truck: truck, Trucks: Trucks{Share: 1}, Driving: defaultDriving(),
		Road: Road{Smoothing: road.DefaultSmoothing, UpdateSlopeStore: true}, Motorway: defaultMotorway,
	}
}
