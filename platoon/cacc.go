package platoon

// newCACC returns cooperative adaptive cruise control (Johansson, Eq. 27).
func newCACC(s Settings) followerLaw {
	f := s.Following
	return func(speed, surplus float64, ahead Ahead) float64 {
		return f.AccelGain*ahead.Accel + f.SpeedGain*(ahead.Speed-speed) + f.GapGain*surplus
	}
}
