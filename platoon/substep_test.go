package platoon

import (
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

// recorder follows by CACC, keeps what it is told, and fails in one call.
type recorder struct {
	calls  []Observation
	ahead  []Ahead
	failAt int
}

func (r *recorder) Follow(o *Observation) (float64, error) {
	r.calls, r.ahead = append(r.calls, *o), append(r.ahead, *o.Ahead)
	if len(r.calls) == r.failAt {
		return 0, errors.New("broken")
	}
	return caccAccel(o), nil
}

func TestAControllerIsToldTheTruthOfEachSubstep(t *testing.T) {
	for step, calls := range map[float64]int{0.05: 1, 0.1: 1, 0.25: 3, 0.3: 3, 1: 10} {
		driver := newTrack(t, platooning(), step, 1, level).trucks[0].driver
		seen := &recorder{failAt: calls}
		driver.controller = seen
		ahead := Ahead{Gap: 40, Speed: 20, Linked: true}
		ahead.SetCommanded(Command{Speed: 20 - step}, 0)
		command := driver.Drive(Situation{Time: 7, Position: 100, Speed: 21, SetSpeed: 25, Ahead: &ahead})

		expect.Equal(t, "calls", len(seen.calls), calls)
		expect.Equal(t, "the last call's failure is reported", command.Err != nil, true)
		expect.Equal(t, "the caller's vehicle ahead", ahead.Gap, 40)
		rear := 140.0
		for i, o := range seen.calls {
			elapsed := float64(i) * o.Step
			expect.Near(t, "step", o.Step, step/float64(calls), 1e-12)
			expect.Near(t, "time", o.Time, 7+elapsed, 1e-12)
			expect.Near(t, "speed ahead", seen.ahead[i].Speed, 20-elapsed, 1e-9)
			if i > 0 {
				rear += (20 - elapsed) * o.Step
				expect.Near(t, "speed", o.Speed, seen.calls[i-1].Speed+o.Accel*o.Step, 1e-9)
			}
			expect.Near(t, "gap", seen.ahead[i].Gap, rear-o.Position, 1e-9)
		}
	}
}

func TestALongStepDelaysAndLosesMessagesAsShortOnesDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		radio := Radio{
			Delay:   rapid.Float64Range(0, 1.5).Draw(t, "delay"),
			Loss:    rapid.Float64Range(0, 1).Draw(t, "loss"),
			Timeout: 0.5,
		}
		seed := rapid.Uint64().Draw(t, "seed")
		short, long := NewLink(radio, 0.1, seed), NewLink(radio, 1, seed)
		for second := range 10 {
			var message Message
			for i := range 10 {
				part := substep{Message: Message{Accel: float64(10*second + i)}}
				message.Intent.substeps = append(message.Intent.substeps, part)
			}
			received, _ := long.Carry(message)
			for i, got := range received.Intent.substeps {
				want, timedOut := short.Carry(message.Intent.substeps[i].Message)
				expect.Equal(t, "received", got.Accel, want.Accel)
				expect.Equal(t, "timed out", got.timedOut, timedOut)
			}
		}
	})
}

// With the ballistic update, positions hardly depend on the step either, so whole drives can be compared.
func TestEveryControllerDrivesAlikeAtEveryStep(t *testing.T) {
	drive := func(controller string, step float64) (states []State) {
		s := platooning()
		s.Following.Law, s.Radio.Delay = controller, 0.3
		tr := newTrack(t, s, step, 3, road.Segment{Length: 300, Limit: 25}, road.Segment{Length: 1, Limit: 17})
		tr.ballistic = true
		for range 40 {
			for range int(1/step + 0.5) {
				tr.advance()
			}
			states = append(states, State{Position: tr.gap(2), Speed: tr.trucks[2].speed})
		}
		return states
	}
	for _, controller := range []string{"cacc", "acc", "eacc", "alac", "path", "ploeg", "mpc", "dob"} {
		want := drive(controller, 0.1)
		for _, step := range []float64{0.5, 1} {
			for second, got := range drive(controller, step) {
				name := fmt.Sprintf("%s at steps of %g s, after %d s", controller, step, second+1)
				expect.Near(t, name+": gap", got.Position, want[second].Position, 0.3)
				expect.Near(t, name+": speed", got.Speed, want[second].Speed, 0.1)
			}
		}
	}
}

func TestTheGuardLearnsHowTheSimulatorMovesVehicles(t *testing.T) {
	tr := newTrack(t, DefaultSettings(), 1, 0, level)
	tr.add(t, tr.truck, DefaultSettings(), 5, 1)
	guard := &tr.trucks[0].driver.guard
	tr.advance()
	expect.Equal(t, "Euler is assumed before it is seen", guard.euler, false)
	for _, tr.ballistic = range []bool{false, true, false} {
		tr.advance()
		tr.advance()
		expect.Equal(t, "Euler", guard.euler, !tr.ballistic)
	}
}
