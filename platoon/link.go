package platoon

import (
	"math"
	"math/rand/v2"
)

// beaconPeriod is the time, in s, between two messages of a truck.
const beaconPeriod = 0.1

// Radio describes the link from a truck to the one behind it.
type Radio struct {
	Delay float64 // s
	Loss  float64 // share of the messages, each lost by itself
	// Timeout is the time without a message, in s, after which the link counts as silent.
	Timeout float64
}

// Link carries one truck's messages to its follower.
type Link struct {
	random *rand.Rand
	loss   float64 // of all messages in a step
	step   float64 // s
	// In steps.
	period, delay, timeout int
	now, heardAt           int

	underway []parcel
	heard    parcel
}

type parcel struct {
	Message
	sent int
}

// NewLink returns a link that is used once every step seconds. The seed decides
// which messages are lost.
func NewLink(radio Radio, step float64, seed uint64) *Link {
	steps := func(seconds float64) int { return int(math.Round(min(seconds/step, math.MaxInt32/2))) }
	l := &Link{
		random: rand.New(rand.NewPCG(seed, 0)), step: step,
		// A long step holds several messages, and one is enough.
		loss:   math.Pow(radio.Loss, max(step/beaconPeriod, 1)),
		period: max(steps(beaconPeriod), 1), delay: steps(radio.Delay),
	}
	l.timeout = max(steps(radio.Timeout), l.period)
	l.heardAt = -l.timeout - 1
	return l
}

// Carry sends this step's message, and returns the latest that has arrived.
func (l *Link) Carry(message Message) (heard Message, silent bool) {
	if l.now%l.period == 0 && l.random.Float64() >= l.loss {
		l.underway = append(l.underway, parcel{message, l.now})
	}
	if len(l.underway) > 0 && l.underway[0].sent+l.delay <= l.now {
		l.heard, l.heardAt = l.underway[0], l.now
		l.underway = append(l.underway[:0], l.underway[1:]...)
	}
	heard, silent = l.heard.Message, l.now-l.heardAt >= l.timeout
	heard.Intent.age = float64(l.now-l.heard.sent) * l.step
	l.now++
	return heard, silent
}
