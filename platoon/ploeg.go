package platoon

func init() {
	mustRegister(Registration{
		Name:        ControllerPloeg,
		Description: "The CACC of Ploeg and others, for a constant headway",
		// The defaults are Plexe's.
		Params: []Param{{
			Name: "gap_gain", Unit: "1/s²", Default: 0.2, AboveMin: true,
			Description: "Gain on the error of the gap",
			field:       floatField(func(s *Settings) *float64 { return &s.Ploeg.GapGain }),
		}, {
			Name: "speed_gain", Unit: "1/s", Default: 0.7, AboveMin: true,
			Description: "Gain on the rate at which that error changes",
			field:       floatField(func(s *Settings) *float64 { return &s.Ploeg.SpeedGain }),
		}},
		New: func(s Setup) (Controller, error) { return ploeg(s.Settings.Ploeg), nil },
	})
}

// ploeg is the CACC of Ploeg and others, as Plexe has it. Its command follows the partner's
// command and the feedback through a first-order filter, whose time constant is the time gap.
type ploeg Ploeg

func (c ploeg) Follow(o *Observation) (float64, error) {
	gapError := min(o.Ahead.Gap-o.WantedGap, maxGapError/2)
	gapErrorRate := o.Ahead.Speed - o.Speed - o.TimeGap*o.Accel
	input := o.Ahead.Accel + c.GapGain*gapError + c.SpeedGain*gapErrorRate
	return o.LastCommand + (input-o.LastCommand)*o.Step/(o.TimeGap+o.Step), nil
}
