package platoon

import "math"

const (
	// leak, in m/s², is the braking that the soft constraint lets through without meaning it.
	leak = 0.005
	// leastPrice is the multiplier from which a constraint counts as binding.
	leastPrice = 1e-3
)

// mpc is the distributed model predictive controller of Turri, section VI.
type mpc struct {
	*Driver
	interval float64 // s, a whole number of steps
	problem  mpcProblem
	partner  []mark  // its rear at each interval from now
	coast    float64 // m/s² in the first interval, by the nominal model
	riccati  riccatiSolver
	spline   splineSolver

	// The latest solution. Followers hold on to it, so it is never written to again.
	accels   []float64
	age      float64 // s
	follows  bool
	coasting bool
	mode     Mode
	proposed float64 // m/s², in this step; NaN if it was not asked
}

func newMPC(d *Driver) controller {
	return &mpc{
		Driver: d, interval: max(math.Round(d.settings.MPC.Step/d.step), 1) * d.step,
		problem: mpcProblem{stages: make([]mpcStage, d.settings.MPC.Horizon)},
	}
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
	m.lay(now, plan, follows)
	solution, found := m.riccati.solve(&m.problem)
	if !found {
		solution, found = m.spline.solve(&m.problem)
	}
	if m.accels, m.age, m.follows, m.mode = solution.accels, 0, follows, ModeFollow; !found {
		return false
	}
	// Eq. 43: the brakes are used only below the acceleration of coasting.
	m.coasting = math.Abs(m.accels[0]-m.coast) < leak
	if m.accels[0] < m.problem.stages[0].gentlest-leak && solution.safetyPrice > leastPrice {
		m.mode = ModeSafety
	}
	return true
}

// apply returns the true acceleration under the force that the nominal model
// needs on the believed slope. Nothing corrects what that model gets wrong.
func (m *mpc) apply(now *moment) float64 {
	if m.proposed = now.coast; !m.coasting {
		believed := now.preview
		if slopes := now.slopes(); slopes != nil {
			believed.Grade = slopes.MeanGrade(now.settled.position, now.settled.position)
		}
		force := m.model.Force(now.settled.speed, m.accels[0], believed)
		m.proposed = m.truck.Accel(now.settled.speed, force, now.preview)
	}
	return m.proposed
}

// report passes on the assumed trajectory (Eq. 23), unless another law has overruled it.
func (m *mpc) report(_ *moment, command *Command) {
	const overruled = 0.1 // m/s²
	if command.Accel > m.proposed-overruled {
		intent := &command.Intent
		intent.accels, intent.interval, intent.elapsed = m.accels, m.interval, m.age
	}
}
