package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/qcqp"
)

// splineSolver solves any [mpcProblem] that has a solution, as a banded program.
//
// The variables are the slacks, and control points p of a quadratic spline for
// the distance gained on a steady speed: s_j = (p_j + p_j+1)/2, and the speed and
// acceleration are their first and second differences. That satisfies the
// dynamics exactly.
type splineSolver struct {
	*mpcProblem
	program qcqp.Problem
	solver  qcqp.Solver
	safety  []int // the constraints of Eq. 40
}

// terms is a sum over one interval's acceleration and slack, and the state that it ends with.
type terms struct{ accel, slack, speed, position, constant float64 }

func (s *splineSolver) solve(p *mpcProblem) (_ mpcSolution, found bool) {
	s.mpcProblem = p
	s.safety = s.safety[:0]
	s.program = qcqp.Problem{
		Variables:   2 * len(p.stages),
		Residuals:   s.program.Residuals[:0],
		Constraints: s.program.Constraints[:0],
	}
	for j := range p.stages {
		s.add(j, &p.stages[j])
	}
	minimum, err := s.solver.Solve(&s.program)
	if err != nil {
		return mpcSolution{}, false
	}
	solution := mpcSolution{accels: make([]float64, len(p.stages))}
	for j := range solution.accels {
		row := s.row(j, terms{accel: 1}, 1)
		solution.accels[j] = row.At(minimum.X)
	}
	for _, i := range s.safety {
		solution.safetyPrice = max(solution.safetyPrice, minimum.Multipliers[i])
	}
	return solution, true
}

func (s *splineSolver) add(j int, at *mpcStage) {
	s.penalise(j, s.onPartner.position, terms{position: 1, speed: s.headway, constant: -at.partner.position})
	s.penalise(j, s.onPartner.speed, terms{speed: 1, constant: -at.partner.speed})
	s.penalise(j, s.onPlan.position, terms{position: 1, constant: -at.plan.position})
	s.penalise(j, s.onPlan.speed, terms{speed: 1, constant: -at.plan.speed})
	s.penalise(j, s.accelWeight, terms{accel: 1, constant: -at.accel})
	s.penalise(j, s.brakeWeight, terms{slack: 1}) // it needs no bound: a negative one would only cost

	s.constrain(j, terms{accel: 1, constant: -at.maxAccel})
	s.constrain(j, terms{accel: -1, constant: -s.maxDecel})
	s.constrain(j, terms{accel: -1, slack: -1, constant: at.brakingBelow})
	s.constrain(j, terms{speed: 1, constant: -at.maxSpeed})
	s.constrain(j, terms{speed: -1, constant: -speedRoom})
	if !math.IsInf(at.stopBy, 1) {
		s.safety = append(s.safety, len(s.program.Constraints))
		s.program.Constraints = append(s.program.Constraints, qcqp.Constraint{
			Linear:  s.row(j, terms{position: 1, speed: s.reaction, constant: -at.stopBy}, 1),
			Squared: s.row(j, terms{speed: 1}, 1/math.Sqrt(2*s.maxDecel)),
		})
	}
}

func (s *splineSolver) penalise(j int, weight float64, t terms) {
	if weight > 0 {
		s.program.Residuals = append(s.program.Residuals, s.row(j, t, math.Sqrt(weight)))
	}
}

// constrain adds the constraint that the terms are at most zero.
func (s *splineSolver) constrain(j int, t terms) {
	s.program.Constraints = append(s.program.Constraints, qcqp.Constraint{Linear: s.row(j, t, 1)})
}

// row returns the terms of interval j, times a scale, as a function of the variables.
func (s *splineSolver) row(j int, t terms, scale float64) qcqp.Affine {
	dt := s.interval
	a := qcqp.Affine{First: max(2*j-4, 0)}
	a.Offset = scale * (t.constant + t.speed*s.start.speed + t.position*(s.start.position+s.start.speed*float64(j+1)*dt))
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
