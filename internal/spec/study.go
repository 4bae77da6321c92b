// Package spec declares the keys of a study, and reads, checks and writes study files.
package spec

import (
	"io/fs"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Format is the version of study files and result folders.
const Format = 1

// Study holds every setting of a study, in the units that users type.
// docs/study-files.md describes each key.
type Study struct {
	Format      int           `yaml:"format"`
	Scenario    string        `yaml:"scenario"`
	SUMOOptions []string      `yaml:"sumo_options,flow"`
	Strategies  StrategyNames `yaml:"strategies,flow"`
	Seeds       int           `yaml:"seeds"`
	End         float64       `yaml:"end"`         // s; zero keeps the scenario's
	StepLength  float64       `yaml:"step_length"` // s; zero keeps the scenario's
	Warmup      float64       `yaml:"warmup"`
	DemandScale float64       `yaml:"demand_scale"`
	TracePeriod float64       `yaml:"trace_period"`
	TraceFormat string        `yaml:"trace_format"`
	Precision   Precision     `yaml:"precision"`
	Sweep       Sweep         `yaml:"sweep"`
	Impact      Impact        `yaml:"impact"`
	Zones       []Zone        `yaml:"zones"`
	Road        Road          `yaml:"road"`
	Motorway    Motorway      `yaml:"motorway"`

	// Keys are read in this order, so each can inherit from those above it.
	Truck   Truck  `yaml:"truck"`
	Trucks  Trucks `yaml:"trucks"`
	Driving `yaml:",inline"`
	Custom  map[string]Strategy `yaml:"custom_strategies"`

	origin Origin
	// points holds the study for each combination of the swept values, the last key running fastest. Without a sweep it is empty.
	points []*Study
}

// The values of trace_format.
const FormatCSV, FormatParquet = "csv", "parquet"

// Impact says how the effect on traffic is measured.
type Impact struct {
	HardBraking     float64 `yaml:"hard_braking"`
	TimeToCollision float64 `yaml:"time_to_collision"`
	MeetingRange    float64 `yaml:"meeting_range"`
	OnRamps         Names   `yaml:"on_ramps,flow"` // empty finds them in the network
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

// Origin is where a study was read from.
type Origin struct {
	Name    string // short, for the result folder
	File    string // the study file, if there is one
	Dir     string // where its relative paths start
	BuiltIn fs.FS  // holds the scenario, if that is a built-in one

	EncodingGuessed bool
}

func defaults() *Study {
	truck, _ := presetTruck(vehicle.DefaultPreset) // the default preset exists
	return &Study{
		Format: Format, Seeds: 5, DemandScale: 1, TracePeriod: 1, TraceFormat: FormatCSV, Truck: truck, Trucks: Trucks{Share: 1}, Driving: defaultDriving(),
		Road: Road{Smoothing: road.DefaultSmoothing, UpdateSlopeStore: true}, Motorway: defaultMotorway,
		Precision: Precision{MaxSeeds: 100, Metrics: Names{"trucks.fuel", "cars.fuel", "cars.journey_time"}},
		Impact:    Impact{HardBraking: 3, TimeToCollision: 3, MeetingRange: 100},
	}
}

// ScopeTrip is the scope of whole trips. Each zone is a scope too.
const ScopeTrip = "trip"

// Scopes lists the trip and then the zones.
func (s *Study) Scopes() []string {
	scopes := []string{ScopeTrip}
	for _, zone := range s.Zones {
		scopes = append(scopes, zone.Name)
	}
	return scopes
}

// Origin returns where the study was read from.
func (s *Study) Origin() Origin { return s.origin }
