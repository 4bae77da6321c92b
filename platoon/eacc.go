package platoon

func init() {
	mustRegister(Registration{
		Name:        ControllerEACC,
		Description: "Extended adaptive cruise control, which brakes only as far as the truck ahead does",
		New:         func(Setup) (Controller, error) { return eacc{}, nil },
	})
}

// eacc is the thesis's extended adaptive cruise control (Eq. 5.8). It is meant for a constant spacing.
type eacc struct{}

func (eacc) Follow(o *Observation) (float64, error) {
	gains := &o.Settings.Following
	partner := o.PartnerBefore(o.Spacing.Delay)
	accel := gains.stateFeedback(partner.Accel, min(o.GapError, maxGapError), o.Speed-partner.Speed)
	partnerBraking := partner.Accel + gains.SpeedGain*min(partner.Speed-o.Speed, 0)
	return max(accel, min(o.CoastAccel, partnerBraking)), nil
}

// stateFeedback corrects an acceleration for a gap that is too long and a speed that is too high.
func (f *Following) stateFeedback(accel, gapError, speedError float64) float64 {
	return accel + f.GapGain*gapError - f.SpeedGain*speedError
}
