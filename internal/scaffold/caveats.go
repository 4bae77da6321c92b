package scaffold

import (
	"context"

	"github.com/slipstream-sim/slipstream/internal/audit"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// audit returns what a run of the draft would warn of, and refuses what a run would refuse.
func (s *survey) audit(ctx context.Context, types []sumo.VehicleType) (record.Caveats, error) {
	trucks := map[string]vehicle.Truck{}
	for _, k := range s.fleet.likelyTrucks() {
		trucks[k.ID] = s.defaults.Truck.Physics()
	}
	found, err := audit.Read(ctx, audit.Subject{
		Scenario: s.scenario, Types: types, Trucks: trucks, StepLength: s.scenario.StepLength,
		Driven: s.fleet.trucksDepart(), // Types that are only proposed as trucks are no ground for a refusal.
	})
	if err != nil {
		return record.Caveats{}, err
	}
	return found.Caveats(s.control), nil
}

func (s *survey) writeCaveats(p *yamlWriter) {
	if s.caveats.Warnings == nil && s.caveats.Notes == nil {
		return
	}
	p.section("Where a study departs from the scenario")
	for _, text := range s.caveats.Warnings {
		p.warn("%s", text)
	}
	for _, text := range s.caveats.Notes {
		p.warn("%s", text)
	}
}
