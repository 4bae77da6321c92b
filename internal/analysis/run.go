package analysis

import "github.com/slipstream-sim/slipstream/internal/record"

// Run is the record of one finished run. A number that an earlier release did not measure is NaN.
type Run struct {
	record.Facts
	Vehicles  []record.Vehicle
	WarmupEnd float64 // s on SUMO's clock
	// LacksImpact marks a run of the oldest format. It recorded neither the vehicles that
	// never entered, nor those that met a controlled truck.
	LacksImpact bool
}

// Measures reports whether a vehicle counts in most metrics: it was due after the warm-up, and it entered.
func (r *Run) Measures(v *record.Vehicle) bool { return r.dueAfterWarmup(v) && v.Entered() }

// dueAfterWarmup ignores when the vehicle really entered, so that every strategy counts the same vehicles.
func (r *Run) dueAfterWarmup(v *record.Vehicle) bool { return v.Due >= r.WarmupEnd }
