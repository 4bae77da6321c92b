package sumo

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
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

	Finished bool // it reached its destination, and was neither cut off by the end nor removed
}

// readTrips reads a tripinfo output. Its fuel is in ml if volumetric, else mg.
func readTrips(path string, volumetric bool) ([]Trip, error) {
	var trips []Trip
	departed := false
	err := walkElements(path, func(e element, parent string) error {
		switch {
		case e.Name.Local == "tripinfo":
			if departed = !isUnset(e.attr("depart")); departed {
				trip, err := parseTrip(e)
				trips = append(trips, trip)
				return err
			}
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
		return nil, err
	}
	return trips, nil
}

func parseTrip(e element) (Trip, error) {
	depart, errDepart := parseTime(e.attr("depart"))
	duration, errDuration := parseTime(e.attr("duration"))
	length, errLength := e.number("routeLength")
	return Trip{
		ID: e.attr("id"), Type: e.attr("vType"),
		Depart: depart, Duration: duration, Length: length,
		Fuel: math.NaN(), CO2: math.NaN(),
		Finished: !isUnset(e.attr("arrival")) && e.attr("vaporized") == "",
	}, errors.Join(errDepart, errDuration, errLength)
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

// deliverTripinfo writes the tripinfo file that the scenario asks for, if any.
// SUMO can write only one, so the user's is a copy of ours.
func deliverTripinfo(s *Scenario, l *layout) error {
	paths := s.options["tripinfo-output"].paths
	if len(paths) == 0 || nullPattern.MatchString(paths[0]) {
		return nil
	}
	name := l.outputs[paths[0]]
	if isStream(paths[0]) {
		name = l.freeName(l.prefix, "tripinfo.xml")
	}
	keepUnfinished := s.enabled("tripinfo-output.write-unfinished") || s.enabled("tripinfo-output.write-undeparted")
	return writeFile(l.outputPath(name), func(w io.Writer) error {
		return copyTripinfo(w, l.outputPath(l.trips), keepUnfinished)
	})
}

// copyTripinfo copies the records of vehicles, persons and containers. One is
// unfinished if it, or a stage of it, has no arrival.
func copyTripinfo(w io.Writer, path string, keepUnfinished bool) error {
	var record bytes.Buffer // with the white space before it
	unfinished := false
	return walkTokens(path, func(t token) (err error) {
		record.Write(t.raw)
		if e, ok := t.element(); ok {
			unfinished = unfinished || isUnset(e.attr("arrival")) || isUnset(e.attr("depart"))
		}
		if _, end := t.Token.(xml.EndElement); t.parent == "" || end && t.parent == "tripinfos" {
			if keepUnfinished || !unfinished {
				_, err = record.WriteTo(w)
			}
			record.Reset()
			unfinished = false
		}
		return err
	})
}
