package cosim

import (
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
)

// cellLength, in m, is how finely the roadside measures speeds.
const cellLength = 50.0

// roadside measures the speeds of all traffic, and tells them to the trucks after a delay.
type roadside struct {
	underway []*measurement
	latest   *measurement // that has arrived
}

type measurement struct {
	time  float64
	lanes map[*sumo.Lane][]cellSum
}

type cellSum struct {
	speed    float64
	vehicles int
}

// heardReport is a measurement as one truck heard it.
type heardReport struct {
	*platoon.Report
	of    *measurement
	route *route
}

func (r *run) measureTraffic() {
	if !r.Control.Settings.Lookahead.Enabled {
		return
	}
	side := &r.roadside
	if r.isDue(r.Control.ReportPeriod) {
		m := &measurement{time: r.now(), lanes: map[*sumo.Lane][]cellSum{}}
		for _, t := range r.trucks {
			m.add(r.laneOf(t.participant, t.state.lane), t.state)
		}
		for _, p := range r.others {
			m.add(r.laneOf(p, p.state.lane), p.state)
		}
		side.underway = append(side.underway, m)
	}
	for len(side.underway) > 0 && side.underway[0].time+r.Control.ReportDelay <= r.now()+r.step/2 {
		side.latest, side.underway = side.underway[0], side.underway[1:]
	}
}

func (m *measurement) add(lane *sumo.Lane, s state) {
	if lane == nil || lane.Edge.Internal || !s.onRoad() {
		return
	}
	if m.lanes[lane] == nil {
		m.lanes[lane] = make([]cellSum, int(lane.Length/cellLength)+1)
	}
	sum := &m.lanes[lane][int(min(max(s.lanePosition, 0), lane.Length)/cellLength)]
	sum.speed += s.speed
	sum.vehicles++
}

// report returns the latest measurement along the truck's lane, within its range.
func (r *run) report(t *truck) *platoon.Report {
	m := r.roadside.latest
	if m == nil || !t.account.Equipped {
		return nil
	}
	if t.traffic.of == m && t.traffic.route == t.route {
		return t.traffic.Report
	}
	report, end := &platoon.Report{Age: r.now() - m.time}, t.position+r.Control.Settings.Lookahead.Range
	for i, lane := t.place(); lane != nil && t.route.legs[i].start < end; i, lane = i+1, t.route.legs[i].laneOn(lane) {
		cells, origin := m.lanes[lane], t.route.legs[i].start
		for k := int(max(t.position-origin, 0) / cellLength); k < len(cells); k++ {
			start, sum := origin+float64(k)*cellLength, cells[k]
			if start > end {
				break
			}
			if sum.vehicles > 0 && start > t.position {
				report.Cells = append(report.Cells, platoon.Cell{Start: start, Speed: sum.speed / float64(sum.vehicles), Vehicles: sum.vehicles})
			}
		}
	}
	t.traffic = heardReport{report, m, t.route}
	return report
}
