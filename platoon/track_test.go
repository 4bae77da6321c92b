package platoon

import (
	"math"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// testTruck is a truck on the test track. Trucks have no length there.
type testTruck struct {
	driver          *Driver
	position, speed float64
	accel, fuel     float64
	command         Command
}

// track drives a line of linked trucks on an empty road.
type track struct {
	truck  vehicle.Truck
	road   *road.Road
	step   float64
	trucks []*testTruck
	// obstacle, if set, gives what the first truck sees ahead.
	obstacle func(*testTruck) *Ahead
	// script, if set, gives the first truck's acceleration in place of its driver.
	script func(seconds float64) float64
	time   float64
}

func newTrack(t rapid.TB, settings Settings, step float64, count int, segments ...road.Segment) *track {
	truck, err := vehicle.Preset("johansson2017")
	if err != nil {
		t.Fatal(err)
	}
	tr := &track{truck: truck, step: step}
	if tr.road, err = road.New(segments...); err != nil {
		t.Fatal(err)
	}
	speed := segments[0].Limit
	for i := range count {
		driver, err := NewDriver(truck, settings, step)
		if err != nil {
			t.Fatal(err)
		}
		behind := float64(i) * (settings.MinGap + settings.Following.TimeGap*speed)
		tr.trucks = append(tr.trucks, &testTruck{driver: driver, position: -behind, speed: speed})
	}
	return tr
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
			s.Ahead = &Ahead{Gap: tr.gap(i), Speed: front.speed, Accel: front.command.Accel, Linked: true, MaxDecel: tr.truck.MaxDecel}
			s.Conditions.DragReduction = vehicle.DragReduction(i, tr.gap(i))
		case tr.obstacle != nil:
			s.Ahead = tr.obstacle(k)
		}
		conditions[i], k.command = s.Conditions, k.driver.Drive(s)
		if i == 0 && tr.script != nil {
			accel := max(tr.script(tr.time), -k.speed/tr.step)
			k.command = Command{Accel: accel, Speed: math.Max(k.speed+accel*tr.step, 0)}
		}
	}
	for i, k := range tr.trucks {
		k.fuel += tr.truck.Fuel(k.speed, k.command.Speed, tr.step, conditions[i])
		k.accel, k.speed = (k.command.Speed-k.speed)/tr.step, k.command.Speed
		k.position += k.speed * tr.step
	}
	tr.time += tr.step
}

// driveTo advances until the first truck has reached a position, checking each step.
func (tr *track) driveTo(t rapid.TB, position float64, check func()) {
	for tr.trucks[0].position < position {
		if tr.advance(); tr.time > 1000 {
			t.Fatalf("stuck at %g m", tr.trucks[0].position)
		}
		check()
	}
}
