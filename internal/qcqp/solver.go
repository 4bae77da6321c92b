package qcqp

import "errors"

// ErrNoSolution means that the problem is infeasible, or that the method did
// not converge.
var ErrNoSolution = errors.New("qcqp: no solution found")

// maxIterations bounds the time that one problem can take.
const maxIterations = 300

// Solution is a minimum. Its slices are valid until the solver's next call.
type Solution struct {
	X []float64
	// Multipliers holds a λ ≥ 0 for each constraint, with ∇f + Σ λ*∇g = 0.
	// They are not unique where active constraints depend on each other.
	Multipliers []float64
	Iterations  int
}

// Solver holds work space. The zero value is ready. It allocates only for a
// problem larger than any before, and no result depends on earlier calls.
// It is not safe for concurrent use.
type Solver struct {
	cost cost
	rows []row

	x, step   vector
	gradient  vector // of the cost
	residual  vector // gradient of the Lagrangian
	magnitude vector // of the terms that make up the residual
	matrix    band
	factors   cholesky

	tolerance   float64 // on a row's value, at the present x
	lowestGap   float64 // since x was last infeasible
	multipliers []float64
}

// Solve returns the minimum of p, which it does not change. An error other
// than [ErrNoSolution] means that p is malformed.
func (s *Solver) Solve(p *Problem) (Solution, error) {
	if err := p.validate(); err != nil {
		return Solution{}, err
	}
	s.resize(p)
	s.cost.load(p)
	if err := s.cost.minimize(s.x, s.factors); err != nil {
		return Solution{}, err
	}
	if err := s.loadRows(p); err != nil {
		return Solution{}, err
	}
	s.evaluate()
	violation := s.violation()
	if violation <= s.tolerance {
		return s.solution(p, 0)
	}
	s.start(violation)
	for iteration := 1; iteration <= maxIterations; iteration++ {
		s.iterate()
		s.evaluate()
		if s.optimal() {
			return s.solution(p, iteration)
		}
		if s.infeasible() {
			break
		}
	}
	return Solution{}, ErrNoSolution
}

func (s *Solver) resize(p *Problem) {
	n := p.Variables + Width - 1
	s.x, s.step = zeroed(s.x, n), zeroed(s.step, n)
	s.gradient = zeroed(s.gradient, n)
	s.residual = zeroed(s.residual, n)
	s.magnitude = zeroed(s.magnitude, n)
	s.matrix, s.factors = zeroed(s.matrix, n), zeroed(s.factors, n)
	s.rows = zeroed(s.rows, len(p.Constraints))
	s.multipliers = zeroed(s.multipliers, len(p.Constraints))
}

// loadRows makes a row of each constraint that depends on x, and checks the others.
func (s *Solver) loadRows(p *Problem) error {
	count := 0
	for i := range p.Constraints {
		c := &p.Constraints[i]
		if c.Linear.constant() && c.Squared.constant() {
			if c.Linear.Offset+c.Squared.Offset*c.Squared.Offset > feasibility {
				return ErrNoSolution
			}
			continue
		}
		s.rows[count].load(c, i)
		count++
	}
	s.rows = s.rows[:count]
	return nil
}

// evaluate brings all that depends on x alone up to date.
func (s *Solver) evaluate() {
	s.tolerance = feasibility + rounding*largest(s.x)
	s.cost.gradient(s.gradient, s.x)
	for i := range s.rows {
		s.rows[i].evaluate(s.x)
	}
}

func (s *Solver) solution(p *Problem, iterations int) (Solution, error) {
	for i := range s.rows {
		r := &s.rows[i]
		s.multipliers[r.index] = 2 * r.dual * r.scale // the method minimises f/2
	}
	if !allFinite(s.multipliers) {
		return Solution{}, errOverflow
	}
	return Solution{X: s.x[:p.Variables:p.Variables], Multipliers: s.multipliers, Iterations: iterations}, nil
}
