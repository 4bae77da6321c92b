package qcqp

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// dense returns a's gradient and its value at x, without the package's arithmetic.
func dense(a Affine, x []float64) (gradient []float64, value float64) {
	gradient = make([]float64, len(x))
	copy(gradient[a.First:], a.Coefficients[:])
	return gradient, floats.Dot(gradient, x) + a.Offset
}

// expectOptimal checks the Karush-Kuhn-Tucker conditions, which for a convex
// problem prove a minimum.
func expectOptimal(t expect.T, p *Problem, solution Solution) {
	t.Helper()
	x := solution.X
	expect.Equal(t, "lengths", []int{len(x), len(solution.Multipliers)}, []int{p.Variables, len(p.Constraints)})
	lagrangian := make([]float64, len(x)) // its gradient
	var curvature, force float64
	for _, r := range p.Residuals {
		gradient, value := dense(r, x)
		floats.AddScaled(lagrangian, 2*value, gradient)
		curvature = max(curvature, floats.Dot(gradient, gradient))
	}
	for i, c := range p.Constraints {
		gradient, value := dense(c.Linear, x)
		inner, root := dense(c.Squared, x)
		size := floats.Norm(gradient, 2) + floats.Dot(inner, inner)
		floats.AddScaled(gradient, 2*root, inner)
		value += root * root
		multiplier := solution.Multipliers[i]
		expect.Between(t, "constraint", value, math.Inf(-1), 2e-9*size)
		expect.Between(t, "multiplier", multiplier, 0, math.MaxFloat64)
		if value < -2e-8*size {
			expect.Near(t, "multiplier times slack", multiplier*value, 0, 1e-12*curvature)
		}
		floats.AddScaled(lagrangian, multiplier, gradient)
		force = max(force, multiplier*floats.Norm(gradient, 2))
	}
	expect.Near(t, "gradient of the Lagrangian", floats.Norm(lagrangian, math.Inf(1)), 0, 1e-8*curvature+1e-10*force)
}

func TestSolutionsAreOptimal(t *testing.T) {
	var solver Solver
	rapid.Check(t, func(t *rapid.T) {
		r := seeded(rapid.Uint64().Draw(t, "seed"))
		for range 20 {
			p := randomProblem(r)
			solution, err := solver.Solve(p)
			expect.NoError(t, err)
			expectOptimal(t, p, solution)
		}
	})
}

func TestFeasibleTrucksConverge(t *testing.T) {
	const count = 3000
	var solver Solver
	var iterations float64
	for seed := range uint64(count) {
		p := randomTruck(seeded(seed)).problem()
		solution, err := solver.Solve(p)
		if err == nil {
			expectOptimal(t, p, solution)
		}
		if err != nil || t.Failed() {
			t.Fatalf("seed %d: error %v", seed, err)
		}
		iterations += float64(solution.Iterations)
	}
	expect.Between(t, "mean iterations", iterations/count, 1, 20)
}

// TestAccelerationsAreAccurate plants a minimum. It takes a solution, moves the
// constraints that nearly hold with equality so that they do, draws their
// multipliers, some zero, and shifts the cost to make the point stationary.
func TestAccelerationsAreAccurate(t *testing.T) {
	var solver Solver
	var worst float64
	for seed := range uint64(2000) {
		r := seeded(seed)
		truck := randomTruck(r)
		p := truck.problem()
		solution, err := solver.Solve(p)
		expect.NoError(t, err)
		x := solution.X
		want := truck.accelerations(x)

		lagrangian := make([]float64, len(x)) // its gradient
		for _, residual := range p.Residuals {
			gradient, value := dense(residual, x)
			floats.AddScaled(lagrangian, 2*value, gradient)
		}
		for i := range p.Constraints {
			c := &p.Constraints[i]
			if value := valueOf(c, x); value > -1e-3 {
				c.Linear.Offset -= value
				multiplier := oneOf(r, 0, 1.0, 1) * min(solution.Multipliers[i], 1e8)
				gradient, _ := dense(c.Linear, x)
				inner, root := dense(c.Squared, x)
				floats.AddScaled(lagrangian, multiplier, gradient)
				floats.AddScaled(lagrangian, 2*root*multiplier, inner)
			}
		}
		const weight = 0.1
		for i, slope := range lagrangian {
			p.Residuals = append(p.Residuals, Affine{i, window{weight}, -weight*x[i] - slope/(2*weight)})
		}

		solution, err = solver.Solve(p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		worst = max(worst, floats.Distance(truck.accelerations(solution.X), want, math.Inf(1)))
	}
	t.Logf("largest error: %.1e m/s²", worst)
	expect.Near(t, "largest error in m/s²", worst, 0, 1e-3)
}

func TestInfeasibleTrucksAreRefused(t *testing.T) {
	var solver Solver
	for seed := range uint64(300) {
		r := seeded(seed)
		truck := randomTruck(r)
		// Not even full braking keeps the truck from this point.
		j := r.IntN(len(truck.Stages))
		truck.Stages[j].Stop = truck.Speed*truck.Speed/(2*braking) - logUniform(r, 1e-3, 100)
		if _, err := solver.Solve(truck.problem()); !errors.Is(err, ErrNoSolution) {
			t.Errorf("seed %d: got the error %v, want ErrNoSolution", seed, err)
		}
	}
}
