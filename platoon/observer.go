package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// naSample, in s, is the sample time for which Na gives the observer's filter.
	naSample = 0.05
	// mostLoopGain bounds the speed gain times the step. Beyond it the loop rings, and at 2 it never settles.
	mostLoopGain = 0.5
	// An estimate of the slope is given only below this acceleration, in m/s².
	// The error of the mass times the acceleration is in it.
	mostSurveyAccel = 0.5
)

// observer is the controller of Na, section 4. It commands a force, and knows
// neither the slope nor the true mass. A disturbance observer finds both at once.
type observer struct {
	*Driver
	speedGain, gapGain float64 // 1/s and 1/s², per nominal mass
	filter             float64 // h of Eq. 10, for this step

	started         bool
	speed, measured float64 // m/s, in the last step
	conditions      vehicle.Conditions
	accel           float64 // m/s², measured and filtered
	resistance      float64 // N, the estimate of the disturbance with its sign turned
}

func newObserver(d *Driver) controller {
	s := d.settings.Observer
	scale := s.GainScale(d.step)
	return &observer{Driver: d, speedGain: scale * s.SpeedGain, gapGain: scale * s.GapGain, filter: 1 - math.Pow(1-s.Filter, d.step/naSample)}
}

// GainScale returns the factor, at most 1, by which the gains are lowered to settle at a step length.
func (o Observer) GainScale(step float64) float64 { return min(mostLoopGain/(o.SpeedGain*step), 1) }

func (o *observer) inertia() float64 { return o.model.Mass + o.model.RotatingMass }

// observe sets the force that the actuators really gave against the acceleration
// that the nominal mass would have had from it. Taking that force, and not the
// commanded one, keeps lag, saturation and other laws out of the estimate.
func (o *observer) observe(now *moment) {
	measured := now.Speed + now.noise.speed
	if o.started {
		between := vehicle.Conditions{Grade: (o.conditions.Grade + now.Conditions.Grade) / 2, DragReduction: now.Conditions.DragReduction}
		force := o.truck.Force((o.speed+now.Speed)/2, (now.Speed-o.speed)/o.step, between)
		accel := (measured - o.measured) / o.step
		o.accel += o.filter * (accel - o.accel)
		o.resistance += o.filter * (force - o.inertia()*accel - o.resistance)
	} else {
		o.resistance = o.truck.Force(now.Speed, 0, now.Conditions)
	}
	o.started, o.speed, o.measured, o.conditions = true, now.Speed, measured, now.Conditions
}

func (o *observer) lead(now *moment, plan course) (float64, Mode) {
	return max(o.control(now, o.planned(now, plan), 0), -o.settings.Lookahead.MaxDecel), ModePlan
}

// planned is v* of Eq. 17. The loop trails a changing speed, so it is taken a little
// ahead to make up for what the paper does not have: a lag, and lowered gains.
func (o *observer) planned(now *moment, plan course) float64 {
	at := plan.at(now.noise.position)
	return at.Speed + at.Accel*(o.truck.ActuatorLag+1/o.speedGain-1/o.settings.Observer.SpeedGain)
}

// follow is the reference generator of Eq. 17 and 18.
func (o *observer) follow(now *moment, plan course) (float64, Mode) {
	speed := o.trail.at(-o.kept.delay).speed
	if trust := plan.trust(speed); trust > 0 {
		speed += trust * o.settings.Observer.PlanWeight * (o.planned(now, plan) - speed)
	}
	return o.control(now, speed, min(o.gapError(now)-now.noise.position, mostSurplus)), ModeFollow
}

// control returns the true acceleration under the force of Eq. 8 and 15.
func (o *observer) control(now *moment, speed, gapError float64) float64 {
	force := o.inertia()*(o.speedGain*(speed-o.measured)+o.gapGain*gapError) + o.resistance
	return o.truck.Accel(now.Speed, force, now.Conditions)
}

// report gives the slope by Eq. 24, at the place that the filter's delay points to.
func (o *observer) report(now *moment, command *Command) {
	if now.Ahead != nil && now.Ahead.Linked || now.Speed < crawlSpeed || math.Abs(o.accel) > mostSurveyAccel {
		return
	}
	delay := o.step * (1/o.filter - 0.5)
	command.Slope = Slope{
		Position: now.Position + now.noise.position - now.Speed*delay, Length: now.Speed * o.step,
		Grade: o.model.Grade(o.measured, o.resistance, now.Conditions.DragReduction),
	}
}
