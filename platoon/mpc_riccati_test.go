package platoon

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

// The interior-point method is no more accurate than this, in m/s².
var sameAccels = cmpopts.EquateApprox(0, 1e-3)

// randomProblem follows a partner that may brake to a stop. Some have no solution.
func randomProblem(r *rand.Rand) *mpcProblem {
	between := func(low, high float64) float64 { return low + (high-low)*r.Float64() }
	oneOf := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	p := &mpcProblem{
		interval:  oneOf(0.1, 0.2, 1),
		start:     motion{between(0, 10), oneOf(0, between(0, 2), between(2, 25), 22)},
		stages:    make([]mpcStage, 1+r.IntN(40)),
		onPartner: motion{between(0.01, 1), between(0, 1)},
		onPlan:    motion{oneOf(0, 0.05), oneOf(0, 0.5)}, headway: oneOf(0, 1),
		accelWeight: between(0.1, 2), brakeWeight: oneOf(1, 1e4), maxDecel: between(3, 7), reaction: between(0.1, 1),
	}
	partner := motion{p.start.position + p.headway*p.start.speed + between(-5, 5), max(p.start.speed+between(-2, 2), 0)}
	accel := oneOf(0, between(-0.5, 0.5), between(-4, 0))
	coast := between(-0.4, 0.3)
	limit := p.start.speed + oneOf(speedRoom, between(0, 3))
	room := p.stopsAt(p.start) - partner.position - partner.speed*partner.speed/(2*p.maxDecel) +
		oneOf(between(-3, 3), between(0, 20), math.Inf(1))
	plan := p.start
	for j := range p.stages {
		partner, plan = p.advance(partner, max(accel, -partner.speed/p.interval)), p.advance(plan, 0)
		p.stages[j] = mpcStage{
			partner: partner, plan: plan, accel: between(-0.1, 0.1),
			brakingBelow: coast, maxAccel: coast + 0.45, maxSpeed: limit,
			stopBy: partner.position + partner.speed*partner.speed/(2*p.maxDecel) + room,
		}
	}
	return p
}

// The solver is not reset, so its first guess is that for an unrelated problem.
func TestRiccatiFindsTheMinimumOrGivesUp(t *testing.T) {
	var riccati riccatiSolver
	var spline splineSolver
	var solvable, solved float64
	held := map[bound]bool{}
	for seed := range uint64(3000) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 1)))
		want, exists := spline.solve(p)
		if exists {
			solvable++
		}
		got, found := riccati.solve(p)
		if !found {
			continue
		}
		solved++
		expect.Equal(t, "accelerations", got.accels, want.accels, sameAccels)
		expect.Near(t, "price of safety", got.safetyPrice, want.safetyPrice, 1e-3*(1+want.safetyPrice))
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
		for _, g := range riccati.guesses {
			held[g.bound] = true
		}
	}
	expect.Between(t, "share of the solvable that it solved", solved/solvable, 0.9, 1)
	expect.Equal(t, "kinds of bound that held", len(held), int(byStandstill)+1)
}

// The speed of "mpc" rests on this.
func TestRiccatiSolvesAllOfAnOrdinaryDrive(t *testing.T) {
	hill := func(grade float64) road.Segment { return road.Segment{Length: 500, Limit: 22, Grade: grade} }
	tr := newTrack(t, predicting(), 0.1, 3, hill(0), hill(0.04), hill(-0.04), road.Segment{Length: 1000, Limit: 15})
	tr.driveTo(t, 2500, func() {})
	for _, truck := range tr.trucks[1:] {
		expect.Equal(t, "it needed the spline", truck.driver.controller.(*mpc).spline.mpcProblem != nil, false)
	}
}
