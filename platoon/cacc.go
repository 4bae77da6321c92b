package platoon

func init() {
	mustRegister(Registration{
		Name:        ControllerCACC,
		Description: "Cooperative adaptive cruise control (Johansson, Eq. 27)",
		New:         func(Setup) (Controller, error) { return cacc{}, nil },
	})
}

// cacc feeds the partner's acceleration forward, and the errors of speed and gap back.
type cacc struct{}

func (cacc) Follow(o *Observation) (float64, error) { return caccAccel(o), nil }

func caccAccel(o *Observation) float64 {
	gains := &o.Settings.Following
	accelGain := gains.AccelGain
	if o.Spacing.Headway == 0 {
		// Only a headway smooths what a truck passes on. Without one, any other gain loses string stability.
		accelGain = 1
	}
	partner := o.PartnerBefore(o.Spacing.Delay)
	// V2V has already delayed the acceleration by a part of the policy's delay.
	received := o.PartnerBefore(o.Spacing.Delay - o.Settings.Radio.Delay).Accel
	return accelGain*received + gains.SpeedGain*(partner.Speed-o.Speed) + gains.GapGain*min(o.GapError, maxGapError)
}
