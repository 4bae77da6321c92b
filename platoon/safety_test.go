package platoon

import (
	"math"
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
		for tr.time < 25 {
			tr.advance()
			expect.Between(t, "acceleration", truck.accel, -1, 0.5)
		}
		expect.Between(t, "margin under full braking", truck.driver.margin(truck.speed, tr.obstacle(truck), -5), 0, 100)
	})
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
