package experiment

import "github.com/slipstream-sim/slipstream/internal/resultdir"

// Plan lets a test open a result folder without making any run.
func (e *Experiment) Plan() resultdir.Plan { return e.plan() }
