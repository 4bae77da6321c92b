package report

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

const (
	// mostPaths and mostPoints keep a figure legible, and the page small.
	mostPaths, mostPoints = 120, 2500
	// Time gaps are counted in steps of gapStep up to longestGap, in s, and from gapSpeed on, in m/s.
	gapStep, longestGap, gapSpeed = 0.025, 4, 5
	stretches                     = 60
)

// drives is what the figures need of the first seed's traces. It does not grow with their length.
type drives struct {
	*resultdir.Point
	seed     int
	examples []example
	corridor record.Corridor // empty if the run did not record one
	from, to float64         // s, the measured time
	by       map[string]*drive
}

// example is a truck whose drive is shown.
type example struct{ id, kind string }

// drive is that of the trucks under one strategy.
type drive struct {
	traces map[string][]record.TracePoint // of the examples
	paths  []plotter.XYs                  // position on the corridor over time
	trucks int                            // of which the paths are some
	gaps   [longestGap / gapStep]float64  // samples by time gap
	moving float64                        // samples with or without a gap
	along  [stretches]struct{ all, linked float64 }
}

func readDrives(r *resultdir.Point) (*drives, error) {
	d := &drives{Point: r, seed: r.Seeds[0], by: map[string]*drive{}}
	compared := r.Study.Compared()
	run, err := r.ReadRun(analysis.RoleSource(r.Study, compared[len(compared)-1]), d.seed)
	if err != nil {
		return nil, err
	}
	d.examples, d.from = pickExamples(run), run.Begin+r.Study.Warmup
	if d.corridor, err = record.ReadCorridor(r.RunDir(r.Study.Strategies[0], d.seed)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, strategy := range r.Study.Strategies {
		d.to = max(d.to, r.Facts[strategy][0].End)
	}
	for _, strategy := range r.Study.Strategies {
		if d.by[strategy], err = d.read(strategy); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// pickExamples takes the leader and the follower of median distance, so that
// they are neither the best nor the worst. Without platoons it takes such a truck.
func pickExamples(run *analysis.Run) (examples []example) {
	pick := func(role record.Role, kind string) {
		var trucks []*record.Vehicle
		for i := range run.Vehicles {
			if v := &run.Vehicles[i]; v.Group == record.GroupTruck && v.Role == role {
				trucks = append(trucks, v)
			}
		}
		if len(trucks) > 0 {
			slices.SortStableFunc(trucks, func(a, b *record.Vehicle) int { return cmp.Compare(a.Trip.Distance, b.Trip.Distance) })
			examples = append(examples, example{trucks[len(trucks)/2].ID, kind})
		}
	}
	pick(record.RoleLeader, "leader")
	pick(record.RoleFollower, "follower")
	if examples == nil {
		pick("", "truck")
	}
	return examples
}

func (d *drives) read(strategy string) (*drive, error) {
	trucks, _ := d.Find(quantity{analysis.GroupTrucks, analysis.MetricVehicles, ""}.key(strategy, ""))
	every, pause := max(int(math.Ceil(trucks.Mean/mostPaths)), 1), (d.to-d.from)/500
	out, pathOf := &drive{traces: map[string][]record.TracePoint{}}, map[string]int{}
	err := record.ReadTraces(d.RunDir(strategy, d.seed), func(p *record.TracePoint) {
		if slices.ContainsFunc(d.examples, func(e example) bool { return e.id == p.ID }) {
			out.traces[p.ID] = append(out.traces[p.ID], *p)
		}
		if p.Time < d.from {
			return
		}
		out.countGap(p)
		start, onCorridor := d.corridor.Starts[p.Lane[:max(strings.LastIndexByte(p.Lane, '_'), 0)]]
		if !onCorridor {
			return
		}
		at := plotter.XY{X: p.Time, Y: start + p.LanePosition}
		stretch := &out.along[min(max(int(at.Y/d.corridor.Length*stretches), 0), stretches-1)]
		if stretch.all++; p.Role != "" {
			stretch.linked++
		}
		number, known := pathOf[p.ID]
		if !known {
			number, pathOf[strings.Clone(p.ID)] = out.trucks, out.trucks
			out.trucks++
		}
		if number%every == 0 {
			out.extendPath(number/every, at, pause)
		}
	})
	return out, err
}

func (d *drive) countGap(p *record.TracePoint) {
	if p.Speed < gapSpeed {
		return
	}
	if d.moving++; p.Gap/p.Speed < longestGap {
		d.gaps[int(p.Gap/p.Speed/gapStep)]++
	}
}

// extendPath keeps points a pause apart, and the last one.
func (d *drive) extendPath(number int, at plotter.XY, pause float64) {
	if number == len(d.paths) {
		d.paths = append(d.paths, nil)
	}
	path := d.paths[number]
	if n := len(path); n > 1 && path[n-1].X-path[n-2].X < pause {
		path = path[:n-1]
	}
	d.paths[number] = append(path, at)
}
