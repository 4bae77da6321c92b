package platoon

import (
	"errors"
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/optimizer"
)

// scripted is a Leader and a Monitor that gives fixed answers, and records its calls.
type scripted struct {
	accel float64
	err   error
	calls string
}

func (c *scripted) Observe(*Observation) { c.calls += "observe " }

func (c *scripted) Follow(*Observation) (float64, error) {
	c.calls += "follow"
	return c.accel, c.err
}

func (c *scripted) Lead(*Observation) (float64, error) {
	c.calls += "lead"
	return c.accel, c.err
}

func firstCommand(t *testing.T, settings Settings, s Situation) Command {
	driver, err := NewDriver(paperTruck(t), settings, 0.1)
	expect.NoError(t, err)
	s.Speed, s.SetSpeed = 20, 25
	return driver.Drive(s)
}

var (
	behindAPartner = Situation{Ahead: &Ahead{Gap: 23, Speed: 20, Linked: true}}
	onAPlan        = Situation{Plan: optimizer.Profile{{Speed: 20.2}, {Position: 1010, Speed: 20.2, Time: 50}}}
)

func TestWhoDecidesAStep(t *testing.T) {
	controller := &scripted{accel: -0.25}
	settings := settingsWith(t, registrationOf(controller))
	timedOut := Ahead{Gap: 23, Speed: 20, Linked: true, Silent: true}
	for name, c := range map[string]struct {
		situation Situation
		calls     string
		mode      Mode
	}{
		"behind a partner":    {behindAPartner, "observe follow", ModeFollow},
		"on a free road":      {Situation{}, "observe lead", ModeLead},
		"behind a car":        {Situation{Ahead: &Ahead{Gap: 90, Speed: 25}}, "observe lead", ModeLead},
		"on a plan":           {onAPlan, "observe lead", ModePlan},
		"after a V2V timeout": {Situation{Ahead: &timedOut}, "observe ", ModeACC},
	} {
		controller.calls = ""
		command := firstCommand(t, settings, c.situation)
		expect.NoError(t, command.Err)
		expect.Equal(t, name+": calls", controller.calls, c.calls)
		expect.Equal(t, name+": mode", command.Mode, c.mode)
		expect.Equal(t, name+": it decided", command.Accel == controller.accel, c.mode != ModeACC)
	}
}

func TestASkippedOrFailedStepIsTheDefaultControllers(t *testing.T) {
	controller, broken := &scripted{}, errors.New("broken")
	settings := settingsWith(t, registrationOf(controller))
	for _, situation := range []Situation{behindAPartner, onAPlan, {}} {
		want := firstCommand(t, platooning(), situation)
		for says, answer := range map[string]scripted{
			"":                                      {accel: -3, err: ErrSkip},
			"mine failed: broken":                   {accel: -3, err: broken},
			"mine asked for an acceleration of NaN": {accel: math.NaN()},
			"acceleration of +Inf":                  {accel: math.Inf(1)},
			"acceleration of -Inf":                  {accel: math.Inf(-1)},
		} {
			*controller = answer
			got := firstCommand(t, settings, situation)
			expect.Equal(t, "speed", got.Speed, want.Speed)
			expect.Equal(t, "mode", got.Mode, want.Mode)
			expect.Equal(t, "it wraps the cause", errors.Is(got.Err, broken), errors.Is(answer.err, broken))
			if says == "" {
				expect.NoError(t, got.Err)
			} else {
				expect.Error(t, got.Err, says)
			}
		}
	}
}

func TestLimitsAndLagComeAfterAController(t *testing.T) {
	controller := &scripted{accel: 1e9}
	settings, truck := settingsWith(t, registrationOf(controller)), paperTruck(t)
	command := firstCommand(t, settings, Situation{})
	expect.Near(t, "full power", command.Accel, truck.MaxAccel(20, Situation{}.Conditions), 0)
	expect.Near(t, "speed after the lag", command.Speed, 20+0.1*command.Accel*0.1/(0.5+0.1), 1e-12)
	controller.accel = -1e9
	expect.Near(t, "full braking", firstCommand(t, settings, Situation{}).Accel, -truck.MaxDecel, 0)
}

func TestWhatAFollowerObserves(t *testing.T) {
	var seen Observation
	var earlier State
	var planned optimizer.Point
	settings := settingsWith(t, registrationOf(followFunc(func(o *Observation) (float64, error) {
		seen, earlier = *o, o.PartnerBefore(0.1)
		planned, _ = o.PlanAt(0)
		return -0.3, nil
	})))
	settings.Nominal.Mass = 30e3
	driver, err := NewDriver(paperTruck(t), settings, 0.1)
	expect.NoError(t, err)

	ahead := Ahead{Gap: 30, Speed: 21, Accel: 0.2, Length: 16, Linked: true}
	speed := driver.Drive(Situation{Speed: 20, SetSpeed: 25, Ahead: &ahead}).Speed
	expect.Equal(t, "the partner stands in for the leader", seen.LeaderSpeed, 21)

	ahead.Speed = 22
	ahead.Intent = Intent{
		age: 0.2, leader: State{Speed: 23, Accel: -1}, place: 2, hasLeader: true,
		plan: course{optimizer.Profile{{Speed: 24}, {Position: 2400, Speed: 24, Time: 100}}, 500},
	}
	driver.Drive(Situation{Time: 7, Speed: speed, SetSpeed: 25, Ahead: &ahead})
	for name, pair := range map[string][2]float64{
		"time":                 {seen.Time, 7},
		"step":                 {seen.Step, 0.1},
		"true mass":            {seen.Truck.Mass, 40e3},
		"believed mass":        {seen.Model.Mass, 30e3},
		"last command":         {seen.LastCommand, -0.3},
		"acceleration":         {seen.Accel, -0.05},
		"settled speed":        {seen.SettledSpeed, 20 - 0.3*0.1},
		"place":                {float64(seen.Place), 3},
		"leader's speed":       {seen.LeaderSpeed, 22.8},
		"wanted gap":           {seen.WantedGap, 2 + speed},
		"time gap":             {seen.TimeGap, 1},
		"gap error":            {seen.GapError, 28 - speed},
		"partner's past speed": {earlier.Speed, 21},
		"partner's past place": {earlier.Position, 30 - 0.1*speed},
		"place on the plan":    {planned.Position, 500 + 22*0.2 - 16 - 30},
	} {
		expect.Near(t, name, pair[0], pair[1], 1e-9)
	}
}
