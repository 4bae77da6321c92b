package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/qcqp"
)

const (
	// speedRoom, in m/s, keeps the bounds on speed from leaving a single feasible point.
	speedRoom = 0.01
	// marginRecovery, in m/s, is how fast a safety margin that is already lost must come back.
	marginRecovery = 1.0
	// nearSurplus, in m, is the error of the gap up to which the cost sees all of it.
	nearSurplus = 2.0
)

// mpcProblem is Turri's Eq. 42. It steers the settled motion, which has no lag.
//
// The variables are the slacks, and control points p of a quadratic spline for
// the distance gained on a steady speed: s_j = (p_j + p_j+1)/2, and the speed and
// acceleration are their first and second differences. That satisfies the
// dynamics exactly, and leaves a banded problem.
type mpcProblem struct {
	qcqp.Problem
	interval float64
	start    motion // from the truck's front

	partner []mark // its rear at each interval from now
	safety  []int  // the constraints of Eq. 40
	// In the first interval: coasting, and the least acceleration that needs no slack.
	coast, gentlest float64
}

// terms is a sum over one interval's acceleration and slack, and the state that it ends with.
type terms struct{ accel, slack, speed, position, constant float64 }

func (p *mpcProblem) row(j int, t terms, scale float64) qcqp.Affine {
	dt := p.interval
	a := qcqp.Affine{First: max(2*j-4, 0)}
	a.Offset = scale * (t.constant + t.speed*p.start.speed + t.position*(p.start.position+p.start.speed*float64(j+1)*dt))
	for back, weight := range [...]float64{
		t.accel/(dt*dt) + t.speed/dt + t.position/2,
		-2*t.accel/(dt*dt) - t.speed/dt + t.position/2,
		t.accel / (dt * dt),
	} {
		if j >= back { // the first two points are fixed at zero by the present state
			a.Coefficients[2*(j-back)-a.First] = scale * weight
		}
	}
	a.Coefficients[2*j+1-a.First] = scale * t.slack
	return a
}

func (p *mpcProblem) penalise(j int, weight float64, t terms) {
	if weight > 0 {
		p.Residuals = append(p.Residuals, p.row(j, t, math.Sqrt(weight)))
	}
}

// keep adds the constraint that the terms are at most zero.
func (p *mpcProblem) keep(j int, t terms) {
	p.Constraints = append(p.Constraints, qcqp.Constraint{Linear: p.row(j, t, 1)})
}

func (p *mpcProblem) accelerations(x []float64) []float64 {
	accels := make([]float64, p.Variables/2)
	for j := range accels {
		row := p.row(j, terms{accel: 1}, 1)
		accels[j] = row.At(x)
	}
	return accels
}

func (p *mpcProblem) safetyBinds(multipliers []float64) bool {
	for _, i := range p.safety {
		if multipliers[i] > 1e-3 {
			return true
		}
	}
	return false
}

// lay sets up the problem for the present moment.
func (p *mpcProblem) lay(m *mpc, now *moment, plan course, follows bool) {
	w, dt := &m.settings.MPC, m.interval
	p.interval, p.Variables = dt, 2*w.Horizon
	p.start = motion{now.settled.position - now.Position + now.noise.position, max(now.settled.speed+now.noise.speed, 0)}
	p.Residuals, p.Constraints, p.safety = p.Residuals[:0], p.Constraints[:0], p.safety[:0]

	cooperation := 0.0 // ζ of Eq. 41
	if follows {
		cooperation = 1 - (1-w.Cooperation)*plan.trust(m.trail.at(-m.kept.delay-m.kept.headway).speed)
		p.foresee(m, now)
		p.trackPartner(m, now, cooperation)
		p.keepSafe(m, now)
	}

	assumed, planned := p.start, p.start
	if plan.profile != nil {
		planned.speed = plan.at(planned.position).Speed
	}
	for j := range w.Horizon {
		plannedAccel := 0.0
		if plan.profile != nil {
			next := plan.at(planned.position + dt*planned.speed).Speed
			plannedAccel, planned = (next-planned.speed)/dt, motion{planned.position + dt*(planned.speed+next)/2, next}
			p.penalise(j, (1-cooperation)*w.PositionWeight, terms{position: 1, constant: -planned.position})
			p.penalise(j, (1-cooperation)*w.SpeedWeight, terms{speed: 1, constant: -planned.speed})
		}
		p.penalise(j, w.AccelWeight, terms{accel: 1, constant: -plannedAccel * min((1-cooperation)/max(1-w.Cooperation, 1e-9), 1)})
		p.penalise(j, w.BrakeWeight, terms{slack: 1})
		p.bound(m, now, j, assumed, plannedAccel)

		assumed.position += dt * assumed.speed
		if j+1 < len(m.accels) {
			assumed.speed = max(assumed.speed+dt*m.accels[j+1], 0)
		}
	}
}

