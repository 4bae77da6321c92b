package platoon

import "math"

const (
	// leak, in m/s², is the slight braking that any soft constraint lets through. It does not count as braking.
	leak = 0.005
	// minPrice is the multiplier from which a constraint counts as binding.
	minPrice = 1e-3
)

func init() {
	mustRegister(Registration{
		Name:        ControllerMPC,
		Description: "Distributed model predictive control (Turri, section VI)",
		// Turri prints none of the defaults. They give a well damped loop that settles in about ten seconds.
		Params: []Param{{
			Name: "step", Unit: "s", Default: 0.2, AboveMin: true, Max: 5,
			Description: "Time between solves and between stages, rounded to whole control steps",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.Step }),
		}, {
			Name: "horizon", Default: 25, Min: 1, Max: 500, Whole: true,
			Description: "Number of stages, each mpc.step long",
			field:       intField(func(s *Settings) *int { return &s.MPC.Horizon }),
		}, {
			Name: "position_weight", Default: 0.1, AboveMin: true,
			Description: "Cost of an error of 1 m",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.PositionWeight }),
		}, {
			Name: "speed_weight", Default: 1,
			Description: "Cost of an error of 1 m/s",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.SpeedWeight }),
		}, {
			Name: "accel_weight", Default: 1, AboveMin: true,
			Description: "Cost of an error of 1 m/s²",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.AccelWeight }),
		}, {
			Name: "brake_weight", Default: 1e4, AboveMin: true,
			Description: "Cost of braking by 1 m/s² that the plan does not ask for",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.BrakeWeight }),
		}, {
			Name: "cooperation", Default: 0.5, AboveMin: true, Max: 1,
			Description: "A follower's weight on the truck ahead rather than the plan",
			field:       floatField(func(s *Settings) *float64 { return &s.MPC.Cooperation }),
		}},
		New: newMPC,
	})
}

// mpc is the distributed model predictive controller of Turri, section VI.
type mpc struct {
	// driver lends its safety model and its cruise control, and takes the mode of each decision.
	driver *Driver

	interval float64 // s, a whole number of steps
	problem  mpcProblem
	partner  []State // the partner's rear at each interval from now
	coast    float64 // m/s² in the first interval, by the nominal model
	riccati  riccatiSolver
	spline   splineSolver

	// The latest solution. Followers hold on to it, so it is never written to again.
	accels   []float64
	age      float64 // s
	follows  bool    // it was solved for a follower
	coasting bool    // its first interval is coasting
	mode     Mode
	proposed float64 // m/s², in this step; NaN if it was not asked
}

func newMPC(s Setup) (Controller, error) {
	return &mpc{
		driver:   s.driver,
		interval: max(math.Round(s.Settings.MPC.Step/s.Step), 1) * s.Step,
		problem:  mpcProblem{stages: make([]mpcStage, s.Settings.MPC.Horizon)},
	}, nil
}

func (m *mpc) Observe(o *Observation) {
	m.age += o.Step
	if math.IsNaN(m.proposed) {
		m.accels = nil
	}
	m.proposed = math.NaN()
}

func (m *mpc) Lead(o *Observation) (float64, error) {
	if !o.tracksPlan() {
		return 0, ErrSkip
	}
	if !m.refresh(o, false) {
		m.driver.now.modeNote = ModeFallback
		return 0, ErrSkip
	}
	return m.apply(o), nil
}

// Follow falls back on adaptive cruise control, which needs no solver and widens the gap.
func (m *mpc) Follow(o *Observation) (float64, error) {
	now := &m.driver.now
	if !m.refresh(o, true) {
		now.modeNote = ModeFallback
		return min(m.driver.cruise.accel(now), adaptiveCruise(now, *o.Ahead)), nil
	}
	now.modeNote = m.mode
	return m.apply(o), nil
}

// refresh solves the problem anew once an interval, and reports whether there is a solution.
func (m *mpc) refresh(o *Observation, follows bool) bool {
	if m.accels != nil && m.follows == follows && m.age < m.interval-o.Step/2 {
		return true
	}
	m.setUp(o, follows)
	solution, found := m.riccati.solve(&m.problem)
	if !found {
		solution, found = m.spline.solve(&m.problem)
	}
	m.accels, m.age = solution.accels, 0
	m.follows = follows
	m.mode = ModeFollow
	if !found {
		return false
	}
	// Eq. 43: the brakes are used only below the acceleration of coasting.
	m.coasting = math.Abs(m.accels[0]-m.coast) < leak
	if m.accels[0] < m.problem.stages[0].brakingBelow-leak && solution.safetyPrice > minPrice {
		m.mode = ModeSafety
	}
	return true
}

// apply returns the true acceleration under the force that the nominal model
// needs on the believed slope. Nothing corrects what that model gets wrong.
func (m *mpc) apply(o *Observation) float64 {
	m.proposed = o.CoastAccel
	if !m.coasting {
		believed := o.Preview
		if slopes := o.believedSlopes(); slopes != nil {
			believed.Grade = slopes.MeanGrade(o.SettledPosition, o.SettledPosition)
		}
		force := o.Model.Force(o.SettledSpeed, m.accels[0], believed)
		m.proposed = o.Truck.Accel(o.SettledSpeed, force, o.Preview)
	}
	return m.proposed
}

// announce passes on the assumed trajectory (Eq. 23), unless the driver has overruled it.
func (m *mpc) announce(_ *Observation, command Command) Command {
	const overruled = 0.1 // m/s²
	if command.Accel > m.proposed-overruled {
		intent := &command.Intent
		intent.accels, intent.interval, intent.elapsed = m.accels, m.interval, m.age
	}
	return command
}
