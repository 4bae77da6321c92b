// Package truck is one truck in motion: its driver, its gearbox, the V2V link from the truck ahead,
// and the account of its fuel. A run in SUMO and a drive on the empty road both use it.
package truck

import (
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Truck does not know where it is. In each step, its caller has it [Truck.Drive] or [Truck.Shift],
// moves it, and then calls [Truck.Account].
type Truck struct {
	Physics vehicle.Truck
	Gearbox *vehicle.Gearbox

	// Driver is nil while someone else drives.
	Driver *platoon.Driver
	// Situation is what the driver was last told, and Command what it decided.
	Situation platoon.Situation
	Command   platoon.Command

	// Received is the last message that arrived over V2V. TimedOut says that it is too old to use.
	Received platoon.Message
	TimedOut bool

	link            *platoon.Link
	shiftsAccounted int
}

// New returns a truck without a driver.
func New(physics vehicle.Truck) *Truck {
	return &Truck{Physics: physics, Gearbox: vehicle.NewGearbox(physics)}
}

// TakeControl gives the truck a new driver, which is asked once every step seconds.
func (t *Truck) TakeControl(settings platoon.Settings, step float64) (err error) {
	t.Driver, err = platoon.NewDriver(t.Physics, settings, step)
	return err
}

// Prime tells a new driver the set speed at which its gap policy is to be reckoned, before its first step.
func (t *Truck) Prime(speed float64) {
	t.Driver.Drive(platoon.Situation{Speed: speed, SetSpeed: speed})
}

// Release takes the driver away.
func (t *Truck) Release() {
	t.Driver = nil
	t.Situation = platoon.Situation{}
	t.Command = platoon.Command{}
}

// Controlled reports whether the truck has a driver of ours.
func (t *Truck) Controlled() bool { return t.Driver != nil }

// JustTaken reports whether it has a driver that has yet to make its first step.
func (t *Truck) JustTaken() bool { return t.Controlled() && t.Command.Mode == "" }

// Connect opens a V2V link from a new truck ahead. The seed decides which messages are lost.
func (t *Truck) Connect(radio platoon.Radio, step float64, seed uint64) {
	t.link = platoon.NewLink(radio, step, seed)
	t.Received = platoon.Message{}
	t.TimedOut = true
}

// Receive passes this step's message of the truck ahead through the link, which may delay or lose it.
func (t *Truck) Receive(sent platoon.Message) { t.Received, t.TimedOut = t.link.Carry(sent) }

// Drive lets the driver decide the next step and select its gear.
func (t *Truck) Drive(s platoon.Situation) {
	s.Gearbox = t.Gearbox
	t.Situation = s
	t.Command = t.Driver.Drive(s)
}

// Obey is [Truck.Drive] for a step in which a person asks for an acceleration.
func (t *Truck) Obey(s platoon.Situation, accel float64) {
	s.Gearbox = t.Gearbox
	t.Situation = s
	t.Command = t.Driver.Obey(s, accel)
}

// Step is a change from one speed to another, in m/s, over a duration in s.
type Step struct {
	From, To, Duration float64
	Conditions         vehicle.Conditions
}

// Shift selects a gear for a step that no driver of ours decided.
// With [vehicle.AnyGear], the ordinary shift schedule chooses.
func (t *Truck) Shift(gear vehicle.Gear, s Step) {
	t.Gearbox.Select(gear, s.From, (s.To-s.From)/s.Duration, s.Duration, s.Conditions)
}

// Usage is what one step took.
type Usage struct {
	Fuel    float64 // kg
	Energy  vehicle.Energy
	Shifts  int     // since the last step that was accounted
	Gliding float64 // s in neutral, outside shifts
}

// Account returns the usage of a step as it was really driven.
func (t *Truck) Account(s Step) Usage {
	usage := Usage{Shifts: t.Gearbox.Shifts - t.shiftsAccounted}
	t.shiftsAccounted = t.Gearbox.Shifts
	if t.Gearbox.Selected() == vehicle.Neutral {
		usage.Gliding = s.Duration
	}
	usage.Fuel, usage.Energy = t.Gearbox.Burn(s.From, s.To, s.Duration, s.Conditions)
	return usage
}
