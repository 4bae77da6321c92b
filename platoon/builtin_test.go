package platoon

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestTheControllersAreThoseOfTheirSources(t *testing.T) {
	// The truck is 1 m too far back, and 0.2 m/s slower than the truck ahead, which is 0.3 m/s slower than the leader.
	ahead := Ahead{Gap: 23, Speed: 20.2, Accel: 0.1, Linked: true}
	ahead.Intent = Intent{leader: State{Speed: 20.5, Accel: -0.2}, hasLeader: true}
	for controller, want := range map[string]float64{
		"path":  0.5*0.1 + 0.5*-0.2 + 0.3*0.2 + 0.1*0.5 + 0.04*1,
		"ploeg": (0.1 + 0.2*1 + 0.7*0.2) * 0.1 / (1 + 0.1),
		"acc":   0.2 + 0.1*1,
		"eacc":  0.1 + 0.1*1 + 0.58*0.2,
	} {
		s := platooning()
		s.Following.Law = controller
		driver := newTrack(t, s, 0.1, 1, level).trucks[0].driver
		now := driver.perceive(&Situation{Speed: 20, SetSpeed: 25, Ahead: &ahead})
		got, err := driver.controller.Follow(&now.Observation)
		expect.NoError(t, err)
		expect.Near(t, controller, got, want, 1e-9)
	}
}

func TestV2VRelaysTheLeadersState(t *testing.T) {
	s := platooning()
	s.Following.Law = "path"
	tr := newTrack(t, s, 0.1, 4, level)
	tr.driveTo(t, 100, func() {})
	intent := tr.trucks[3].command.Intent
	expect.Equal(t, "place", intent.place, 3)
	expect.Near(t, "the leader's speed", intent.leader.Speed, tr.trucks[0].speed, 0.01)
}

func TestTheIntegralRemovesAModelsErrorAndDoesNotWindUp(t *testing.T) {
	s := DefaultSettings()
	s.Cruise.IntegralGain, s.Nominal.Rolling = 0.02, 0.0005
	tr := newTrack(t, s, 0.1, 0, level)
	tr.add(t, tr.truck, s, 5, 1) // a minute at full power
	top := 0.0
	tr.driveTo(t, 6000, func() { top = max(top, tr.trucks[0].speed) })
	expect.Near(t, "speed in the end", tr.trucks[0].speed, 25, 0.002)
	// The integral holds just the rolling that the model lacks.
	expect.Near(t, "integral term", 0.02*tr.trucks[0].driver.cruise.integral, 9.80665*0.001, 1e-3)
	expect.Between(t, "top speed", top, 24, 25.01)
}

func TestAnIntegralDoesNotStickAtTheMostAllowed(t *testing.T) {
	s := DefaultSettings()
	s.Cruise.IntegralGain = 0.3
	driver, speed := newTrack(t, s, 0.1, 1, level).trucks[0].driver, 23.6
	driver.cruise.integral = 5
	for range 1200 {
		speed = driver.Drive(Situation{Speed: speed, SetSpeed: 22, MaxSpeed: 23.6}).Speed
	}
	expect.Near(t, "speed", speed, 22, 0.1)
}
