package qcqp

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// nearest asks for the feasible point nearest to (x, y).
func nearest(x, y float64, constraints ...Constraint) *Problem {
	return &Problem{2, []Affine{{0, window{1}, -x}, {1, window{1}, -y}}, constraints}
}

// halfPlane is a*x + b*y + c <= 0.
func halfPlane(a, b, c float64) Constraint { return Constraint{Linear: Affine{0, window{a, b}, c}} }

// parabola is y >= x².
var parabola = Constraint{Affine{0, window{0, -1}, 0}, Affine{0, window{1}, 0}}

func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		problem        *Problem
		x, multipliers []float64
	}{
		"half plane":      {nearest(2, 1, halfPlane(1, 1, -1)), []float64{1, 0}, []float64{2}},
		"corner":          {nearest(2, 3, halfPlane(1, 0, -1), halfPlane(0, 2, -2)), []float64{1, 1}, []float64{2, 2}},
		"parabola":        {nearest(3, 0, parabola), []float64{1, 1}, []float64{2}},
		"inactive":        {nearest(3, 0, halfPlane(1, 0, -2), parabola), []float64{1, 1}, []float64{0, 2}},
		"constant":        {nearest(3, 0, halfPlane(0, 0, 0), parabola), []float64{1, 1}, []float64{0, 2}},
		"zero multiplier": {nearest(2, 1, halfPlane(1, 0, -1), halfPlane(0, 1, -1)), []float64{1, 1}, []float64{2, 0}},
		"no interior":     {nearest(2, 0, halfPlane(1, -1, 0), halfPlane(-1, 1, 0)), []float64{1, 1}, nil},
		"repeated":        {nearest(3, 0, parabola, parabola, parabola), []float64{1, 1}, nil},
		"tiny constraint": {nearest(2, 1, halfPlane(1e-30, 1e-30, -1e-30)), []float64{1, 0}, nil},
		"only a square": {
			nearest(5, 5, Constraint{Affine{Offset: -4}, Affine{1, window{1}, 0}}),
			[]float64{5, 2},
			[]float64{1.5},
		},
		"constant a square": {
			nearest(5, 5, Constraint{Affine{1, window{1}, 0}, Affine{Offset: 2}}),
			[]float64{5, -4},
			[]float64{18},
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := new(Solver).Solve(c.problem)
			expect.NoError(t, err)
			expect.Equal(t, "x", got.X, c.x, cmpopts.EquateApprox(0, 1e-6))
			if c.multipliers != nil {
				expect.Equal(t, "multipliers", got.Multipliers, c.multipliers, cmpopts.EquateApprox(0, 1e-6))
			}
		})
	}
}

func TestFullBrakingIsTheOnlyWayToStop(t *testing.T) {
	truck := cruising(22, 21*21/(2.0*braking))
	truck.Speed, truck.Headway = 21, 0
	got, err := new(Solver).Solve(truck.problem())
	expect.NoError(t, err)
	want := append(slices.Repeat([]float64{-braking}, 12), make([]float64, 8)...)
	expect.Equal(t, "accelerations", truck.accelerations(got.X), want, cmpopts.EquateApprox(0, 1e-5))
}

func TestScaleOfCostDoesNotMatter(t *testing.T) {
	for _, scale := range []float64{1e-20, 1e20} {
		p := nearest(3, 0, parabola)
		for i, r := range p.Residuals {
			p.Residuals[i] = scaled(scale, r, 0)
		}
		got, err := new(Solver).Solve(p)
		expect.NoError(t, err)
		expect.Equal(t, "x", got.X, []float64{1, 1}, cmpopts.EquateApprox(0, 1e-6))
	}
}

func TestFeasibleMinimumNeedsNoIterations(t *testing.T) {
	got, err := new(Solver).Solve(nearest(1, 2, parabola, halfPlane(1, 0, -1)))
	expect.NoError(t, err)
	expect.Equal(t, "solution", got, Solution{X: []float64{1, 2}, Multipliers: []float64{0, 0}})
}

func TestInfeasible(t *testing.T) {
	for name, p := range map[string]*Problem{
		"constant":           nearest(0, 0, halfPlane(0, 0, 1)),
		"opposed":            nearest(0, 0, halfPlane(1, 0, 1), halfPlane(-1, 0, 1)),
		"barely":             nearest(0, 0, halfPlane(1, 0, 1e-7), halfPlane(-1, 0, 0)),
		"below the parabola": nearest(3, 0, parabola, halfPlane(0, 1, 1)),
		"negative square":    nearest(3, 0, Constraint{Affine{Offset: 1}, Affine{0, window{1}, 0}}),
	} {
		_, err := new(Solver).Solve(p)
		expect.Equal(t, name, errors.Is(err, ErrNoSolution), true)
	}
}

