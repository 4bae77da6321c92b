package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// speedRoom, in m/s, keeps the bounds on speed from leaving a single feasible point.
	speedRoom = 0.01
	// marginRecovery, in m/s, is how fast a safety margin that is already lost must come back.
	marginRecovery = 1.0
	// smallGapError, in m, is the gap error up to which the cost sees all of that error.
	smallGapError = 2.0
)

// mpcProblem is Turri's Eq. 42. It steers the settled motion, which has no lag,
// with one acceleration for each interval. Positions are from the truck's front.
type mpcProblem struct {
	interval float64 // s
	start    motion
	stages   []mpcStage

	// The weights of the squared errors in a stage.
	onPartner, onPlan        motion
	accelWeight, brakeWeight float64
	headway                  float64 // s; the truck's position plus headway·speed is compared with the partner's

	maxDecel float64 // m/s², positive
	reaction float64 // s before the brakes bite
}

// mpcStage holds the targets and bounds for one interval's acceleration, and for the motion that it ends with.
type mpcStage struct {
	partner, plan motion
	accel         float64
	brakingBelow  float64 // m/s²; an acceleration below it is braking (Eq. 26)

	maxAccel, maxSpeed float64
	stopBy             float64 // m (Eq. 40); infinite with no partner
}

// mpcSolution is the minimum of an [mpcProblem].
type mpcSolution struct {
	accels []float64
	// safetyPrice is the largest multiplier of Eq. 40: what a metre more to stop in would save.
	safetyPrice float64
}

// advance is Eq. 22.
func (p *mpcProblem) advance(from motion, accel float64) motion {
	dt := p.interval
	return motion{from.position + dt*from.speed + dt*dt/2*accel, from.speed + dt*accel}
}

// stopsAt returns where a motion ends under full braking.
func (p *mpcProblem) stopsAt(m motion) float64 {
	return m.position + m.speed*p.reaction + m.speed*m.speed/(2*p.maxDecel)
}

// setUp fills in the problem for this step.
func (m *mpc) setUp(o *Observation, follows bool) {
	p, w := &m.problem, &o.Settings.MPC
	*p = mpcProblem{
		interval:    m.interval,
		stages:      p.stages,
		accelWeight: w.AccelWeight,
		brakeWeight: w.BrakeWeight,
		maxDecel:    o.Truck.MaxDecel,
		start:       motion{o.SettledPosition - o.Position + o.PositionNoise, max(o.SettledSpeed+o.SpeedNoise, 0)},
	}
	for j := range p.stages {
		p.stages[j] = mpcStage{stopBy: math.Inf(1)}
	}
	slowing := follows && m.driver.slowdown.received(o)
	cooperation := 0.0 // ζ of Eq. 41
	if follows {
		cooperation = 1 - (1-w.Cooperation)*o.plan.trust(o.PartnerBefore(o.Spacing.Delay+o.Spacing.Headway).Speed)
		m.predictPartner(o, slowing)
		m.trackPartner(o, cooperation)
		m.stayStoppable(o)
	}
	if o.plan.profile != nil {
		m.trackPlan(o, cooperation)
	}
	if slowing {
		m.slowWithPartner(o)
	}
	m.bound(o)
}

// slowWithPartner makes braking free, as if the plan asked for it, and takes the partner's as the reference.
func (m *mpc) slowWithPartner(o *Observation) {
	p := &m.problem
	for j := range p.stages {
		time := float64(j)*p.interval + o.Truck.ActuatorLag - o.Spacing.Delay - o.Spacing.Headway
		accel := (m.partnerAt(o, time+p.interval).Speed - m.partnerAt(o, time).Speed) / p.interval
		s := &p.stages[j]
		s.accel, s.brakingBelow = min(s.accel, accel), -p.maxDecel
	}
}

// trackPlan adds the cost of leaving the plan. Braking that the plan asks for is free.
func (m *mpc) trackPlan(o *Observation, cooperation float64) {
	p, w, dt := &m.problem, &o.Settings.MPC, m.interval
	p.onPlan = motion{(1 - cooperation) * w.PositionWeight, (1 - cooperation) * w.SpeedWeight}
	planShare := min((1-cooperation)/max(1-w.Cooperation, 1e-9), 1)
	reader := o.plan.reader(p.start.position)
	planned := motion{p.start.position, reader.speed(p.start.position)}
	for j := range p.stages {
		next := reader.speed(planned.position + dt*planned.speed)
		accel := (next - planned.speed) / dt
		planned = motion{planned.position + dt*(planned.speed+next)/2, next}
		s := &p.stages[j]
		s.plan = planned
		s.accel = planShare * accel
		s.brakingBelow = accel
	}
}

