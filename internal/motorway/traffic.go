package motorway

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	truckLength = 16.5 // m
	truckGap    = 1.5  // s between the bumpers of a group

	// SUMO's cars want the limit with a deviation of 10 %, so 98 % are slower than this share of it.
	fastCar = 1.2
	// SUMO inserts easyFlow cars a second into a lane without delay, and at most fullFlow.
	easyFlow, fullFlow = 1500 / units.Hour, 2000 / units.Hour
	// No car enters the trucks' lane for so many seconds before a group.
	clearance = 5.0
)

// onStep rounds a time up to a step, at which SUMO can insert a vehicle.
func (s Spec) onStep(time float64) float64 {
	step := math.Round(1000*s.Step) / 1000 // SUMO counts milliseconds
	return math.Ceil(time/step-1e-6) * step
}

// headway returns the time from one truck of a group to the next.
func (s Spec) headway() float64 { return s.onStep(truckGap + truckLength/s.TruckSpeed) }

// period returns the time from one group to the next.
func (s Spec) period() float64 { return float64(s.Together) / s.Trucks }

// opening returns the time between two groups in which cars may enter their lane.
func (s Spec) opening() float64 {
	return max(s.period()-float64(s.Together)*s.headway()-clearance, 0)
}

// carCapacity returns the most cars per second that can enter.
func (s Spec) carCapacity() float64 {
	return fullFlow * (float64(s.Lanes-1) + s.opening()/s.period())
}

// carFlows returns the cars per second in each passing lane and, on average, in
// the trucks' lane. Cars that wait to enter a lane would hold up its trucks, so
// that one takes only those for which the others have no room.
func (s Spec) carFlows() (passing, slowLane float64) {
	others := float64(s.Lanes - 1)
	if s.Cars == 0 || others == 0 {
		return 0, s.Cars
	}
	passing = max(easyFlow, fullFlow*s.Cars/s.carCapacity())
	if s.Cars <= passing*others || s.opening() == 0 {
		return s.Cars / others, 0
	}
	return passing, s.Cars - passing*others
}

// carsEnd returns the last time at which a fast car can enter and still catch
// up with a truck that entered at a given time.
func (s Spec) carsEnd(truck float64) float64 {
	length := s.Profile.Length()
	return max(s.Duration, truck+length/s.TruckSpeed-length/(fastCar*s.Limit))
}

// routes lists the traffic in order of time, as SUMO needs it.
func (s Spec) routes(edges []string) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, declaration+`<routes>
    <vType id="car" vClass="passenger"/>
    <vType id="truck" vClass="trailer" length="%v" minGap="2" maxSpeed="%v" speedFactor="%v" speedDev="0"/>
    <route id="through" edges="%s"/>

`, truckLength, max(s.TruckLimit, s.TruckSpeed), s.TruckSpeed/s.TruckLimit, strings.Join(edges, " "))

	flows := 0
	cars := func(lane int, begin, end, rate float64) {
		if rate > 0 && end > begin {
			fmt.Fprintf(&b,
				`    <flow id="car.%d" type="car" route="through" begin="%.3f" end="%.3f"`+
					` period="exp(%.6g)" departLane="%d" departSpeed="avg"/>`+"\n",
				flows, begin, end, rate, lane)
			flows++
		}
	}
	depart := func(group, k int) float64 { return s.onStep(float64(group)*s.period()) + float64(k)*s.headway() }
	groups := max(1, int(math.Ceil(s.Duration/s.period()-1e-9)))
	end := s.carsEnd(depart(groups-1, s.Together-1))
	passing, slowLane := s.carFlows()
	for lane := 1; lane < s.Lanes; lane++ {
		cars(lane, 0, end, passing)
	}
	for group := range groups {
		for k := range s.Together {
			fmt.Fprintf(&b,
				`    <vehicle id="truck.%d.%d" type="truck" route="through" depart="%.3f"`+
					` departLane="0" departSpeed="desired"/>`+"\n",
				group, k, depart(group, k))
		}
		if open := depart(group, s.Together); group == groups-1 {
			cars(0, open, end, slowLane)
		} else if slowLane > 0 {
			cars(0, open, open+s.opening(), slowLane*s.period()/s.opening())
		}
	}
	b.WriteString("</routes>\n")
	return b.Bytes()
}
