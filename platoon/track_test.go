package platoon

import (
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// testTruck is a truck on the test track. Trucks have no length there.
type testTruck struct {
	driver          *Driver
	link            *Link
	position, speed float64
	accel, fuel     float64
	command         Command
}

// track drives a line of linked trucks on an empty road.
type track struct {
	truck     vehicle.Truck // the first one's
	road      *road.Road
	step      float64
	ballistic bool
	trucks    []*testTruck
	// obstacle and traffic, if set, give what the first truck gets from radar and I2V.
	obstacle func(*testTruck) *Ahead
	traffic  func() *Report
	// script, if set, gives the first truck's acceleration in place of its driver.
	script     func(seconds float64) float64
	scriptLags bool // it acts through the actuators, and not at once
	// blind keeps each truck's coming step from the one behind it.
	blind bool
	// overrides, if set, says whether the simulator brakes a truck by overrideDecel in this step.
	overrides func(truck int) bool
	time      float64
}

// overrideDecel, in m/s², is the decel that SUMO gives a truck by default.
const overrideDecel = 4.0

func paperTruck(t rapid.TB) vehicle.Truck {
	truck, err := vehicle.Preset("johansson2017")
	expect.NoError(t, err)
	return truck
}

// newTrack starts some of the paper's trucks at the first limit.
func newTrack(t rapid.TB, settings Settings, step float64, count int, segments ...road.Segment) *track {
	r, err := road.New(segments...)
	expect.NoError(t, err)
	tr := &track{truck: paperTruck(t), road: r, step: step}
	for range count {
		tr.add(t, tr.truck, settings, segments[0].Limit, 1)
	}
	return tr
}

// add puts a truck at its own gap behind the last.
func (tr *track) add(t rapid.TB, truck vehicle.Truck, settings Settings, speed float64, seed uint64) {
	driver, err := NewDriver(truck, settings, tr.step)
	expect.NoError(t, err)
	k := &testTruck{driver: driver, link: NewLink(settings.Radio, tr.step, seed), speed: speed}
	for range int(2 / tr.step) { // the link is up before the test starts
		k.link.Carry(Message{})
	}
	if n := len(tr.trucks); n > 0 {
		front := tr.trucks[n-1]
		ahead := Ahead{Linked: true, MaxDecel: front.driver.truck.MaxDecel}
		if !tr.blind {
			ahead.SetCommanded(Command{}, overrideDecel)
		}
		k.position = front.position + driver.Surplus(speed, ahead)
	}
	tr.trucks = append(tr.trucks, k)
}

func (tr *track) gap(i int) float64 { return tr.trucks[i-1].position - tr.trucks[i].position }

func (tr *track) advance() {
	conditions := make([]vehicle.Conditions, len(tr.trucks))
	for i, k := range tr.trucks {
		_, limit := tr.road.LowestLimit(k.position, k.position)
		s := Situation{Speed: k.speed, SetSpeed: limit, Road: tr.road, Position: k.position}
		s.Conditions.Grade = tr.road.MeanGrade(k.position, k.position)
		switch {
		case i > 0:
			front := tr.trucks[i-1]
			s.Ahead = &Ahead{Gap: tr.gap(i), Speed: front.speed, Linked: true, MaxDecel: front.driver.truck.MaxDecel}
			received, timedOut := k.link.Carry(front.command.Message)
			s.Ahead.Accel, s.Ahead.Intent, s.Ahead.Silent = received.Accel, received.Intent, timedOut
			if !tr.blind {
				s.Ahead.SetCommanded(front.command, overrideDecel)
			}
			s.Conditions.DragReduction = k.driver.truck.DragReduction(i, tr.gap(i))
		case tr.obstacle != nil:
			s.Ahead = tr.obstacle(k)
		}
		if i == 0 && tr.traffic != nil {
			s.Traffic = tr.traffic()
		}
		conditions[i] = s.Conditions
		if i > 0 || tr.script == nil {
			k.command = k.driver.Drive(s)
			continue
		}
		accel := max(tr.script(tr.time), -k.speed/tr.step)
		k.command = Command{Message: Message{Accel: accel}, Speed: max(k.speed+accel*tr.step, 0)}
		if tr.scriptLags {
			k.command = k.driver.Obey(s, accel)
		}
	}
	for i, k := range tr.trucks {
		if tr.overrides != nil && tr.overrides(i) {
			k.command.Speed = min(k.command.Speed, max(k.speed-overrideDecel*tr.step, 0))
		}
		k.fuel += k.driver.truck.Fuel(k.speed, k.command.Speed, tr.step, conditions[i])
		k.accel, k.speed = (k.command.Speed-k.speed)/tr.step, k.command.Speed
		k.position += k.speed * tr.step
		if tr.ballistic {
			k.position -= k.accel * tr.step * tr.step / 2
		}
	}
	tr.time += tr.step
}

// driveTo advances until the first truck has reached a position, checking each step.
func (tr *track) driveTo(t rapid.TB, position float64, check func()) {
	for tr.trucks[0].position < position {
		tr.advance()
		if tr.time > 1000 {
			t.Fatalf("stuck at %g m", tr.trucks[0].position)
		}
		check()
	}
}
