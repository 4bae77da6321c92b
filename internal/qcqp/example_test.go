package qcqp_test

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/internal/qcqp"
)

// Find the point on or above the parabola y = x² that is nearest to (3, 0).
func ExampleSolver_Solve() {
	x := qcqp.Affine{Coefficients: [qcqp.Width]float64{1, 0}}
	minusY := qcqp.Affine{Coefficients: [qcqp.Width]float64{0, -1}}
	var solver qcqp.Solver
	solution, err := solver.Solve(&qcqp.Problem{
		Variables:   2,
		Residuals:   []qcqp.Affine{{Coefficients: x.Coefficients, Offset: -3}, minusY},
		Constraints: []qcqp.Constraint{{Linear: minusY, Squared: x}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.4f\n", solution.X)
	// Output: [1.0000 1.0000]
}
