package platoon

// integral is the second term of the thesis's cruise control (Eq. 4.1). A truck
// that has one asks for a force by its nominal model (Eq. 4.3), whose error the term removes.
type integral struct {
	sum    float64 // m of speed error
	wanted float64 // m/s², what the law asked in this step
}

func (d *Driver) holdSpeed(now *stepState, speed float64) float64 {
	gains := &d.settings.Cruise
	accel := gains.Gain * (speed - now.Speed)
	if gains.IntegralGain == 0 {
		return accel
	}
	force := d.model.Force(now.SettledSpeed, accel+gains.IntegralGain*d.integral.sum, now.Preview)
	d.integral.wanted = d.truck.Accel(now.SettledSpeed, force, now.Preview)
	return d.integral.wanted
}

// integrate runs only while its own law decides, or to unwind. While the engine's limit or
// anything else allows less, the term leaks away instead. That is the anti-windup.
func (d *Driver) integrate(now *stepState, command *Command) {
	const leakTime = 5.0 // s
	i, gain := &d.integral, d.settings.Cruise.IntegralGain
	speedError := now.cruiseSpeed() - now.Speed
	switch {
	case gain == 0:
	case command.Accel == i.wanted || speedError*i.sum < 0:
		i.sum += speedError * d.step
	case command.Accel < i.wanted && i.sum > 0:
		i.sum = max(i.sum-(i.wanted-command.Accel)/gain*d.step/leakTime, 0)
	}
}
