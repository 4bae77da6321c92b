package qcqp

import (
	"math"
	"math/rand/v2"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func uniform(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

func oneOf[V any](r *rand.Rand, values ...V) V { return values[r.IntN(len(values))] }

// randomTruck returns a problem built around a feasible drive.
// Often it is the only one: full braking or standstill with no room to spare.
func randomTruck(r *rand.Rand) *truck {
	t := &truck{
		Step:    oneOf(r, 0.05, 0.1, 0.25, 0.25, 0.5, 1),
		Speed:   oneOf(r, 0, logUniform(r, 1e-6, 1), uniform(r, 0, 25), uniform(r, 15, 25), 25),
		Penalty: oneOf(r, 1e3, logUniform(r, 1e3, 1e6), 1e6),
		Headway: oneOf(r, 0, uniform(r, 0, 0.3), uniform(r, 0, 1.5)),
		Stages:  make([]stage, oneOf(r, 20, 5+r.IntN(30), 5+r.IntN(96))),
	}
	t.MaxSpeed = oneOf(r, 25, t.Speed, uniform(r, t.Speed, 25))
	var (
		maxAccel = oneOf(r, 0.2, uniform(r, -0.4, 1))
		coast    = min(maxAccel, uniform(r, -0.3, 0.1))
		brakeAt  = oneOf(r, 0, r.IntN(len(t.Stages)), len(t.Stages))
		brake    = oneOf(r, braking, uniform(r, 0, braking))
		room     = oneOf(r, 0, logUniform(r, 1e-10, 1e-2), logUniform(r, 1e-2, 100))
		wanted   = oneOf(r, t.Speed, uniform(r, 0, 25), max(0, t.Speed+r.NormFloat64()))
		lag      = oneOf(r, 0, r.NormFloat64(), 30*r.NormFloat64())
		x        = make([]float64, 2*len(t.Stages))
		v, p     = t.Speed, 0.0
	)
	for j := range t.Stages {
		a := -brake
		if j < brakeAt {
			a = oneOf(r, maxAccel, uniform(r, coast, maxAccel))
		}
		a = min(max(a, -v/t.Step), (t.MaxSpeed-v)/t.Step)
		v += a * t.Step
		p += (v - t.Speed) * t.Step
		x[2*j] = p
		x[2*j+1] = max(0, coast-a)
		_, _, s := t.state(j)
		t.Stages[j] = stage{
			Position: lag + wanted*t.Step*float64(j+1), Speed: wanted,
			MaxAccel: max(maxAccel, a), Coast: coast,
			Stop: s.At(x) + t.Headway*v + v*v/(2*braking) + room,
		}
	}
	if r.IntN(2) == 0 { // The vehicle ahead never reverses.
		for j := 1; j < len(t.Stages); j++ {
			t.Stages[j].Stop = max(t.Stages[j].Stop, t.Stages[j-1].Stop)
		}
	}
	return t
}

// randomAffine returns a row with some of its coefficients zero.
func randomAffine(r *rand.Rand, first, variables int, scale float64) Affine {
	a := Affine{First: first, Offset: scale * r.NormFloat64()}
	for k := range min(Width, variables-first) {
		a.Coefficients[k] = oneOf(r, 0, scale, scale) * r.NormFloat64()
	}
	return a
}

// randomProblem returns a feasible problem with no structure but the band.
func randomProblem(r *rand.Rand) *Problem {
	n := 1 + r.IntN(30)
	p := &Problem{Variables: n}
	x := make([]float64, n)
	weight, spread := logUniform(r, 1e-3, 1e3), logUniform(r, 0.1, 30)
	for i := range n {
		x[i] = spread * r.NormFloat64()
		p.Residuals = append(p.Residuals,
			Affine{First: i, Coefficients: window{weight * logUniform(r, 0.1, 10)}},
			randomAffine(r, r.IntN(n), n, weight))
	}
	for range r.IntN(4 * n) {
		first := r.IntN(n)
		scale := logUniform(r, 1e-2, 1e2)
		c := Constraint{Linear: randomAffine(r, first, n, scale)}
		room := oneOf(r, 0, scale, scale) * r.Float64()
		if r.IntN(2) == 0 {
			c.Squared = randomAffine(r, first, n, math.Sqrt(scale))
			room += 1e-3 * scale // Without an interior there may be no multipliers.
		}
		c.Linear.Offset -= valueOf(&c, x) + room
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

func valueOf(c *Constraint, x []float64) float64 {
	root := c.Squared.At(x)
	return c.Linear.At(x) + root*root
}
