package road

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/units"
)

// A unit is its size in SI. Zero stands for none.
type unit float64

const (
	degree = math.Pi / 180 // rad

	metre     unit = 1
	kilometre unit = units.KM
	foot      unit = 0.3048
	mile      unit = 1609.344
	ratio     unit = 1
	percent   unit = units.Percent
	angle     unit = degree // of a slope, whose tangent is the grade
)

// A quantity is what a column can hold. A heading is one of its names and then
// one of its units, or one of the whole words.
type quantity struct {
	names        []string
	units, words map[string]unit
}

var (
	lengthUnits = map[string]unit{
		"": 0, "m": metre, "meter": metre, "meters": metre, "metre": metre, "metres": metre, "masl": metre,
		"km": kilometre, "kilometers": kilometre, "kilometres": kilometre,
		"ft": foot, "feet": foot, "mi": mile, "mile": mile, "miles": mile,
	}
	distances = quantity{
		names: []string{"distance", "dist", "s", "position", "pos", "chainage", "station", "cumulativedistance", "totaldistance"},
		units: lengthUnits,
		words: map[string]unit{"km": kilometre},
	}
	elevations = quantity{
		names: []string{"altitude", "alt", "elevation", "elev", "ele", "height", "h", "z"},
		units: lengthUnits,
	}
	slopes = quantity{
		names: []string{"grade", "gradient", "grad", "slope", "incline", "inclination", "roadgrade"},
		units: map[string]unit{
			"": 0, "%": percent, "pct": percent, "perc": percent, "percent": percent, "percentage": percent,
			"ratio": ratio, "fraction": ratio, "frac": ratio, "mm": ratio, // m/m
			"‰": percent / 10, "permille": percent / 10, "°": angle, "deg": angle, "degrees": angle,
		},
		words: map[string]unit{"cycgrade": ratio},
	}
	// The names in FASTSim's cycles, old and new.
	cycleTimes  = quantity{units: map[string]unit{"s": 1}, words: map[string]unit{"cycsecs": 1, "times": 1, "timeseconds": 1}}
	cycleSpeeds = quantity{units: map[string]unit{"ms": 1, "mps": 1}, words: map[string]unit{"cycmps": 1, "mps": 1, "speedmps": 1, "speedmeterspersecond": 1}}
)

var punctuation = regexp.MustCompile(`[^\pL\pN%‰°]+`)

func plain(words string) string { return punctuation.ReplaceAllString(strings.ToLower(words), "") }

// unitOf reads a heading such as "distance_km", "Distance (km)" or "distance in km".
func (q quantity) unitOf(heading string) (unit, bool) {
	word := plain(heading)
	for _, name := range q.names {
		if rest, named := strings.CutPrefix(word, name); named && rest != "in" {
			if u, known := q.units[strings.TrimPrefix(rest, "in")]; known {
				return u, true
			}
		}
	}
	u, known := q.words[word]
	return u, known
}

type column struct {
	index   int
	heading string
	unit    unit
	units   map[string]unit // that its cells may name
}

func (q quantity) columns(headings []string) []column {
	var found []column
	for i, heading := range headings {
		if u, ok := q.unitOf(heading); ok {
			found = append(found, column{i, heading, u, q.units})
		}
	}
	return found
}

// A header names the columns that describe the road.
type header struct {
	columns []column // the distance, or a cycle's time and speed; and then the value
	grades  bool     // whether the value is a grade rather than an altitude
}

func (h header) isCycle() bool { return len(h.columns) == 3 }
func (h header) value() column { return h.columns[len(h.columns)-1] }

// parseHeader returns nil if the headings do not describe a road.
func parseHeader(headings []string) (*header, error) {
	needed := [][]column{distances.columns(headings)}
	if needed[0] == nil {
		needed = [][]column{cycleTimes.columns(headings), cycleSpeeds.columns(headings)}
	}
	values := elevations.columns(headings)
	grades := values == nil
	if grades {
		values = slopes.columns(headings)
	}
	needed = append(needed, values)
	if slices.ContainsFunc(needed, func(found []column) bool { return found == nil }) {
		return nil, nil
	}
	var chosen []column
	for _, found := range needed {
		first := found[0]
		for _, other := range found[1:] {
			// In two units they are taken for one column, converted.
			if first.unit == 0 || other.unit == 0 || first.unit == other.unit {
				return nil, fmt.Errorf("the columns %q and %q hold the same quantity; remove or rename one", first.heading, other.heading)
			}
		}
		chosen = append(chosen, first)
	}
	return &header{chosen, grades}, nil
}
