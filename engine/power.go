package engine

// PeakPower returns the maximum power of an engine up to 2500 rpm, in W.
// It searches, so keep the result.
func PeakPower(e Engine) float64 {
	peak := 0.0
	for rpm := 0.0; rpm <= 2500; rpm += 5 {
		peak = max(peak, rpm*RPM*e.FullLoad(rpm*RPM))
	}
	return peak
}
