package platoon

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func TestALeaderThatBrakesAtSevenIsNeverHit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := platooning()
		s.Following.TimeGap = rapid.Float64Range(0.1, 1.5).Draw(t, "time gap")
		s.Radio.Delay = rapid.Float64Range(0, 0.5).Draw(t, "delay")
		s.Radio.Loss = rapid.SampledFrom([]float64{0, 0.3, 0.3, 1}).Draw(t, "loss")
		step := rapid.OneOf(steps, rapid.Float64Range(0.01, 1)).Draw(t, "step")
		speed := rapid.Float64Range(3, 30).Draw(t, "speed")
		grade := rapid.Float64Range(-0.05, 0.02).Draw(t, "grade")
		tr := newTrack(t, s, step, 0, road.Segment{Length: 1, Limit: 35, Grade: grade})
		tr.ballistic = rapid.Bool().Draw(t, "ballistic")
		tr.blind = rapid.Bool().Draw(t, "the coming step is unknown")
		if rapid.Bool().Draw(t, "the simulator holds trucks back") {
			random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "overrides"), 0))
			tr.overrides = func(int) bool { return random.Float64() < 0.1 }
		}
		reckless := rapid.Bool().Draw(t, "the controller asks for full throttle")
		for i := range rapid.IntRange(2, 8).Draw(t, "size") {
			truck := tr.truck
			truck.Mass = rapid.Float64Range(12e3, 60e3).Draw(t, "mass")
			truck.ActuatorLag = rapid.Float64Range(0, 0.8).Draw(t, "lag")
			truck.MaxDecel = 7
			if i > 0 {
				truck.MaxDecel = rapid.Float64Range(4, 8).Draw(t, "brakes")
			}
			tr.add(t, truck, s, speed, rapid.Uint64().Draw(t, "seed"))
			if reckless {
				tr.trucks[i].driver.controller = fullThrottle{}
			}
		}
		before, at := rapid.Float64Range(-0.2, 0.3).Draw(t, "acceleration before"), rapid.Float64Range(0, 15).Draw(t, "when")
		tr.script = func(seconds float64) float64 {
			if seconds < at {
				return before
			}
			return -7
		}
		for tr.time < at+25 {
			tr.advance()
			for i := 1; i < len(tr.trucks); i++ {
				if k := tr.trucks[i]; tr.gap(i) < s.MinGap-1e-6 || k.accel < -k.driver.truck.MaxDecel-1e-9 {
					t.Fatalf("at %g s truck %d is %g m behind, at %g m/s²", tr.time, i, tr.gap(i), k.accel)
				}
			}
		}
	})
}

type fullThrottle struct{}

func (fullThrottle) Follow(*Observation) (float64, error) { return 2, nil }

func TestBrakingDistanceIsTheSumOfItsSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		speed := rapid.Float64Range(0, 40).Draw(t, "speed")
		decel := rapid.Float64Range(1, 9).Draw(t, "decel")
		step := steps.Draw(t, "step")
		sum := 0.0
		for v := speed - decel*step; v > 0; v -= decel * step {
			sum += v * step
		}
		expect.Near(t, "distance", brakingDistance(speed, decel, step), sum, 1e-6)
	})
}

func TestAGapThatCannotBeSafeIsWidened(t *testing.T) {
	s := platooning()
	s.Following.TimeGap, s.Radio.Delay = 0.3, 0.25
	driver := newTrack(t, s, 0.1, 1, level).trucks[0].driver
	// Three steps until it receives the message, the lag and the reserve.
	expect.Near(t, "time gap", driver.TimeGap(25, Ahead{Linked: true}), 0.3+0.5+0.1, 1e-9)
	// Stopping takes 62.5 m against 44.6 m.
	betterBrakes := Ahead{Linked: true, MaxDecel: 7}
	expect.Near(t, "time gap behind better brakes", driver.TimeGap(25, betterBrakes), 0.9+(62.5-44.643)/25, 1e-4)
	expect.Near(t, "time gap on cruise control", driver.TimeGap(25, Ahead{}), 1.4, 1e-9)
}

func TestACutInIsNoEmergency(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tr := newTrack(t, DefaultSettings(), steps.Draw(t, "step"), 1, level)
		truck, start := tr.trucks[0], rapid.Float64Range(6, 30).Draw(t, "gap")
		tr.obstacle = func(k *testTruck) *Ahead { return &Ahead{Gap: start + 25*tr.time - k.position, Speed: 25} }
		hardest := -1.0
		if tr.step == 1 {
			hardest = -2 // it wins back at once the 10 m for which it is blind longer than a real truck
		}
		for tr.time < 25 {
			tr.advance()
			expect.Between(t, "acceleration", truck.accel, hardest, 0.5)
		}
		expect.Between(t, "margin under full braking", truck.driver.margin(truck.speed, tr.obstacle(truck), -5), 0, 100)
	})
}