// bound adds Eq. 24 and 26 and the limits on speed, all taken along the assumed trajectory.
// The slack needs no bound of its own: a negative one would only cost.
func (p *mpcProblem) bound(m *mpc, now *moment, j int, assumed motion, plannedAccel float64) {
	c := m.believed(now, now.Position+assumed.position)
	coast := m.model.CoastAccel(assumed.speed, c)
	gentlest := min(coast, plannedAccel)
	if j == 0 {
		p.coast, p.gentlest = coast, gentlest
	}
	p.keep(j, terms{accel: 1, constant: -m.model.MaxAccel(assumed.speed, c)})
	p.keep(j, terms{accel: -1, constant: -m.truck.MaxDecel})
	p.keep(j, terms{accel: -1, slack: -1, constant: gentlest})

	limit := now.MaxSpeed
	if position := now.Position + assumed.position; now.Road != nil && j > 0 {
		_, limit = now.Road.LowestLimit(position, position)
	}
	reachable := p.start.speed - m.settings.Lookahead.MaxDecel*float64(j+1)*p.interval
	p.keep(j, terms{speed: 1, constant: -max(limit, reachable) - speedRoom})
	p.keep(j, terms{speed: -1, constant: -speedRoom})
}

// foresee lays the partner's assumed trajectory from where the radar sees it.
// One that sends none is taken to go on as heard for a moment, and then hold its speed.
func (p *mpcProblem) foresee(m *mpc, now *moment) {
	dt, lag, intent := p.interval, m.truck.ActuatorLag, &now.Ahead.Intent
	p.partner = append(p.partner[:0], mark{position: now.Ahead.Gap, speed: now.Ahead.Speed})
	for j := range m.settings.MPC.Horizon + int(lag/dt) + 2 {
		accel, time := 0.0, (float64(j)+0.5)*dt
		if intent.accels != nil {
			accel = intent.accel(time - lag)
		} else if time < dt+lag {
			accel = now.Ahead.Accel
		}
		last := p.partner[j]
		speed := max(last.speed+accel*dt, 0)
		p.partner = append(p.partner, mark{position: last.position + dt*(last.speed+speed)/2, speed: speed})
	}
}

// partnerAt returns the partner's rear at a time from now, past or future.
func (p *mpcProblem) partnerAt(m *mpc, time float64) mark {
	if time <= 0 {
		return m.trail.at(time)
	}
	i := min(int(time/p.interval), len(p.partner)-2)
	return p.partner[i].towards(p.partner[i+1], time/p.interval-float64(i))
}

// trackPartner adds the cost of leaving the gap policy.
func (p *mpcProblem) trackPartner(m *mpc, now *moment, cooperation float64) {
	w, kept := &m.settings.MPC, m.kept
	// Of a long gap the cost sees the root, so that the truck closes no faster than coasting can undo.
	hidden := 0.0
	if surplus := m.gapError(now); surplus > nearSurplus {
		hidden = surplus - min(math.Sqrt(nearSurplus*surplus), mostSurplus)
	}
	for j := range w.Horizon {
		// The settled motion is the real one, a lag later.
		time := float64(j+1)*p.interval + m.truck.ActuatorLag - kept.delay
		place := p.partnerAt(m, time).position - kept.offset - hidden
		p.penalise(j, cooperation*w.PositionWeight, terms{position: 1, speed: kept.headway, constant: -place})
		p.penalise(j, cooperation*w.SpeedWeight, terms{speed: 1, constant: -p.partnerAt(m, time-kept.headway).speed})
	}
}

// keepSafe adds Eq. 40. It is the margin of the safety filter, with half the
// reserve to spare, so that the filter is left with what the solver cannot foresee.
func (p *mpcProblem) keepSafe(m *mpc, now *moment) {
	reaction := m.step + m.extraDelay(*now.Ahead) + GapReserve/2
	stopsBy := func(partner mark) float64 {
		return partner.position + partner.speed*partner.speed/(2*m.aheadDecel(*now.Ahead)) - m.settings.MinGap
	}
	own := p.start.position + p.start.speed*reaction + p.start.speed*p.start.speed/(2*m.truck.MaxDecel)
	lost := own - stopsBy(p.partner[0])
	for j := range m.settings.MPC.Horizon {
		// A truck cannot back off, so at a crawl the margin comes back only as the partner moves.
		recovered := min(marginRecovery, p.start.speed/10) * float64(j+1) * p.interval
		p.safety = append(p.safety, len(p.Constraints))
		p.Constraints = append(p.Constraints, qcqp.Constraint{
			Linear:  p.row(j, terms{position: 1, speed: reaction, constant: -stopsBy(p.partner[j+1]) - max(lost-recovered, 0)}, 1),
			Squared: p.row(j, terms{speed: 1}, 1/math.Sqrt(2*m.truck.MaxDecel)),
		})
	}
}
