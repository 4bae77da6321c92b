package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/qcqp"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// leak, in m/s², is the braking that the soft constraint lets through without meaning it.
const leak = 0.005

// mpc is the distributed model predictive controller of Turri, section VI.
type mpc struct {
	*Driver
	interval float64 // s, a whole number of steps
	problem  mpcProblem
	solver   qcqp.Solver

	// The latest solution. Followers hold on to it, so it is never written to again.
	accels   []float64
	age      float64 // s
	follows  bool
	coasting bool
	mode     Mode
	proposed float64 // m/s², in this step; NaN if it was not asked
}

func newMPC(d *Driver) controller {
	return &mpc{Driver: d, interval: max(math.Round(d.settings.MPC.Step/d.step), 1) * d.step}
}

func (m *mpc) observe(*moment) {
	if m.age += m.step; math.IsNaN(m.proposed) {
		m.accels = nil
	}
	m.proposed = math.NaN()
}

func (m *mpc) lead(now *moment, plan course) (float64, Mode) {
	if !m.refresh(now, plan, false) {
		return m.track(now, plan), ModeFallback
	}
	return m.apply(now), ModePlan
}

// follow falls back on cruise control, which needs no solver and widens the gap.
func (m *mpc) follow(now *moment, plan course) (float64, Mode) {
	if !m.refresh(now, plan, true) {
		return min(m.cruise(now), m.acc(now, *now.Ahead)), ModeFallback
	}
	return m.apply(now), m.mode
}

// refresh solves the problem anew once an interval, and reports whether there is a solution.
func (m *mpc) refresh(now *moment, plan course, follows bool) bool {
	if m.accels != nil && m.follows == follows && m.age < m.interval-m.step/2 {
		return true
	}
	p := &m.problem
	p.lay(m, now, plan, follows)
	solution, err := m.solver.Solve(&p.Problem)
	if m.accels, m.age, m.follows = nil, 0, follows; err != nil {
		return false
	}
	m.accels, m.mode = p.accelerations(solution.X), ModeFollow
	// Eq. 43: the brakes are used only below the acceleration of coasting.
	m.coasting = math.Abs(m.accels[0]-p.coast) < leak
	if m.accels[0] < p.gentlest-leak && p.safetyBinds(solution.Multipliers) {
		m.mode = ModeSafety
	}
	return true
}

// apply returns the true acceleration under the force that the nominal model
// needs on the believed slope. Nothing corrects what that model gets wrong.
func (m *mpc) apply(now *moment) float64 {
	if m.proposed = now.coast; !m.coasting {
		force := m.model.Force(now.settled.speed, m.accels[0], m.believed(now, now.settled.position))
		m.proposed = m.truck.Accel(now.settled.speed, force, now.preview)
	}
	return m.proposed
}

func (m *mpc) believed(now *moment, position float64) vehicle.Conditions {
	c := now.preview
	if slopes := now.slopes(); slopes != nil {
		c.Grade = slopes.MeanGrade(position, position)
	}
	return c
}

// report passes on the assumed trajectory (Eq. 23), unless another law has overruled it.
func (m *mpc) report(_ *moment, command *Command) {
	const overruled = 0.1 // m/s²
	if command.Accel > m.proposed-overruled {
		intent := &command.Intent
		intent.accels, intent.interval, intent.elapsed = m.accels, m.interval, m.age
	}
}
