package sumo

import (
	"errors"
	"math"
	"strings"
)

// Trip is SUMO's record of one vehicle.
type Trip struct {
	ID   string
	Type string // as at the trip's end; "type@id" if a command gave the vehicle a type of its own

	Depart   float64 // s
	Duration float64 // s
	Length   float64 // m
	Fuel     float64 // kg; NaN without an emissions device
	CO2      float64 // kg; NaN without an emissions device

	DepartDelay float64 // s that it waited for room to enter
	TimeLoss    float64 // s lost by driving below the speed that it wanted; scheduled stops are none
	StopTime    float64 // s parked or at scheduled stops
	Stops       int     // times that it came to stand, scheduled stops aside
	LaneChanges int     // -1 if the scenario sends their output to the console or a socket

	Finished bool // it reached its destination, and was neither cut off by the end nor removed
}

// readTrips reads a tripinfo output. Its fuel is in ml if volumetric, else mg.
func readTrips(path string, volumetric bool) (trips, waiting []Trip, err error) {
	departed := false
	err = walkElements(path, func(e element, parent string) error {
		switch {
		case e.Name.Local == "tripinfo":
			trip, err := parseTrip(e)
			departed = !isUnset(e.attr("depart"))
			if departed {
				trips = append(trips, trip)
			} else {
				waiting = append(waiting, Trip{ID: trip.ID, Type: trip.Type, DepartDelay: trip.DepartDelay})
			}
			return err
		case e.Name.Local == "emissions" && parent == "tripinfo" && departed:
			fuel, errFuel := e.number("fuel_abs")
			co2, errCO2 := e.number("CO2_abs")
			if volumetric {
				fuel *= fuelDensity(fuel, co2)
			}
			trip := &trips[len(trips)-1]
			trip.Fuel, trip.CO2 = fuel/1e6, co2/1e6
			return errors.Join(errFuel, errCO2)
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return trips, waiting, nil
}

func parseTrip(e element) (Trip, error) {
	depart, errDepart := parseTime(e.attr("depart"))
	duration, errDuration := parseTime(e.attr("duration"))
	length, errLength := e.number("routeLength")
	delay, errDelay := parseTime(e.attr("departDelay"))
	loss, errLoss := parseTime(e.attr("timeLoss"))
	stopped, errStopped := parseTime(e.attr("stopTime"))
	stops, errStops := e.number("waitingCount")
	return Trip{
		ID: strings.Clone(e.attr("id")), Type: strings.Clone(e.attr("vType")),
		DepartDelay: delay, TimeLoss: loss, StopTime: stopped, Stops: int(stops),
		Depart: depart, Duration: duration, Length: length,
		Fuel: math.NaN(), CO2: math.NaN(),
		Finished: !isUnset(e.attr("arrival")) && e.attr("vaporized") == "",
	}, errors.Join(errDepart, errDuration, errLength, errDelay, errLoss, errStopped, errStops)
}

// isUnset recognises the -1 that stands for a time that never came.
func isUnset(time string) bool { return strings.HasPrefix(time, "-") }

// fuelDensity returns the density in mg/ml by which SUMO turned fuel into a
// volume. The output does not name the fuel, but the CO2 gives it away: petrol
// and diesel yield nearly the same for each kilogram.
func fuelDensity(millilitres, milligramsCO2 float64) float64 {
	const (
		co2PerFuel             = 3.15
		petrol, hbefa2, diesel = 742, 790, 836
	)
	switch estimate := milligramsCO2 / co2PerFuel / millilitres; {
	case estimate < (petrol+hbefa2)/2:
		return petrol
	case estimate < (hbefa2+diesel)/2:
		return hbefa2
	default:
		return diesel
	}
}
