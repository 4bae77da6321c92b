package motorway

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

func hills(t expect.T, length float64) *road.Profile {
	var heights []road.Height
	for i := range 301 {
		position := length * float64(i) / 300
		heights = append(heights, road.Height{Position: position, Altitude: 200 + 20*math.Sin(position/300)})
	}
	p, err := road.NewProfile(heights)
	expect.NoError(t, err)
	return p
}

func ordinary(t expect.T) Spec {
	return Spec{
		Profile: hills(t, 2345.678), Lanes: 2, Limit: 120 * units.KMH, TruckLimit: 90 * units.KMH, TruckSpeed: 80 * units.KMH,
		Cars: 1200 / units.Hour, Trucks: 240 / units.Hour, Together: 3, Duration: 900, Step: 0.5,
	}
}

type trip struct {
	ID      string  `xml:"id,attr"`
	Type    string  `xml:"vType,attr"`
	Lane    string  `xml:"departLane,attr"`
	Depart  float64 `xml:"depart,attr"`
	Delay   float64 `xml:"departDelay,attr"`
	Speed   float64 `xml:"departSpeed,attr"`
	Arrival float64 `xml:"arrival,attr"`
}

// simulate runs SUMO until the road is empty, and fails on any warning.
func simulate(t *testing.T, spec Spec, options ...string) (dir string, trucks, cars []trip) {
	t.Helper()
	dir = t.TempDir()
	config, _, err := Write(dir, spec)
	expect.NoError(t, err)
	sumotest.Run(t, dir, "sumo", append(options, "-c",
		config, "--tripinfo-output", "trips.xml", "--error-log", "warnings.log")...)
	warnings, err := os.ReadFile(filepath.Join(dir, "warnings.log"))
	expect.NoError(t, err)
	expect.Equal(t, "warnings", string(warnings), "")
	for _, v := range sumotest.ReadXML[struct {
		Trips []trip `xml:"tripinfo"`
	}](t, filepath.Join(dir, "trips.xml")).Trips {
		if v.Type == "truck" {
			trucks = append(trucks, v)
		} else {
			cars = append(cars, v)
		}
	}
	return dir, trucks, cars
}

func TestTheNetworkIsTheProfile(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		spec := ordinary(t)
		spec.Profile = hills(t, rapid.Float64Range(101, 9000).Draw(t, "length"))
		spec.Lanes = rapid.IntRange(1, 4).Draw(t, "lanes")
		spec.Cars = 0
		_, edges, err := Write(dir, spec)
		expect.NoError(t, err)
		network, err := sumo.ReadNetwork(filepath.Join(dir, "motorway.net.xml"))
		expect.NoError(t, err)
		expect.Equal(t, "lanes", len(network.Lanes), len(edges)*spec.Lanes)
		var (
			start   float64
			heights []road.Height
		)
		for _, id := range edges {
			lane := network.Edges[id].Lanes[spec.Lanes-1]
			expect.Between(t, "an edge's length", lane.Length, 100, 1500)
			expect.Equal(t, "limits", []float64{lane.Limit("passenger"), lane.Limit("trailer")},
				[]float64{spec.Limit, spec.TruckLimit})
			for _, h := range lane.Heights {
				heights = append(heights, road.Height{Position: start + h.Position, Altitude: h.Altitude})
			}
			start += lane.Length
		}
		expect.Near(t, "length", start, spec.Profile.Length(), 0.001)
		written, err := road.NewProfile(heights)
		expect.NoError(t, err)
		for _, h := range spec.Profile.Heights() {
			expect.Near(t, "altitude", written.Altitude(h.Position), h.Altitude, 0.012)
		}
	})
}

func TestSUMODrivesOverTheHeights(t *testing.T) {
	spec := ordinary(t)
	spec.Cars, spec.Together, spec.Duration = 0, 1, 1
	dir, trucks, cars := simulate(t, spec, "--fcd-output", "fcd.xml", "--precision", "3")
	expect.Equal(t, "trucks and cars", []int{len(trucks), len(cars)}, []int{1, 0})
	points := sumotest.ReadXML[struct {
		Points []struct {
			Lane     string  `xml:"lane,attr"`
			Position float64 `xml:"pos,attr"`
			Z        float64 `xml:"z,attr"`
			Speed    float64 `xml:"speed,attr"`
		} `xml:"timestep>vehicle"`
	}](t, filepath.Join(dir, "fcd.xml")).Points
	expect.Between(t, "points", float64(len(points)), 200, 220)
	for _, p := range points {
		if strings.HasPrefix(p.Lane, "e1_") {
			p.Position += spec.Profile.Length() / 2
		}
		expect.Near(t, "z", p.Z, spec.Profile.Altitude(p.Position), 0.012)
		expect.Between(t, "speed", p.Speed, spec.TruckSpeed-0.5, spec.TruckSpeed+0.01)
	}
}