// bound adds Eq. 24 and 26 and the limits on speed, all taken along the assumed trajectory.
func (m *mpc) bound(o *Observation) {
	p, dt := &m.problem, m.interval
	var balance vehicle.Balance
	assumed := p.start
	conditions := o.Preview
	slopes := o.believedSlopes()
	limit, limitEnds := o.MaxSpeed, math.Inf(-1)
	for j := range p.stages {
		s := &p.stages[j]
		position := o.Position + assumed.position
		grade := conditions.Grade
		if slopes != nil {
			grade = slopes.MeanGrade(position, position)
		}
		if j == 0 || grade != conditions.Grade {
			conditions.Grade = grade
			balance.Set(o.Model, conditions)
		}
		coast := balance.CoastAccel(assumed.speed)
		if j == 0 {
			m.coast = coast
		}
		s.brakingBelow = min(coast, s.brakingBelow)
		s.maxAccel = balance.MaxAccel(assumed.speed)

		if o.Road != nil && j > 0 && position >= limitEnds {
			limit, limitEnds = limitAt(o.Road, position)
		}
		reachable := p.start.speed - o.Settings.Lookahead.MaxDecel*float64(j+1)*dt
		s.maxSpeed = max(limit, reachable) + speedRoom

		assumed.position += dt * assumed.speed
		if j+1 < len(m.accels) {
			assumed.speed = max(assumed.speed+dt*m.accels[j+1], 0)
		}
	}
}

// limitAt returns the limit at a position, and where its segment ends.
func limitAt(r *road.Road, position float64) (limit, ends float64) {
	for start, next := range r.Limits(position, math.Inf(1)) {
		if start > position {
			return limit, start
		}
		limit = next
	}
	return limit, math.Inf(1)
}

// predictPartner integrates the partner's assumed trajectory from where the radar sees it. A partner
// that sends none is taken to keep its acceleration for one interval and the lag, and then hold its speed.
// In a slowdown it is taken to go on braking.
func (m *mpc) predictPartner(o *Observation, slowing bool) {
	dt, lag := m.interval, o.Truck.ActuatorLag
	last := State{Position: o.Ahead.Gap, Speed: o.Ahead.Speed}
	m.partner = append(m.partner[:0], last)
	for j := range o.Settings.MPC.Horizon + int(lag/dt) + 2 {
		time := (float64(j) + 0.5) * dt
		accel, sent := o.PartnerIntent(time - lag)
		if !sent && (time < dt+lag || slowing && o.Ahead.Accel < 0) {
			accel = o.Ahead.Accel
		}
		speed := max(last.Speed+accel*dt, 0)
		last = State{Position: last.Position + dt*(last.Speed+speed)/2, Speed: speed}
		m.partner = append(m.partner, last)
	}
}

// partnerAt returns the partner's rear at a time from now, past or future.
func (m *mpc) partnerAt(o *Observation, time float64) State {
	if time <= 0 {
		return o.PartnerBefore(-time)
	}
	place := time / m.interval
	i := min(int(place), len(m.partner)-2)
	return m.partner[i].towards(m.partner[i+1], place-float64(i))
}

// trackPartner adds the cost of leaving the gap policy.
func (m *mpc) trackPartner(o *Observation, cooperation float64) {
	p, w := &m.problem, &o.Settings.MPC
	p.onPartner = motion{cooperation * w.PositionWeight, cooperation * w.SpeedWeight}
	p.headway = o.Spacing.Headway
	// The cost sees only the square root of a large gap error, so that the truck closes no faster than coasting can undo.
	hidden := 0.0
	if o.GapError > smallGapError {
		hidden = o.GapError - min(math.Sqrt(smallGapError*o.GapError), maxGapError)
	}
	for j := range p.stages {
		// The settled motion is the real one, a lag later.
		time := float64(j+1)*p.interval + o.Truck.ActuatorLag - o.Spacing.Delay
		at := m.partnerAt(o, time)
		if o.Spacing.Headway != 0 {
			at.Speed = m.partnerAt(o, time-o.Spacing.Headway).Speed
		}
		p.stages[j].partner = motion{at.Position - o.Spacing.Offset - hidden, at.Speed}
	}
}

// stayStoppable adds Eq. 40. It is the margin of the safety filter, with half the
// reserve to spare, so that the filter acts only on what the solver cannot foresee.
func (m *mpc) stayStoppable(o *Observation) {
	p, decel := &m.problem, m.driver.safe.aheadDecel(o.Ahead)
	p.reaction = m.driver.safe.reaction(o.Ahead) - o.Truck.ActuatorLag + GapReserve/2
	stopBy := func(partner State) float64 {
		return partner.Position + partner.Speed*partner.Speed/(2*decel) - o.Settings.MinGap
	}
	lost := p.stopsAt(p.start) - stopBy(m.partner[0])
	// A truck cannot back off, so at a crawl the margin comes back only as the partner moves.
	recovery := min(marginRecovery, p.start.speed/10)
	for j := range p.stages {
		p.stages[j].stopBy = stopBy(m.partner[j+1]) + max(lost-recovery*float64(j+1)*p.interval, 0)
	}
}
