package report

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/study"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// example is a truck whose drive is shown.
type example struct{ id, kind string }

// driveFigures shows how the same few trucks drove under each strategy, in the first seed.
func driveFigures(r *study.Results) ([]figure, error) {
	examples, err := pickExamples(r)
	if err != nil {
		return nil, err
	}
	figures, ids := make([]figure, len(examples)), make([]string, len(examples))
	for i, e := range examples {
		ids[i] = e.id
		figures[i] = figure{
			name:    e.kind,
			caption: fmt.Sprintf("The drive of %s, a %s, under each strategy with seed 1.", e.id, e.kind),
			panels:  []*plot.Plot{newPanel("speed, km/h"), newPanel("acceleration, m/s²"), newPanel("gap ahead, m")},
		}
		figures[i].panels[0].Title.Text, figures[i].panels[0].Legend.Left = e.kind+" "+e.id, true
		figures[i].panels[2].X.Label.Text = "distance driven, m"
	}
	for series, strategy := range r.Study.Strategies {
		traces := map[string][]cosim.TracePoint{}
		err := cosim.ReadTraces(study.RunDir(r.Dir, strategy, 1), func(p *cosim.TracePoint) { traces[p.ID] = append(traces[p.ID], *p) })
		if err != nil {
			return nil, err
		}
		for i, f := range figures {
			var lines [3]plotter.XYs
			for _, p := range traces[ids[i]] {
				for panel, y := range []float64{p.Speed / units.KMH, p.Accel, p.Gap} {
					lines[panel] = append(lines[panel], plotter.XY{X: p.Distance, Y: y})
				}
			}
			for panel, line := range lines {
				addLine(f.panels[panel], line, lineStyle(series))
			}
			f.panels[0].Legend.Add(strategy, &plotter.Line{LineStyle: lineStyle(series)})
		}
	}
	return figures, nil
}

// pickExamples takes the leader and the follower of median distance, so that
// they are neither the best nor the worst. Without platoons it takes such a truck.
func pickExamples(r *study.Results) ([]example, error) {
	run, err := r.Study.ReadRun(r.Dir, r.Study.RoleSource(r.Study.Strategies[0]), 1)
	if err != nil {
		return nil, err
	}
	var examples []example
	pick := func(role cosim.Role, kind string) {
		trucks := slices.DeleteFunc(slices.Clone(run.Vehicles), func(v cosim.Vehicle) bool { return v.Group != cosim.GroupTruck || v.Role != role })
		if len(trucks) > 0 {
			slices.SortStableFunc(trucks, func(a, b cosim.Vehicle) int { return cmp.Compare(a.Trip.Distance, b.Trip.Distance) })
			examples = append(examples, example{trucks[len(trucks)/2].ID, kind})
		}
	}
	pick(cosim.RoleLeader, "leader")
	pick(cosim.RoleFollower, "follower")
	if examples == nil {
		pick("", "truck")
	}
	return examples, nil
}
