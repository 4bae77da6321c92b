package platoon

import (
	"math"
	"math/rand/v2"
)

// beaconPeriod is the time, in s, between two messages of a truck.
const beaconPeriod = 0.1

// Radio describes the V2V channel from a truck to the one behind it.
type Radio struct {
	Delay float64 // s
	Loss  float64 // share of the messages, each lost by itself
	// Timeout is the time without a message, in s, after which V2V counts as timed out.
	Timeout float64
}

// Link carries one truck's V2V messages to its follower.
type Link struct {
	random *rand.Rand
	loss   float64 // the probability that a message is lost
	step   float64 // s, a sub-step
	// In sub-steps.
	period, delay, timeout int
	now, receivedAt        int

	underway []packet
	received packet
	// substeps holds what had arrived in each sub-step of the last step. It is nil if a step has only one.
	substeps []substep
}

type packet struct {
	Message
	sent int // the step
}

// NewLink returns a link that is used once every step seconds. The seed decides
// which messages are lost.
func NewLink(radio Radio, step float64, seed uint64) *Link {
	controlStep := ControlStep(step)
	steps := func(seconds float64) int { return int(math.Round(min(seconds/controlStep, math.MaxInt32/2))) }
	l := &Link{
		random: rand.New(rand.NewPCG(seed, 0)),
		step:   controlStep,
		loss:   radio.Loss,
		period: max(steps(beaconPeriod), 1),
		delay:  steps(radio.Delay),
	}
	if n := substepsIn(step); n > 1 {
		l.substeps = make([]substep, n)
	}
	l.timeout = max(steps(radio.Timeout), l.period)
	l.receivedAt = -l.timeout - 1
	return l
}

// Carry sends this step's message, and returns the latest that has arrived
// and whether V2V has timed out. In a long step, each sub-step's message is delayed or lost by itself.
// The result is then that of the step's end, and its Intent holds the earlier ones until the next call.
func (l *Link) Carry(message Message) (received Message, timedOut bool) {
	if l.substeps == nil {
		return l.carry(message)
	}
	for i := range l.substeps {
		received, timedOut = l.carry(message.inSubstep(i))
		l.substeps[i] = substep{Message: received, timedOut: timedOut}
	}
	received.Intent.substeps = l.substeps
	return received, timedOut
}

func (l *Link) carry(message Message) (received Message, timedOut bool) {
	if l.now%l.period == 0 && l.random.Float64() >= l.loss {
		l.underway = append(l.underway, packet{message, l.now})
	}
	if len(l.underway) > 0 && l.underway[0].sent+l.delay <= l.now {
		l.received, l.receivedAt = l.underway[0], l.now
		l.underway = append(l.underway[:0], l.underway[1:]...)
	}
	received = l.received.Message
	timedOut = l.now-l.receivedAt >= l.timeout
	received.Intent.age = float64(l.now-l.received.sent) * l.step
	l.now++
	return received, timedOut
}
