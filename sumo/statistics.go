package sumo

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// SUMO's statistic-output sums up the trips that it has recorded, and a run has it record the unfinished ones too.
// This file works the figures out again from the records that plain SUMO would have.

// tripSums holds the sums of the attributes of some records. The key "count" has their number.
type tripSums map[string]float64

func (sums tripSums) add(e element) {
	sums["count"]++
	for _, name := range []string{"routeLength", "duration", "waitingTime", "timeLoss", "departDelay"} {
		sums[name] += timeOr(e.attr(name), 0)
	}
	sums[otherWay+"departDelay"] += timeOr(e.attr("departDelay"), 0)
	length, duration := timeOr(e.attr("routeLength"), 0), timeOr(e.attr("duration"), 0)
	if duration > 0 {
		sums["speed"] += length / duration
	}
	if moving := duration - timeOr(e.attr("stopTime"), 0); moving > 0 {
		sums[otherWay+"speed"] += length / moving
	}
}

// otherWay marks the sums that SUMO's releases work out in two ways. Newer ones leave stops out of the speed,
// and older ones add the bicycles' delay to that of the other vehicles.
const otherWay = "other "

func (sums tripSums) mean(name string) float64 { return sums[name] / max(sums["count"], 1) }

// adoptWays chooses the ways by which all trips, unfinished ones too, give the figures that SUMO has written.
func (sums tripSums) adoptWays(all tripSums, written element) {
	for _, name := range []string{"speed", "departDelay"} {
		figure := timeOr(written.attr(name), 0)
		if math.Abs(all.mean(otherWay+name)-figure) < math.Abs(all.mean(name)-figure) {
			sums[name] = sums[otherWay+name]
		}
	}
}

// figure returns the value of an attribute of the statistics, unless the records do not give it.
func (sums tripSums) figure(name string) (value float64, known bool) {
	switch name {
	case "count", "number":
		return sums["count"], true
	case "routeLength", "speed", "duration", "waitingTime", "timeLoss", "departDelay":
		return sums.mean(name), true
	case "totalTravelTime":
		return sums["duration"], true
	case "totalDepartDelay":
		return sums[otherWay+"departDelay"], true
	case "departDelayWaiting":
		return -1, true // which says that the waiting vehicles are not counted
	case "aborted":
		return 0, true // A person whose ride has no end counts as unfinished.
	}
	return 0, false
}

type tripStatistics struct {
	bikes      map[string]bool     // by type
	sums, all  map[string]tripSums // of the finished trips and of all that began, by the element that shows them
	travelling float64             // the persons who have set out, and not arrived
}

const vehicleStatistics, bikeStatistics = "vehicleTripStatistics", "bikeTripStatistics"

// stageStatistics names the element that sums up each kind of stage.
var stageStatistics = map[string]string{
	"walk": "pedestrianStatistics", "ride": "rideStatistics", "transport": "transportStatistics",
}

// restoreStatistics rewrites a statistic-output, if there is one, from the files that hold the records of trips.
func restoreStatistics(s *Scenario, path string, records []string) error {
	shown := s.options["tripinfo-output"].paths != nil || s.enabled("duration-log.statistics")
	if path == "" || shown && s.tripFilter().unfinished {
		return nil
	}
	types, err := s.VehicleTypes()
	if err != nil {
		return err
	}
	t := tripStatistics{
		bikes: map[string]bool{"DEFAULT_BIKETYPE": true},
		sums:  map[string]tripSums{vehicleStatistics: {}, bikeStatistics: {}},
		all:   map[string]tripSums{vehicleStatistics: {}, bikeStatistics: {}},
	}
	for _, kind := range types {
		t.bikes[kind.ID] = kind.Class == "bicycle"
	}
	for _, name := range stageStatistics {
		t.sums[name] = tripSums{}
	}
	for _, file := range records {
		if err := t.read(file); err != nil {
			return err
		}
	}
	return replaceFile(path, func(w io.Writer) error { return t.rewrite(w, path, shown) })
}