func TestFlows(t *testing.T) {
	for name, change := range map[string]func(*Spec){
		"ordinary":    func(*Spec) {},
		"singly":      func(s *Spec) { s.Together, s.Step = 1, 1 },
		"one lane":    func(s *Spec) { s.Lanes, s.Cars = 1, 600/units.Hour },
		"busy":        func(s *Spec) { s.Lanes, s.Cars, s.Trucks, s.Together = 3, 3600/units.Hour, 480/units.Hour, 4 },
		"trucks only": func(s *Spec) { s.Cars, s.Trucks, s.Step = 0, 1200/units.Hour, 0.2 },
	} {
		t.Run(name, func(t *testing.T) {
			spec := ordinary(t)
			change(&spec)
			_, trucks, cars := simulate(t, spec)
			expect.Near(t, "trucks", float64(len(trucks)), spec.Trucks*spec.Duration, 1e-9)
			departs := map[string]float64{}
			for _, v := range trucks {
				departs[v.ID] = v.Depart
				expect.Equal(t, "delay of "+v.ID, v.Delay, 0)
				expect.Equal(t, "lane of "+v.ID, v.Lane, "e0_0")
				expect.Near(t, "speed of "+v.ID, v.Speed, spec.TruckSpeed, 0.01)
			}
			for i := range trucks {
				group, k := i/spec.Together, i%spec.Together
				depart := departs[fmt.Sprintf("truck.%d.%d", group, k)]
				if k == 0 {
					expect.Near(t, "a group's start", depart, float64(i)/spec.Trucks, spec.Step)
					continue
				}
				gap := depart - departs[fmt.Sprintf("truck.%d.%d", group, k-1)] - 16.5/spec.TruckSpeed
				expect.Between(t, "time gap", gap, 1.5, 1.5+spec.Step)
			}
			var entered float64
			for _, v := range cars {
				if v.Depart < spec.Duration {
					entered++
				}
			}
			want := spec.Cars * spec.Duration
			expect.Near(t, "cars", entered, want, 3*math.Sqrt(want)) // a Poisson count
		})
	}
}

func TestCarsPassTheLastTruckToTheEnd(t *testing.T) {
	spec := ordinary(t)
	spec.Profile = hills(t, 30*units.KM)
	spec.Duration = 1
	spec.Step = 1
	_, trucks, cars := simulate(t, spec)
	last := trucks[len(trucks)-1]
	var around, latest float64
	for _, v := range cars {
		latest = max(latest, v.Depart)
		if math.Abs(v.Arrival-last.Arrival) < 150 {
			around++
		}
	}
	expect.Within(t, "cars that arrive within 150 s of the last truck", around, 300*spec.Cars, 0.35)
	expect.Within(t, "the speed with which the last car would catch it",
		spec.Profile.Length()/(last.Arrival-latest), 1.2*spec.Limit, 0.08)
}

func TestOnlyTheSeedChangesTheCars(t *testing.T) {
	spec := ordinary(t)
	spec.Duration = 60
	a, _, first := simulate(t, spec, "--seed", "1")
	b, _, second := simulate(t, spec, "--seed", "2")
	if first[0].Depart == second[0].Depart && first[1].Depart == second[1].Depart {
		t.Error("two seeds gave the same arrivals")
	}
	for _, name := range []string{"motorway.net.xml", "motorway.rou.xml", "motorway.sumocfg"} {
		one, err := os.ReadFile(filepath.Join(a, name))
		expect.NoError(t, err)
		other, err := os.ReadFile(filepath.Join(b, name))
		expect.NoError(t, err)
		expect.Equal(t, name, one, other)
	}
}

func TestBadSpecs(t *testing.T) {
	cliff, err := road.NewProfile([]road.Height{{}, {Position: 500}, {Position: 501, Altitude: 2}})
	expect.NoError(t, err)
	for want, change := range map[string]func(*Spec){
		"needs a profile":   func(s *Spec) { s.Profile = nil },
		"at least 100 m":    func(s *Spec) { s.Profile = hills(t, 30) },
		"at 500 m":          func(s *Spec) { s.Profile = cliff },
		"lanes, not 0":      func(s *Spec) { s.Lanes = 0 },
		"limit is 432 km/h": func(s *Spec) { s.Limit = 120 },
		"general limit":     func(s *Spec) { s.TruckLimit = 40 },
		"trucks' speed":     func(s *Spec) { s.TruckSpeed = math.NaN() },
		"step length":       func(s *Spec) { s.Step = 0 },
		"groups of 0":       func(s *Spec) { s.Together = 0 },
		"at most 1440":      func(s *Spec) { s.Trucks = 1 },
		"another lane":      func(s *Spec) { s.Cars = 2 },
		"enter for +Inf s":  func(s *Spec) { s.Duration = math.Inf(1) },
	} {
		spec := ordinary(t)
		change(&spec)
		_, _, err := Write(t.TempDir(), spec)
		expect.Error(t, err, want)
	}
}
