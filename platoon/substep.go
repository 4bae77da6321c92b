package platoon

import (
	"cmp"
	"math"
)

// controlPeriod, in s, is the longest that a real truck goes without looking at its radar.
const controlPeriod = 0.1

// ControlStep returns the seconds between two calls of a [Controller], if its [Driver] is asked every step seconds.
// A step of over 0.1 s is divided into equal sub-steps of at most that length, so that a truck
// drives alike whatever the simulator's step is.
func ControlStep(step float64) float64 { return step / float64(substepsIn(step)) }

func substepsIn(step float64) int {
	const most = 1000 // which keeps an absurd step from taking all memory
	return int(min(max(math.Ceil(step/controlPeriod-1e-9), 1), most))
}

// substep is what a truck sends in one sub-step, or what its follower has received by then.
type substep struct {
	Message
	speed    float64 // m/s, the sender's at the end of it
	timedOut bool    // for the follower
}

// inSubsteps has each sub-step of a step decided in turn, and returns the command for the whole step.
// That has the last speed, the mean acceleration, and the mode and plan of the step's start.
func (d *Driver) inSubsteps(start *Situation, decide func(s *Situation, first bool) Command) Command {
	var sent []substep
	if d.settings.Following.Law != "" {
		// The truck behind may keep the message, so each step has a slice of its own.
		sent = make([]substep, 0, d.substeps)
	}
	s := d.forecast.begin(start, d.substeps, d.controlStep)
	var whole Command
	sum := 0.0
	for i := range d.substeps {
		if i > 0 {
			d.forecast.advance(whole.Speed)
		}
		part := decide(s, i == 0)
		if i == 0 {
			whole = part
		} else {
			whole.extend(&part)
		}
		sum += part.Accel
		if sent != nil {
			sent = append(sent, substep{Message: part.Message, speed: part.Speed})
		}
	}
	whole.Accel = sum / float64(d.substeps)
	whole.Intent.substeps, whole.Intent.meanAccel = sent, whole.Accel
	return whole
}

// extend adds the next sub-step to a command. No failure is lost.
func (c *Command) extend(next *Command) {
	c.Speed = next.Speed
	c.Err, c.PlanErr = cmp.Or(c.Err, next.Err), cmp.Or(c.PlanErr, next.PlanErr)
	if next.Mode == ModeFallback {
		c.Mode = ModeFallback
	}
	if more := next.Slope; more.Length > 0 {
		slope := &c.Slope
		slope.Length += more.Length
		share := more.Length / slope.Length
		slope.Position += share * (more.Position - slope.Position)
		slope.Grade += share * (more.Grade - slope.Grade)
	}
}

// overrule makes a step that began at one speed end at a lower one than its sub-steps gave.
func (d *Driver) overrule(command *Command, from, to float64) {
	accel := (to - from) / d.step
	command.Speed, command.Mode = to, ModeSafety
	command.Accel = min(command.Accel, accel)
	d.actuator.accel, d.actuator.expected = min(d.actuator.accel, accel), to
	d.actuator.command = min(d.actuator.command, accel)
}

// inSubstep returns what is sent in one sub-step of a message's step. Whoever has
// lowered the message's acceleration since the driver gave it has done so for all of them.
func (m *Message) inSubstep(i int) Message {
	if i >= len(m.Intent.substeps) {
		return *m
	}
	part := m.Intent.substeps[i].Message
	if m.Accel < m.Intent.meanAccel {
		part.Accel = min(part.Accel, m.Accel)
	}
	return part
}
