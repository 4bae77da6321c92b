package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
)

// cellLength, in m, is how finely roadside units measure speeds.
const cellLength = 50.0

// Roadside is the roadside units. They measure the speeds of all traffic, and send them to the trucks over I2V.
type Roadside struct {
	control *Control
	// due says that a measurement waits for the next state in which the cars are sampled.
	due bool
	// begun is the measurement of the last step's state, which has the trucks but not yet the cars.
	begun    *measurement
	underway []*measurement
	latest   *measurement // of those that have arrived
	received snapshot.PerTruck[receivedReport]
}

type measurement struct {
	time  float64
	lanes map[*sumo.Lane][]cellSum
}

type cellSum struct {
	speed    float64
	vehicles int
}

// receivedReport is the part of a measurement that lies along one truck's route.
type receivedReport struct {
	report *platoon.Report
	of     *measurement
	route  *netgeom.Route
}

// Measure takes a measurement if one is due, and lets those arrive whose delay has passed.
// All vehicles in it are as they were at its time. The cars' readings come a step later, so none arrives sooner.
func (r *Roadside) Measure(s *snapshot.Snapshot) {
	if !r.control.Settings.Lookahead.Enabled {
		return
	}
	if m := r.begun; m != nil {
		for _, v := range s.Others {
			m.add(&v.Motion)
		}
		r.underway, r.begun = append(r.underway, m), nil
	}
	r.due = r.due || s.IsDue(r.control.ReportPeriod)
	if r.due && s.IsDue(snapshot.SamplePeriod) {
		r.due, r.begun = false, &measurement{time: s.Now, lanes: map[*sumo.Lane][]cellSum{}}
		for _, t := range s.Trucks {
			r.begun.add(&t.Motion)
		}
	}
	for len(r.underway) > 0 && r.underway[0].time+r.control.ReportDelay <= s.Now+s.StepLength/2 {
		r.latest, r.underway = r.underway[0], r.underway[1:]
	}
}

func (m *measurement) add(v *world.Motion) {
	lane := v.Lane
	if lane == nil || lane.Edge.Internal || !v.OnRoad() {
		return
	}
	if m.lanes[lane] == nil {
		m.lanes[lane] = make([]cellSum, int(lane.Length/cellLength)+1)
	}
	sum := &m.lanes[lane][int(min(max(v.LanePosition, 0), lane.Length)/cellLength)]
	sum.speed += v.Speed
	sum.vehicles++
}

// Broadcast gives the latest measurement to each equipped truck that we drive, and that lacks it for its route.
func (r *Roadside) Broadcast(s *snapshot.Snapshot) {
	if r.latest == nil {
		return
	}
	for _, t := range s.Trucks {
		if !t.Controlled() || !t.Equipped {
			continue
		}
		if received := r.received.Of(t); received.of != r.latest || received.route != t.Route {
			report := &platoon.Report{Age: s.Now - r.latest.time}
			report.Cells = r.latest.ahead(t, t.Position+r.control.Settings.Lookahead.Range)
			*received = receivedReport{report, r.latest, t.Route}
		}
	}
}

// ahead returns the cells with any vehicle along a truck's lane, up to a position.
func (m *measurement) ahead(t *snapshot.Truck, end float64) (found []platoon.Cell) {
	legs := t.Route.Legs
	for i, lane := t.LegAndLane(); lane != nil && legs[i].Start < end; i++ {
		cells, origin := m.lanes[lane], legs[i].Start
		for k := int(max(t.Position-origin, 0) / cellLength); k < len(cells); k++ {
			start, sum := origin+float64(k)*cellLength, cells[k]
			if start > end {
				break
			}
			if sum.vehicles > 0 && start > t.Position {
				speed := sum.speed / float64(sum.vehicles)
				found = append(found, platoon.Cell{Start: start, Speed: speed, Vehicles: sum.vehicles})
			}
		}
		lane = legs[i].LaneAfter(lane)
	}
	return found
}

func (r *Roadside) forget(t *snapshot.Truck) { r.received.Forget(t) }

// reportFor returns what a truck last received, or nil.
func (r *Roadside) reportFor(t *snapshot.Truck) *platoon.Report { return r.received.Of(t).report }
