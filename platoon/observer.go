package platoon

import (
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// naSample, in s, is the sample time for which Na gives the observer's filter.
	naSample = 0.05
	// maxLoopGain bounds the speed gain times the step. Beyond it the loop rings, and at 2 it never settles.
	maxLoopGain = 0.5
	// maxSurveyAccel, in m/s², is the acceleration up to which the slope is estimated.
	// The estimate contains the error of the mass times the acceleration.
	maxSurveyAccel = 0.5
)

func init() {
	mustRegister(Registration{
		Name:        ControllerDOB,
		Description: "Control with a disturbance observer, which needs neither slope nor true mass (Na, section 4)",
		Params: []Param{{
			Name: "speed_gain", Unit: "1/s", Default: 2, AboveMin: true,
			Description: "Gain on the error of the speed, over the nominal mass",
			field:       floatField(func(s *Settings) *float64 { return &s.Observer.SpeedGain }),
		}, {
			Name: "gap_gain", Unit: "1/s²", Default: 0.25, AboveMin: true,
			Description: "Gain on the error of the gap, over the nominal mass",
			field:       floatField(func(s *Settings) *float64 { return &s.Observer.GapGain }),
		}, {
			Name: "plan_weight", Default: 0.9, Max: 1,
			Description: "A follower's weight on the plan rather than the truck ahead",
			field:       floatField(func(s *Settings) *float64 { return &s.Observer.PlanWeight }),
		}, {
			Name: "filter", Default: 1, AboveMin: true, Max: 1,
			Description: "Share of each new estimate that is taken in 0.05 s",
			field:       floatField(func(s *Settings) *float64 { return &s.Observer.Filter }),
		}},
		New:             newObserver,
		EstimatesSlopes: true,
		Warnings:        observerWarnings,
	})
}

// observer is the controller of Na, section 4. It commands a force, and knows
// neither the slope nor the true mass. A disturbance observer finds both at once.
type observer struct {
	inertia            float64 // kg, nominal
	speedGain, gapGain float64 // 1/s and 1/s², per nominal mass
	filter             float64 // h of Eq. 10, for this step

	started         bool
	speed, measured float64 // m/s in the last step, without noise and with it
	grade           float64 // in the last step
	accel           float64 // m/s², measured and filtered
	resistance      float64 // N, the estimate of the disturbance with the opposite sign
}

func newObserver(s Setup) (Controller, error) {
	gains := s.Settings.Observer
	scale := gains.GainScale(s.Step)
	return &observer{
		inertia:   s.Model.Mass + s.Model.RotatingMass,
		speedGain: scale * gains.SpeedGain,
		gapGain:   scale * gains.GapGain,
		filter:    1 - math.Pow(1-gains.Filter, s.Step/naSample),
	}, nil
}

// GainScale returns the factor, at most 1, by which the gains are lowered to settle at a step length.
func (o Observer) GainScale(step float64) float64 { return min(maxLoopGain/(o.SpeedGain*step), 1) }

func observerWarnings(s Settings, step float64) []string {
	var warnings []string
	if scale := s.Observer.GainScale(step); scale < 1 {
		warnings = append(warnings, fmt.Sprintf(
			"the observer's gains were cut to %.0f %%, as they would not settle at steps of %g s. "+
				"Give --step-length %.2g or less to keep them.",
			scale/units.Percent, step, scale*step))
	}
	if s.Noise.Speed > 0 && s.Observer.Filter == 1 {
		warnings = append(warnings,
			"the observer filters none of noise.speed, and turns it into fuel and braking. Try dob.filter=0.1.")
	}
	return warnings
}

// Observe estimates the disturbance: the force that the actuators really gave, less the force that
// the nominal mass needed for the measured acceleration. Taking the real force, and not the
// commanded one, keeps lag, saturation and the safety filter out of the estimate.
func (c *observer) Observe(o *Observation) {
	measured := o.Speed + o.SpeedNoise
	if c.started {
		between := vehicle.Conditions{
			Grade:         (c.grade + o.Conditions.Grade) / 2,
			DragReduction: o.Conditions.DragReduction,
		}
		force := o.Truck.Force((c.speed+o.Speed)/2, (o.Speed-c.speed)/o.Step, between)
		accel := (measured - c.measured) / o.Step
		c.accel += c.filter * (accel - c.accel)
		c.resistance += c.filter * (force - c.inertia*accel - c.resistance)
	} else {
		c.resistance = o.Truck.Force(o.Speed, 0, o.Conditions)
	}
	c.started = true
	c.speed, c.measured = o.Speed, measured
	c.grade = o.Conditions.Grade
}

func (c *observer) Lead(o *Observation) (float64, error) {
	if !o.tracksPlan() {
		return 0, ErrSkip
	}
	return max(c.control(o, c.plannedSpeed(o), 0), -o.Settings.Lookahead.MaxDecel), nil
}

// plannedSpeed is v* of Eq. 17. The loop trails a changing speed, so the speed is taken a little
// ahead. That makes up for two things that the paper does not have: a lag, and lowered gains.
func (c *observer) plannedSpeed(o *Observation) float64 {
	at, _ := o.PlanAt(o.PositionNoise)
	return at.Speed + at.Accel*(o.Truck.ActuatorLag+1/c.speedGain-1/o.Settings.Observer.SpeedGain)
}

// Follow is the reference generator of Eq. 17 and 18.
func (c *observer) Follow(o *Observation) (float64, error) {
	speed := o.PartnerBefore(o.Spacing.Delay).Speed
	if trust := o.plan.trust(speed); trust > 0 {
		speed += trust * o.Settings.Observer.PlanWeight * (c.plannedSpeed(o) - speed)
	}
	return c.control(o, speed, min(o.GapError-o.PositionNoise, maxGapError)), nil
}

// control returns the true acceleration under the force of Eq. 8 and 15.
func (c *observer) control(o *Observation, speed, gapError float64) float64 {
	force := c.inertia*(c.speedGain*(speed-c.measured)+c.gapGain*gapError) + c.resistance
	return o.Truck.Accel(o.Speed, force, o.Conditions)
}

// EstimateSlope is Eq. 24. The filter delays the estimate, so it belongs to a place behind the truck.
func (c *observer) EstimateSlope(o *Observation) Slope {
	if o.Ahead != nil && o.Ahead.Linked || o.Speed < crawlSpeed || math.Abs(c.accel) > maxSurveyAccel {
		return Slope{}
	}
	delay := o.Step * (1/c.filter - 0.5)
	return Slope{
		Position: o.Position + o.PositionNoise - o.Speed*delay,
		Length:   o.Speed * o.Step,
		Grade:    o.Model.Grade(c.measured, c.resistance, o.Conditions.DragReduction),
	}
}
