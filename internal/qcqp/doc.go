// Package qcqp solves small, banded, convex quadratically constrained
// quadratic programs, such as those of model predictive control:
//
//	minimise   f(x) = Σ Residual(x)²
//	subject to g(x) = Linear(x) + Squared(x)² ≤ 0 for each constraint.
//
// The method is a primal-dual interior-point method with Mehrotra's predictor
// and corrector. It needs no feasible start, and the feasible set need have no
// interior. Each row spans at most [Width] neighbouring variables, so an
// iteration takes time in proportion to the number of rows.
//
// A solution is returned only if it meets the Karush-Kuhn-Tucker conditions.
// It may lie outside a constraint by about 1e-9 + 1e-13*max|x| in the units of
// x, so choose units in which that is negligible. The scale of the cost does
// not matter, nor that of a constraint unless it is constant: one of those may
// be up to 1e-9.
package qcqp
