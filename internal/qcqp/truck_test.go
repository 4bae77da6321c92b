package qcqp

import (
	"math"
)

const braking = 7 // m/s²

// truck is a model predictive control problem. Its variables are p(2), e(0),
// p(3), e(1) and so on: control points of the position, as deviations from
// constant speed, and slacks on coasting. p(0) and p(1) are zero.
type truck struct {
	Step, Speed, MaxSpeed float64
	Penalty, Headway      float64
	Stages                []stage
}

// stage holds the references and limits of one step and the state after it.
type stage struct {
	Position, Speed       float64
	MaxAccel, Coast, Stop float64
}

// points returns offset + before*p(j) + now*p(j+1) + after*p(j+2).
func points(j int, before, now, after, offset float64) Affine {
	a := Affine{First: max(0, 2*(j-2)), Offset: offset}
	for k, c := range []float64{before, now, after} {
		if i := 2 * (j + k - 2); i >= 0 {
			a.Coefficients[i-a.First] = c
		}
	}
	return a
}

// mix returns p*a + q*b + offset.
func mix(p float64, a Affine, q float64, b Affine, offset float64) Affine {
	for k := range Width {
		a.Coefficients[k] = p*a.Coefficients[k] + q*b.Coefficients[k]
	}
	a.Offset = p*a.Offset + q*b.Offset + offset
	return a
}

func scaled(p float64, a Affine, offset float64) Affine { return mix(p, a, 0, a, offset) }

// state returns the acceleration in step j, and the speed and position after it.
func (t *truck) state(j int) (a, v, s Affine) {
	rate := 1 / t.Step
	return points(j, rate*rate, -2*rate*rate, rate*rate, 0),
		points(j, 0, -rate, rate, t.Speed),
		points(j, 0, 0.5, 0.5, t.Speed*t.Step*float64(j+1))
}

func (t *truck) problem() *Problem {
	p := &Problem{Variables: 2 * len(t.Stages)}
	for j, at := range t.Stages {
		a, v, s := t.state(j)
		e := Affine{First: a.First}
		e.Coefficients[2*j+1-e.First] = 1
		p.Residuals = append(p.Residuals,
			scaled(math.Sqrt(0.1), s, -math.Sqrt(0.1)*at.Position),
			scaled(1, v, -at.Speed),
			a,
			scaled(math.Sqrt(t.Penalty), e, 0))
		p.Constraints = append(p.Constraints,
			Constraint{Linear: scaled(-1, a, -braking)},
			Constraint{Linear: scaled(1, a, -at.MaxAccel)},
			Constraint{Linear: mix(-1, a, -1, e, at.Coast)},
			Constraint{Linear: scaled(-1, v, 0)},
			Constraint{Linear: scaled(1, v, -t.MaxSpeed)},
			Constraint{Linear: mix(1, s, t.Headway, v, -at.Stop), Squared: scaled(1/math.Sqrt(2*braking), v, 0)})
	}
	return p
}

// cruising returns 5 s at 22 m/s, wanting another speed, with somewhere to stop.
func cruising(wanted, stop float64) *truck {
	t := &truck{Step: 0.25, Speed: 22, Penalty: 1e4, Headway: 0.25, MaxSpeed: 25}
	for j := range 20 {
		t.Stages = append(t.Stages, stage{
			Position: wanted * t.Step * float64(j+1), Speed: wanted, MaxAccel: 0.2, Coast: -0.1, Stop: stop,
		})
	}
	return t
}

// accelerations returns those of the drive x.
func (t *truck) accelerations(x []float64) []float64 {
	all := make([]float64, len(t.Stages))
	for j := range all {
		a, _, _ := t.state(j)
		all[j] = a.At(x)
	}
	return all
}
