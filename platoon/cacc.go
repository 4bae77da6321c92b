package platoon

// newCACC returns cooperative adaptive cruise control with a constant time gap.
func newCACC(s Settings) followerLaw {
	f := s.Following
	return func(speed float64, ahead Ahead) float64 {
		desiredGap := speed*f.TimeGap + s.MinGap // Johansson, Eq. 28
		return f.AccelGain*ahead.Accel +         // Eq. 27
			f.SpeedGain*(ahead.Speed-speed) +
			f.GapGain*(ahead.Gap-desiredGap)
	}
}
