package platoon

// actuator is a first-order lag from the commanded to the real acceleration.
type actuator struct {
	lag, step float64 // s
	command   float64 // m/s² asked for in the last step
	accel     float64 // m/s² given in the last step
	expected  float64 // m/s, the speed that the last step should have ended with
}

// motion is a position and a speed.
type motion struct{ position, speed float64 }

// observe lowers the traction if something else, such as the simulator, has held the truck back
// over the last seconds. It never goes on to braking, because that would then linger for a whole lag.
func (a *actuator) observe(speed, seconds float64) {
	if shortfall := (a.expected - speed) / seconds; shortfall > 0 && a.accel > 0 {
		a.accel = max(a.accel-shortfall, 0)
	}
}

// settled returns the motion one lag ahead. Its speed is where the truck ends up
// if commanded nothing more, and it follows commands with no lag at all. Whatever
// must reach a speed at a place steers this instead of the present motion.
func (a *actuator) settled(position, speed float64) motion {
	return motion{position + a.lag*speed, max(speed+a.lag*a.accel, 0)}
}

// commandFor returns the command that gives an acceleration in the next step.
func (a *actuator) commandFor(accel float64) float64 {
	return a.accel + (accel-a.accel)*(a.lag+a.step)/a.step
}

// advance returns the speed after one step of a command.
func (a *actuator) advance(speed, command, maxAccel float64) float64 {
	a.command = command
	a.accel += (command - a.accel) * a.step / (a.lag + a.step)
	a.accel = max(min(a.accel, maxAccel), -speed/a.step)
	a.expected = max(speed+a.accel*a.step, 0)
	return a.expected
}
