package qcqp

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAgreesWithIndependentSolver(t *testing.T) {
	var reference struct {
		Solver string
		Cases  []struct {
			Truck   *truck
			Problem *Problem
			Want    []float64 // a truck's accelerations, or x; none if infeasible
		}
	}
	data, err := os.ReadFile("testdata/reference.json")
	expect.NoError(t, err)
	expect.NoError(t, json.Unmarshal(data, &reference))
	expect.Equal(t, "cases", len(reference.Cases), 60)

	var solver Solver
	for i, c := range reference.Cases {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			if c.Truck != nil {
				c.Problem = c.Truck.problem()
			}
			solution, err := solver.Solve(c.Problem)
			if c.Want == nil {
				expect.Equal(t, "infeasible", errors.Is(err, ErrNoSolution), true)
				return
			}
			expect.NoError(t, err)
			got := solution.X
			if c.Truck != nil {
				got = c.Truck.accelerations(got)
			}
			difference := floats.Distance(got, c.Want, math.Inf(1))
			t.Logf("differs from %s by %.1e", reference.Solver, difference)
			expect.Near(t, "difference", difference, 0, 1e-6)
		})
	}
}
