package platoon

import "math"

func init() {
	mustRegister(Registration{
		Name:        ControllerPATH,
		Description: "The CACC of the PATH programme, which also uses the platoon's leader",
		// The defaults are Plexe's.
		Params: []Param{{
			Name: "leader_weight", Default: 0.5, Max: 1,
			Description: "Weight C1 on the leader rather than the truck ahead",
			field:       floatField(func(s *Settings) *float64 { return &s.PATH.LeaderWeight }),
		}, {
			Name: "damping", Default: 1, Min: 1, Max: math.Inf(1),
			Description: "Damping ratio ξ",
			field:       floatField(func(s *Settings) *float64 { return &s.PATH.Damping }),
		}, {
			Name: "bandwidth", Unit: "rad/s", Default: 0.2, AboveMin: true,
			Description: "Bandwidth ω",
			field:       floatField(func(s *Settings) *float64 { return &s.PATH.Bandwidth }),
		}},
		New: func(s Setup) (Controller, error) { return path(s.Settings.PATH), nil },
	})
}

// path is the CACC of the PATH programme, as Plexe has it. The leader's speed and
// acceleration keep it string stable at a constant spacing.
type path PATH

func (c path) Follow(o *Observation) (float64, error) {
	q := c.LeaderWeight * (c.Damping + math.Sqrt(c.Damping*c.Damping-1))
	return (1-c.LeaderWeight)*o.Ahead.Accel + c.LeaderWeight*o.LeaderAccel -
		(2*c.Damping-q)*c.Bandwidth*(o.Speed-o.Ahead.Speed) -
		q*c.Bandwidth*(o.Speed-o.LeaderSpeed) +
		c.Bandwidth*c.Bandwidth*min(o.Ahead.Gap-o.WantedGap, 2*maxGapError), nil
}
