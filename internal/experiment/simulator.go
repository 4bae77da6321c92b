package experiment

import (
	"context"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// simulator says in which SUMO a run takes place. The zero value starts one without a window.
type simulator struct {
	gui      bool
	attached *traci.Conn
}

// simulate makes one run of a point, whose files go into the folder work.
func (sim simulator) simulate(
	ctx context.Context, p *point, t resultdir.Task, work string, progress func(share float64),
) (*cosim.Result, error) {
	s := p.study
	config := cosim.Config{
		SUMO:     p.installation,
		Scenario: p.scenario,
		Network:  p.network,
		Run:      sumo.Run{Dir: work, Seed: t.Seed, End: s.End},

		Trucks:  p.fleet.trucks,
		ByClass: p.fleet.byClass,
		IDM:     p.fleet.idm,
		Control: s.ControlFor(t.Strategy),

		Zones:         p.road.zones,
		Terrain:       p.road.terrain,
		EarlierSlopes: p.earlierSlopes,
		Impact: cosim.Impact{
			HardBraking:     s.Impact.HardBraking,
			TimeToCollision: s.Impact.TimeToCollision,
			MeetingRange:    s.Impact.MeetingRange,
			Ramps:           p.road.ramps,
		},

		TracePeriod:   s.TracePeriod,
		Parquet:       s.TraceFormat == spec.FormatParquet,
		RecordTraffic: t.Seed == 1, // the report draws the first seed alone
		Progress:      progress,
	}
	if sim.attached != nil {
		result, err := cosim.Attach(ctx, sim.attached, config)
		return result, explainHangUp(err)
	}
	config.Run.StepLength = s.StepLength
	config.Run.Scale = s.DemandScale
	config.Run.GUI = sim.gui
	config.Run.Reserved = []string{
		record.VehiclesFile, record.WaitingFile, record.ZonesFile, slopesFile, resultdir.RunFile,
	}
	return cosim.Run(ctx, config)
}