// The car has the speed of the truck and brakes steadily. It cuts in where a real truck could just stop behind it,
// if that braked fully after its reaction time of 0.6 s.
func TestACarThatCutsInAndBrakesIsNeverHit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tr := newTrack(t, DefaultSettings(), steps.Draw(t, "step"), 0, level)
		tr.ballistic = rapid.Bool().Draw(t, "ballistic")
		tr.truck.MaxDecel = 7
		speed := rapid.Float64Range(10, 25).Draw(t, "speed")
		tr.add(t, tr.truck, DefaultSettings(), speed, 1)
		decel, wait := rapid.Float64Range(1, 7).Draw(t, "decel"), rapid.Float64Range(0, 3).Draw(t, "wait")
		// The loss is greatest when the speeds are equal again, or when both stand.
		const reaction = 0.6
		lost := speed*reaction + speed*speed/2*(1/7.0-1/decel)
		if equalAt := 7 * reaction / (7 - decel); decel*equalAt < speed {
			lost = decel * reaction * equalAt / 2
		}
		const room = 2 + 3 // m: the minimum gap, and what whole steps may add
		car := Ahead{Gap: room + lost + rapid.Float64Range(0, 5).Draw(t, "more room"), Speed: speed}
		rear, truck := car.Gap, tr.trucks[0]
		tr.obstacle = func(*testTruck) *Ahead { return &car }
		for tr.time < 30 {
			next := car.Speed
			if tr.time >= wait {
				next = max(next-decel*tr.step, 0)
			}
			tr.advance()
			rear += next * tr.step
			if tr.ballistic {
				rear += (car.Speed - next) * tr.step / 2
			}
			car = Ahead{Gap: rear - truck.position, Speed: next, Accel: (next - car.Speed) / tr.step}
			if car.Gap < 2-1e-6 || truck.accel < -7-1e-9 {
				t.Fatalf("at %g s it is %g m behind, at %g m/s²", tr.time, car.Gap, truck.accel)
			}
		}
	})
}

func TestALongStepWidensOnlyAGapBehindAVehicleThatMaySurprise(t *testing.T) {
	s := platooning()
	s.Following.TimeGap, s.Cruise.TimeGap = 0.1, 0.1
	for _, c := range []struct{ step, delay, overrideDecel, commanded, unknown float64 }{
		{0.1, 0.1, 4, 0.7, 0.7},
		{0.5, 0.1, 4, 0.7, 0.7},
		{1, 0.1, 0, 0.7, 1.1}, // never closer than at short steps
		{1, 0.3, 0, 0.9, 1.1},
		{1, 0.8, 0, 1.4, 1.4},
		{1, 0.1, 4, 4.0/5 + 0.1, 1.1},
		{1, 0.1, 9, 1.1, 1.1},
	} {
		s.Radio.Delay = c.delay
		driver := newTrack(t, s, c.step, 1, level).trucks[0].driver
		ahead := Ahead{Linked: true}
		expect.Near(t, fmt.Sprintf("%+v: unknown", c), driver.TimeGap(25, ahead), c.unknown, 1e-9)
		ahead.SetCommanded(Command{}, c.overrideDecel)
		expect.Near(t, fmt.Sprintf("%+v: commanded", c), driver.TimeGap(25, ahead), c.commanded, 1e-9)
	}
}

func TestAShortGapIsOpenedWithoutBraking(t *testing.T) {
	tr := newTrack(t, DefaultSettings(), 0.1, 1, level)
	truck := tr.trucks[0]
	tr.obstacle = func(k *testTruck) *Ahead { return &Ahead{Gap: 27 + 25*tr.time - k.position, Speed: 25} }
	tr.driveTo(t, 2500, func() {})
	expect.Near(t, "gap", tr.obstacle(truck).Gap, 37, 0.1)
	steady := tr.truck.Fuel(25, 25, truck.position/25, vehicle.Conditions{})
	expect.Within(t, "fuel", truck.fuel, steady, 0.005)
}

// swings returns each truck's root-mean-square speed deviation behind a scripted leader.
func swings(t *testing.T, s Settings, step float64, script func(float64) float64, from float64) []float64 {
	tr := newTrack(t, s, step, 0, road.Segment{Length: 1, Limit: 35})
	tr.truck.Power *= 10 // saturation would damp a swing, and hide growth
	for i := range 8 {
		tr.add(t, tr.truck, s, 20, uint64(i))
	}
	tr.script, tr.scriptLags = script, true
	sums, squares, n := make([]float64, 8), make([]float64, 8), 0.0
	for tr.time < from+240 {
		tr.advance()
		if tr.time > from {
			n++
			for i, k := range tr.trucks {
				sums[i], squares[i] = sums[i]+k.speed, squares[i]+k.speed*k.speed
			}
		}
	}
	for i := range squares {
		squares[i] = math.Sqrt(max(squares[i]/n-sums[i]*sums[i]/n/n, 0))
	}
	return squares
}

func TestDisturbancesShrinkAlongAPlatoonOfEight(t *testing.T) {
	sine := func(period float64) func(float64) float64 {
		return func(seconds float64) float64 { return 0.1 * math.Cos(2*math.Pi*seconds/period) }
	}
	scripts := map[string]func(float64) float64{"dip": func(seconds float64) float64 {
		if seconds > 130 && seconds < 140 {
			return -math.Sin(2 * math.Pi * (seconds - 130) / 10)
		}
		return 0
	}}
	for name, period := range map[string]float64{
		"3 s": 3, "5 s": 5, "8 s": 8, "15 s": 15, "30 s": 30, "60 s": 60, "120 s": 120,
	} {
		scripts[name] = sine(period)
	}
	for _, step := range []float64{0.01, 0.1, 0.25, 0.5, 1} {
		for name, script := range scripts {
			rms := swings(t, platooning(), step, script, 120)
			for i := 1; i < len(rms); i++ {
				if rms[i] >= rms[i-1] && rms[i] > 1e-5 {
					t.Errorf("step %g s, %s: truck %d swings by %g m/s, and the one ahead by %g", step, name, i, rms[i], rms[i-1])
				}
			}
			if step == 0.1 {
				t.Logf("%s: the last truck swings %.2f times as much as the first", name, rms[7]/rms[0])
			}
		}
	}

	// The published gains are why the default differs, and show that this test can fail.
	published := platooning()
	published.Following.AccelGain = 1
	rms := swings(t, published, 0.1, sine(5), 120)
	expect.Between(t, "growth from the second truck to the last", rms[7]/rms[1], 1.1, 3)
}
