package platoon

// ploeg is the CACC of Ploeg and others, as Plexe has it. Its command is a state,
// which follows the one heard through a filter as slow as the time gap.
type ploeg struct {
	tracker
	command float64 // m/s², as last given to the actuators
}

func newPloeg(d *Driver) controller { return &ploeg{tracker: tracker{d}} }

func (c *ploeg) follow(now *moment, _ course) (float64, Mode) {
	s, ahead := c.settings.Ploeg, now.Ahead
	timeGap := c.TimeGap(now.Speed, *ahead)
	input := ahead.Accel + s.GapGain*min(c.Surplus(now.Speed, *ahead), mostSurplus/2) + s.SpeedGain*(ahead.Speed-now.Speed-timeGap*c.actuator.accel)
	return c.command + (input-c.command)*c.step/(timeGap+c.step), ModeFollow
}

func (c *ploeg) report(_ *moment, command *Command) { c.command = command.Accel }
