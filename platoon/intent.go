package platoon

// Message is what a truck tells the one behind it.
type Message struct {
	Accel  float64 // m/s² asked of the actuators
	Intent Intent
}

// Intent is what a truck means to do: the platoon's plan, and under "mpc" its
// assumed trajectory. The zero value says nothing.
type Intent struct {
	age  float64 // s since it was sent
	plan course

	hasLeader bool  // false only in the zero value, and after [Driver.Obey]
	leader    State // the speed and command of the platoon's leader, as the sender knew them
	place     int   // the sender's, which is 0 for the leader

	// slowing says that the sender slows down for traffic or a limit, or behind a partner that does; see [slowdownSignal].
	slowing bool

	accels   []float64 // m/s², the sender's assumed trajectory
	interval float64   // s for which each holds
	elapsed  float64   // s of them that had passed when it was sent

	// substeps holds what was sent, or received, in each sub-step of a long step.
	substeps []substep
	// meanAccel, in m/s², is [Message.Accel] as the driver gave it with them.
	meanAccel float64
}

// relayLeader passes on the state of the platoon's leader, which is the truck's own unless it follows.
func (i *Intent) relayLeader(now *stepState, commanded float64) {
	i.hasLeader = true
	i.leader = State{Speed: now.Speed, Accel: commanded}
	if now.follows && now.Ahead.Intent.hasLeader {
		i.leader = State{Speed: now.LeaderSpeed, Accel: now.LeaderAccel}
		i.place = now.Place
	}
}

// accel returns the commanded acceleration at a time from now. Beyond the horizon the speed holds.
func (i *Intent) accel(time float64) float64 {
	if j := max(int((time+i.age+i.elapsed)/i.interval), 0); j < len(i.accels) {
		return i.accels[j]
	}
	return 0
}

// course returns the plan of a linked truck, with the position on it of the truck behind.
func (a *Ahead) course() course {
	plan := a.Intent.plan
	plan.position += a.Speed*a.Intent.age - a.Length - a.Gap
	return plan
}
