package platoon

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

var (
	level      = road.Segment{Length: 1, Limit: 25}
	congestion = []road.Segment{{Length: 1500, Limit: 25}, {Length: 500, Limit: 60 / 3.6}}
	steps      = rapid.SampledFrom([]float64{0.01, 0.05, 0.1, 0.25, 0.5, 1})
)

func platooning() Settings {
	s := DefaultSettings()
	s.Following.Law = "cacc"
	return s
}

func planning() Settings {
	s := platooning()
	s.Lookahead.Enabled = true
	return s
}

func TestActuatorIsAFirstOrderLag(t *testing.T) {
	a, speed := actuator{lag: 0.5, step: 0.001}, 10.0
	for range 500 {
		speed = a.advance(speed, -2, 1)
	}
	expect.Near(t, "acceleration after one lag", a.accel, -2*(1-math.Exp(-1)), 0.002)
	expect.Near(t, "speed", speed, 10-2*0.5*math.Exp(-1), 0.002)
	expect.Near(t, "settled speed", a.settled(0, speed).speed, 10-2*0.5, 1e-9)
}

func TestCACCFollowsItsEquation(t *testing.T) {
	driver := newTrack(t, platooning(), 0.1, 1, level).trucks[0].driver
	ahead := Ahead{Gap: 2 + 20 + 8, Speed: 21, Accel: -0.5, Linked: true}
	now := driver.perceive(&Situation{Speed: 20, SetSpeed: 25, Ahead: &ahead})
	got, err := driver.controller.Follow(&now.Observation)
	expect.NoError(t, err)
	expect.Near(t, "acceleration", got, -0.7*0.5+0.58*1+0.1*8, 1e-12)
}

func TestHardBrakingStartsAtTheEmergencyGap(t *testing.T) {
	// Stopping takes 62.5 m from 25 m/s at 5 m/s², and 25 m from 20 m/s at 8 m/s². The delay takes 2.5 m.
	for gap, hard := range map[float64]bool{41.9: true, 42.1: false} {
		driver := newTrack(t, platooning(), 0.1, 1, level).trucks[0].driver
		ahead := Ahead{Gap: gap, Speed: 20, Linked: true, MaxDecel: 8}
		command := driver.Drive(Situation{Speed: 25, SetSpeed: 25, Ahead: &ahead})
		if (command.Mode == ModeHardBrake) != hard || (command.Accel == -5) != hard {
			t.Errorf("at %g m: %+v", gap, command)
		}
	}
}

func TestPowerLimitsAcceleration(t *testing.T) {
	tr := newTrack(t, DefaultSettings(), 0.1, 1, road.Segment{Length: 1, Limit: 25, Grade: 0.06})
	tr.driveTo(t, 4000, func() {})
	v := tr.trucks[0].speed
	expect.Near(t, "kW at the crawl speed", tr.truck.Force(v, 0, vehicle.Conditions{Grade: 0.06})*v/1000, 0.94*358, 0.1)
}

func TestFollowersSettleAtTheirTimeGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := platooning()
		s.Following.TimeGap = rapid.Float64Range(0.3, 1.5).Draw(t, "time gap")
		tr := newTrack(t, s, steps.Draw(t, "step"), 3, level)
		const realReaction = 0.6
		timeGap := max(s.Following.TimeGap, max(realReaction, tr.step*overrideDecel/tr.truck.MaxDecel)+GapReserve)
		tr.script = func(seconds float64) float64 {
			if seconds < 10 {
				return -0.5
			}
			return 0
		}
		tr.driveTo(t, 3000, func() {})
		for i := 1; i < 3; i++ {
			expect.Near(t, "gap", tr.gap(i), 2+timeGap*tr.trucks[0].speed, 0.01)
		}
	})
}

func TestLimitsAreMetInComfort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, limit := platooning(), rapid.Float64Range(5, 24).Draw(t, "limit")
		s.Lookahead.Enabled = rapid.Bool().Draw(t, "look-ahead")
		sign := rapid.Float64Range(300, 600).Draw(t, "sign")
		tr := newTrack(t, s, steps.Draw(t, "step"), 2,
			road.Segment{Length: sign, Limit: 25}, road.Segment{Length: 1, Limit: limit})
		tr.driveTo(t, sign+200, func() {
			for i, k := range tr.trucks {
				if k.position >= sign && k.speed > limit+0.3 {
					t.Fatalf("truck %d drives %g m/s past the sign", i, k.speed)
				}
				if k.accel < -1.6 || i == 0 && (k.accel > 0.3 || k.speed < limit-0.3) {
					t.Fatalf("truck %d: %g m/s² at %g m/s and %g m", i, k.accel, k.speed, k.position)
				}
			}
		})
	})
}

