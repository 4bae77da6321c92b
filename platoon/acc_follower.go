package platoon

func init() {
	mustRegister(Registration{
		Name:        ControllerACC,
		Description: "Adaptive cruise control, which uses the radar and nothing from V2V",
		New:         func(Setup) (Controller, error) { return accFollower{}, nil },
	})
}

// accFollower is the thesis's adaptive cruise control (Eq. 5.4) within a platoon.
// It treats the gap of every policy as a headway.
type accFollower struct{}

func (accFollower) Follow(o *Observation) (float64, error) {
	timeGap := max(o.TimeGap, o.Step)
	closing := o.Speed - o.Ahead.Speed
	accel := (accGapGain*min(o.Ahead.Gap-o.WantedGap, 2*maxGapError) - closing) / timeGap
	// The thesis brakes only inside a minimum gap. Here it also brakes when it closes faster than this.
	const maxClosing = 0.5 // m/s
	return max(accel, o.CoastAccel-max(closing-maxClosing, 0)/timeGap), nil
}
