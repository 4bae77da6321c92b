package cosim

import (
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
)

// conflictRange, in m, is how far ahead a conflict is looked for: 4 s at a closing speed of 180 km/h.
const conflictRange = 200.0

// Impact says how the effect on traffic is measured.
type Impact struct {
	// HardBraking, in m/s², is the least mean deceleration over a second that counts as hard.
	HardBraking float64
	// TimeToCollision, in s, is that with the vehicle ahead below which there is a conflict.
	TimeToCollision float64
	// MeetingRange, in m, is how near along the road a vehicle must come to meet a truck.
	MeetingRange float64
	Ramps        Ramps
}

// conduct follows a vehicle from one second to the next. Trucks are judged at
// that rate too, so that all counts are alike and do not depend on the step.
type conduct struct {
	now, before  glimpse
	brakingHard  bool
	conflictWith string
}

type glimpse struct {
	state
	time  float64
	ahead string
	gap   float64 // m
}

func (p *participant) glimpse(time float64) {
	c := &p.conduct
	c.before, c.now = c.now, glimpse{p.state, time, p.leader.ID, max(p.leader.Gap+p.minGap, 0)}
}

// sampleTrucks must come before the step, as that is the moment of which the others are asked.
func (r *run) sampleTrucks() {
	r.meetings.reset()
	for _, t := range r.trucks {
		if t.glimpse(r.now()); t.driver != nil && t.lane != nil {
			r.meetings.add(t, r.Impact.MeetingRange)
		}
	}
}

func (r *run) observeTraffic(time float64) {
	for _, p := range r.others {
		p.glimpse(time)
	}
	for _, t := range r.trucks {
		r.observe(t.participant)
	}
	for _, p := range r.others {
		r.observe(p)
		p.account.Met = p.account.Met || r.meetings.covers(r.laneOf(p, p.state.lane), p.state.lanePosition)
	}
}

// observe counts each episode once, in the second that it begins.
func (r *run) observe(p *participant) {
	c := &p.conduct
	now, before := &c.now, &c.before
	var begun record.Totals

	braking := now.onRoad() && before.onRoad() && before.speed-now.speed >= r.Impact.HardBraking*(now.time-before.time)
	if braking && !c.brakingHard {
		begun.HardBrakings = 1
	}
	c.brakingHard = braking

	conflictWith := ""
	if ahead := r.present[now.ahead]; ahead != nil && now.onRoad() && ahead.conduct.now.onRoad() &&
		now.gap < r.Impact.TimeToCollision*(now.speed-ahead.conduct.now.speed) {
		conflictWith = now.ahead
	}
	if conflictWith != "" && conflictWith != c.conflictWith {
		begun.Conflicts = 1
	}
	c.conflictWith = conflictWith

	if begun.HardBrakings+begun.Conflicts > 0 {
		p.account.Trip.Add(&begun, 1)
		for i := range r.Zones {
			p.account.Zones[i].Add(&begun, r.Zones[i].share(now.state, now.state, 0))
		}
	}
	if r.traffic != nil {
		r.traffic.add(r.laneOf(p, now.lane), now)
	}
}

// meetings holds the stretches of road, in all lanes, that lie near a controlled truck.
type meetings struct {
	near    map[*sumo.Edge][][2]float64
	touched []*sumo.Edge
}

func (m *meetings) reset() {
	if m.near == nil {
		m.near = map[*sumo.Edge][][2]float64{}
	}
	for _, edge := range m.touched {
		m.near[edge] = m.near[edge][:0]
	}
	m.touched = m.touched[:0]
}

func (m *meetings) add(t *truck, reach float64) {
	from, to, legs := t.position-t.length-reach, t.position+reach, t.route.legs
	first := t.routeIndex
	for first > 0 && legs[first].start > from {
		first--
	}
	for i := first; i < len(legs) && legs[i].start <= to; i++ {
		l := &legs[i]
		m.near[l.edge], m.touched = append(m.near[l.edge], [2]float64{from - l.start, to - l.start}), append(m.touched, l.edge)
	}
}

func (m *meetings) covers(lane *sumo.Lane, position float64) bool {
	if lane == nil {
		return false
	}
	for _, stretch := range m.near[lane.Edge] {
		if position >= stretch[0] && position <= stretch[1] {
			return true
		}
	}
	return false
}