func TestMalformed(t *testing.T) {
	for name, c := range map[string]struct {
		problem *Problem
		says    string
	}{
		"nil":           {nil, "no variables"},
		"empty":         {&Problem{}, "no variables"},
		"few residuals": {&Problem{Variables: math.MaxInt}, "not strictly convex"},
		"unused":        {&Problem{2, []Affine{{0, window{1}, 0}, {0, window{2}, 0}}, nil}, "not strictly convex"},
		"flat": {
			&Problem{2, []Affine{{0, window{0.1, 0.3}, 0}, {0, window{0.7, 2.1}, 0}}, nil},
			"not strictly convex",
		},
		"overflow":   {&Problem{1, []Affine{{0, window{1e200}, 0}}, nil}, "too large"},
		"NaN":        {nearest(0, math.NaN()), "residual 1: the offset NaN is not finite"},
		"infinite":   {nearest(0, 0, halfPlane(math.Inf(1), 0, 0)), "constraint 0: the coefficient +Inf is not finite"},
		"before":     {nearest(0, 0, Constraint{Linear: Affine{-1, window{1}, 0}}), "out of range"},
		"beyond":     {nearest(0, 0, Constraint{Squared: Affine{1, window{1, 1}, 0}}), "out of range"},
		"far beyond": {nearest(0, 0, Constraint{Linear: Affine{math.MaxInt, window{0, 1}, 0}}), "out of range"},
		"parts disagree": {
			nearest(0, 0, Constraint{Affine{0, window{1}, 0}, Affine{1, window{1}, 0}}), "different variables",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := new(Solver).Solve(c.problem)
			expect.Error(t, err, c.says)
		})
	}
}

func TestExtremeNumbersGiveAnErrorOrAFinitePoint(t *testing.T) {
	var solver Solver
	rapid.Check(t, func(t *rapid.T) {
		r := seeded(rapid.Uint64().Draw(t, "seed"))
		for range 30 {
			p := randomProblem(r)
			rows := []*Affine{&p.Residuals[0]}
			for i := range p.Constraints {
				rows = append(rows, &p.Constraints[i].Linear, &p.Constraints[i].Squared)
			}
			a := oneOf(r, rows...)
			*oneOf(r, &a.Offset, &a.Coefficients[0]) = oneOf(r, -1.0, 1) * math.Pow(10, uniform(r, -323, 308))
			if solution, err := solver.Solve(p); err == nil {
				expect.Equal(t, "finite", allFinite(solution.X) && allFinite(solution.Multipliers), true)
			}
		}
	})
}

func TestEarlierCallsLeaveNoTrace(t *testing.T) {
	var used Solver
	for seed := range uint64(50) {
		_, err := used.Solve(cruising(22, 10).problem())
		expect.Error(t, err)
		p := randomTruck(seeded(seed)).problem()
		got, err := used.Solve(p)
		expect.NoError(t, err)
		expect.Equal(t, "problem", p, randomTruck(seeded(seed)).problem())
		want, err := new(Solver).Solve(p)
		expect.NoError(t, err)
		expect.Equal(t, "solution", got, want)
	}
}

var situations = []struct {
	name  string
	truck *truck
	err   error
}{
	{"unconstrained", cruising(22, 1000), nil},
	{"accelerating", cruising(23, 1000), nil},
	{"coasting", cruising(21, 1000), nil},
	{"braking", cruising(22, 100), nil},
	{"emergency", cruising(22, 40), nil},
	{"infeasible", cruising(22, 30), ErrNoSolution},
}

func TestSolvingAgainDoesNotAllocate(t *testing.T) {
	var solver Solver
	for _, c := range situations {
		p := c.truck.problem()
		var err error
		expect.Equal(t, c.name, testing.AllocsPerRun(3, func() { _, err = solver.Solve(p) }), 0)
		expect.Equal(t, c.name, err, c.err, cmpopts.EquateErrors())
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range situations {
		b.Run(c.name, func(b *testing.B) {
			var solver Solver
			var solution Solution
			p := c.truck.problem()
			b.ReportAllocs()
			for b.Loop() {
				solution, _ = solver.Solve(p)
			}
			b.ReportMetric(float64(solution.Iterations), "iterations")
		})
	}
}
