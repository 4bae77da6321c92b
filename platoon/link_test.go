package platoon

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestLinkDelaysByWholeSteps(t *testing.T) {
	link := NewLink(Radio{Delay: 0.3, Timeout: 0.5}, 0.1, 1)
	for step := range 10 {
		received, timedOut := link.Carry(Message{Accel: float64(step)})
		expect.Equal(t, "timed out", timedOut, step < 3)
		expect.Equal(t, "received", received.Accel, float64(max(step-3, 0)))
	}
}

func TestLinkLosesItsShareAsTheSeedDecides(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		loss, seed := rapid.Float64Range(0, 1).Draw(t, "loss"), rapid.Uint64().Draw(t, "seed")
		const messages = 5000
		lost := func() (steps []int) {
			link := NewLink(Radio{Loss: loss, Timeout: 0.5}, 0.1, seed)
			for step := 1; step <= messages; step++ {
				received, timedOut := link.Carry(Message{Accel: float64(step)})
				if received.Accel != float64(step) {
					steps = append(steps, step)
				}
				if received.Accel > 0 && timedOut != (float64(step)-received.Accel >= 5) {
					t.Fatalf("timed out is %t at step %d, last received at %g", timedOut, step, received.Accel)
				}
			}
			return steps
		}
		first := lost()
		expect.Near(t, "share lost", float64(len(first))/messages, loss, 2.5/math.Sqrt(messages))
		expect.Equal(t, "the same seed loses the same messages", slices.Equal(lost(), first), true)
	})
}

func TestAV2VTimeoutMeansACC(t *testing.T) {
	tr := newTrack(t, platooning(), 0.1, 2, level)
	follower := tr.trucks[1]
	follower.link.loss = 1
	tr.driveTo(t, 25, func() {})
	expect.Equal(t, "mode", follower.command.Mode, ModeACC)
	tr.driveTo(t, 3000, func() {})
	expect.Near(t, "gap", tr.gap(1), 2+1.4*25, 0.1)
}