func TestLookaheadCoastsFromTheEdgeOfItsRange(t *testing.T) {
	for _, reach := range []float64{400, 1000} {
		s := planning()
		s.Lookahead.Range = reach
		tr := newTrack(t, s, 0.1, 2, congestion...)
		leader := tr.trucks[0]
		tr.driveTo(t, 1500-reach, func() {
			if leader.speed != 25 {
				t.Fatalf("slows down at %g m, before it can know", leader.position)
			}
		})
		fuel, start := leader.fuel, tr.time
		tr.driveTo(t, 1500, func() {})
		// Beyond idling, the leader burns only what the lag keeps of the cruising traction.
		const tractionPerSecond = 2904.6 * 25 / (0.94 * 0.44 * 44.8e6)
		expect.Near(t, "fuel", leader.fuel-fuel, 0.59e-3*(tr.time-start)+0.5*tractionPerSecond, 0.0005)
	}
}

func TestLookaheadYieldsAndPlansAgain(t *testing.T) {
	tr := newTrack(t, planning(), 0.1, 1, congestion...)
	leader, modes := tr.trucks[0], []string{}
	// A car at 19 m/s is in the lane from 700 m to 900 m.
	car := 0.0
	tr.obstacle = func(k *testTruck) *Ahead {
		if k.position < 700 || k.position > 900 {
			car = k.position + 50
			return nil
		}
		car += 19 * tr.step
		if car-k.position < 15 {
			t.Fatalf("%g m behind the car", car-k.position)
		}
		return &Ahead{Gap: car - k.position, Speed: 19}
	}
	tr.driveTo(t, 1300, func() {
		if mode := string(leader.command.Mode); len(modes) == 0 || modes[len(modes)-1] != mode {
			modes = append(modes, mode)
		}
		if leader.position > 1000 && math.Abs(leader.command.Planned-leader.speed) > 0.6 {
			t.Fatalf("%g m/s at %g m, on a plan for %g", leader.speed, leader.position, leader.command.Planned)
		}
	})
	if got := strings.Join(modes, " "); !strings.HasPrefix(got, "cruise plan acc") || !strings.HasSuffix(got, "plan") {
		t.Errorf("modes: %s", got)
	}
}

func TestACCStopsGentlyBehindAQueue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tr := newTrack(t, DefaultSettings(), steps.Draw(t, "step"), 1, level)
		tr.obstacle = func(k *testTruck) *Ahead { return &Ahead{Gap: 250 - k.position} }
		truck := tr.trucks[0]
		for tr.time < 120 {
			tr.advance()
			if truck.accel < -2.1 || truck.position > 248.01 {
				t.Fatalf("%g m/s² at %g m", truck.accel, truck.position)
			}
		}
		expect.Near(t, "position", truck.position, 248, 0.1)
	})
}

func TestImpossibleSettings(t *testing.T) {
	for says, change := range map[string]func(*Settings){
		"platoon time gap":        func(s *Settings) { s.Following.TimeGap = 0 },
		"look-ahead range":        func(s *Settings) { s.Lookahead.Range = -1 },
		"time weight":             func(s *Settings) { s.Lookahead.TimeWeight = math.NaN() },
		"30 %":                    func(s *Settings) { s.Radio.Loss = 30 },
		"one of: acc, alac, cacc": func(s *Settings) { s.Following.Law = "cac" },
	} {
		s := DefaultSettings()
		change(&s)
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("error = %v, want one about %s", err, says)
		}
	}
}

func TestEveryControllerPullsAwayOnAPlan(t *testing.T) {
	for _, step := range []float64{0.1, 1} {
		times := map[string]float64{}
		for _, controller := range ControllerNames() {
			s := planning()
			s.Following.Law = controller
			tr := newTrack(t, s, step, 0, road.Segment{Length: 5000, Limit: 22, Grade: 0.005})
			tr.add(t, tr.truck, s, 0, 1)
			tr.driveTo(t, 1000, func() {})
			times[controller] = tr.time
		}
		for controller, seconds := range times {
			expect.Within(t, "time under "+controller, seconds, times["cacc"], 0.03)
		}
	}
}

func TestAPlanThatCannotBeMadeIsReported(t *testing.T) {
	for grade, fails := range map[float64]bool{0.03: false, 0.3: true} {
		tr := newTrack(t, planning(), 0.1, 1,
			road.Segment{Length: 500, Limit: 25}, road.Segment{Length: 1000, Limit: 25, Grade: grade})
		tr.advance()
		command := tr.trucks[0].command
		expect.Equal(t, "it is infeasible", errors.Is(command.PlanErr, optimizer.ErrInfeasible), fails)
		expect.Equal(t, "it drives without a plan", command.Mode == ModeCruise, fails)
		tr.advance()
		expect.NoError(t, tr.trucks[0].command.PlanErr) // no plan is due so soon
	}
}
