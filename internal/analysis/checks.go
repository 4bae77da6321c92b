package analysis

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// Checks holds what the vehicles' records show about whether the results can be trusted.
type Checks struct {
	// Paired counts the vehicles that were due at the same time under a strategy and under
	// the study's baseline. Unpaired counts the others.
	Paired, Unpaired int
	// ElectricTrucks says that a truck used no fuel by SUMO's emission model.
	ElectricTrucks bool
	// TruckTime, in s, is that of all measured trucks in all runs, and TruckStopped the part of it at scheduled stops.
	TruckTime, TruckStopped float64
	// UnseenDeclared holds, by strategy, the ids in platoon.declared that matched no measured truck.
	UnseenDeclared map[string][]string
}

func newChecks(study *spec.Study) Checks {
	c := Checks{UnseenDeclared: map[string][]string{}}
	for _, name := range study.Strategies {
		if study.Strategy(name).FormsPlatoons() {
			c.UnseenDeclared[name] = slices.Concat(study.ControlFor(name).Declared...)
		}
	}
	return c
}

// addSeed takes the runs of one seed, by strategy.
func (c *Checks) addSeed(study *spec.Study, runs map[string]*Run) {
	baseline := study.Baseline()
	for _, strategy := range study.Strategies {
		run := runs[strategy]
		c.ElectricTrucks = c.ElectricTrucks || slices.ContainsFunc(run.Vehicles, isElectricTruck)
		c.addStops(run)
		c.UnseenDeclared[strategy] = slices.DeleteFunc(c.UnseenDeclared[strategy], run.measuresTruck)
		if baseline != "" && strategy != baseline && !run.LacksImpact {
			c.countPairs(run, runs[baseline])
		}
	}
}

func (c *Checks) addStops(run *Run) {
	for i := range run.Vehicles {
		if v := &run.Vehicles[i]; isTruck(v) && run.Measures(v) && !math.IsNaN(v.Stopped) {
			c.TruckTime += v.Trip.Time
			c.TruckStopped += v.Stopped
		}
	}
}

func isElectricTruck(v record.Vehicle) bool {
	const minDistance = units.KM / 2 // a diesel truck may coast all through a shorter trip
	return isTruck(&v) && v.SUMOFuel == 0 && v.Trip.Distance > minDistance
}

// measuresTruck reports whether a pattern of platoon.declared matches a truck that counts in the results.
func (r *Run) measuresTruck(pattern string) bool {
	return slices.ContainsFunc(r.Vehicles, func(v record.Vehicle) bool {
		_, matches := formation.Match(pattern, v.ID)
		return matches && isTruck(&v) && r.Measures(&v)
	})
}

func (c *Checks) countPairs(own, base *Run) {
	const tolerance = 1.0 // s
	dueInBase := make(map[string]float64, len(base.Vehicles))
	for i := range base.Vehicles {
		dueInBase[base.Vehicles[i].ID] = base.Vehicles[i].Due
	}
	for i := range own.Vehicles {
		v := &own.Vehicles[i]
		if due, found := dueInBase[v.ID]; found && math.Abs(due-v.Due) <= tolerance {
			c.Paired++
		} else {
			c.Unpaired++
		}
	}
}