func (t *tripStatistics) read(path string) error {
	var stages []element
	var finished, personHasSetOut bool
	return walkTokens(path, func(piece token) error {
		e, isStart := piece.element()
		_, isEnd := piece.Token.(xml.EndElement)
		switch atTop := piece.parent == "tripinfos"; {
		case isStart && atTop:
			stages, finished = stages[:0], true
			personHasSetOut = e.Name.Local == "personinfo" && !isUnset(e.attr("depart"))
			if e.Name.Local == "tripinfo" && !isWaiting(e) {
				t.addVehicle(t.all, e)
				if !isUnfinished(e) {
					t.addVehicle(t.sums, e)
				}
			}
		case isStart:
			finished = finished && !isUnfinished(e)
			if stageStatistics[e.Name.Local] != "" {
				stages = append(stages, element{e.Copy()})
			}
		case isEnd && atTop && finished:
			for _, stage := range stages {
				t.sums[stageStatistics[stage.Name.Local]].add(stage)
			}
		case isEnd && atTop && personHasSetOut:
			t.travelling++
		}
		return nil
	})
}

func (t *tripStatistics) addVehicle(to map[string]tripSums, e element) {
	if kind, _, _ := strings.Cut(e.attr("vType"), "@"); t.bikes[kind] {
		to[bikeStatistics].add(e)
		to[vehicleStatistics][otherWay+"departDelay"] += timeOr(e.attr("departDelay"), 0)
	} else {
		to[vehicleStatistics].add(e)
	}
}

// rewrite leaves out the statistics of trips unless they are shown, as plain SUMO does if it records none.
func (t *tripStatistics) rewrite(w io.Writer, path string, shown bool) error {
	var text []byte
	err := walkTokens(path, func(piece token) error {
		e, _ := piece.element()
		sums, isOfTrips := t.sums[e.Name.Local]
		switch name := e.Name.Local; {
		case isOfTrips && (!shown || name == bikeStatistics && sums["count"] == 0):
			text = bytes.TrimRight(text, whiteSpace)
		case name == "persons":
			running, _ := e.number("running") // SUMO has taken off each person whose record it cut short.
			text = append(text, setAttr(piece.raw, "running", formatLike(running+t.travelling, "0"))...)
		case isOfTrips:
			text = append(text, t.restore(e, piece.raw)...)
		default:
			text = append(text, piece.raw...)
		}
		return nil
	})
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

func (t *tripStatistics) restore(e element, tag []byte) []byte {
	sums := t.sums[e.Name.Local]
	if carried := e.attr("aborted") != ""; carried && sums["count"] == 0 {
		return fmt.Appendf(nil, `<%s number="0"/>`, e.Name.Local)
	}
	sums.adoptWays(t.all[e.Name.Local], e)
	for _, a := range e.Attr {
		if value, known := sums.figure(a.Name.Local); known {
			tag = setAttr(tag, a.Name.Local, formatLike(value, a.Value))
		}
	}
	return tag
}

// formatLike writes a value as another is written: with as many decimals, or as a time of the form [d:]h:m:s.
func formatLike(value float64, other string) string {
	_, decimals, _ := strings.Cut(other, ".")
	if !strings.Contains(other, ":") {
		return strconv.FormatFloat(value, 'f', len(decimals), 64)
	}
	hundredths := int(math.Round(value * 100))
	seconds := hundredths / 100
	text := fmt.Sprintf("%02d:%02d:%02d", seconds/3600%24, seconds/60%60, seconds%60)
	if days := seconds / 86400; days > 0 {
		text = fmt.Sprintf("%d:%s", days, text)
	}
	if decimals != "" || hundredths%100 != 0 {
		text += fmt.Sprintf(".%02d", hundredths%100)
	}
	return text
}
