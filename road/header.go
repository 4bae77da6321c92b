package road

import (
	"fmt"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/table"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// The units of columns, by their size in SI.
const (
	metre     = 1.0
	kilometre = units.KM
	foot      = 0.3048
	mile      = 1609.344
	ratio     = 1.0
	percent   = units.Percent
	degree    = math.Pi / 180 // of a slope, whose tangent is the grade
)

var (
	lengthUnits = map[string]float64{
		"m": metre, "meter": metre, "meters": metre, "metre": metre, "metres": metre, "masl": metre,
		"km": kilometre, "kilometer": kilometre, "kilometers": kilometre, "kilometre": kilometre, "kilometres": kilometre,
		"ft": foot, "foot": foot, "feet": foot, "mi": mile, "mile": mile, "miles": mile,
	}
	distances = &table.Quantity{
		Names: []string{
			"distance", "dist", "s", "position", "pos", "chainage", "station", "cumulativedistance", "totaldistance",
		},
		Units: lengthUnits,
		Words: map[string]float64{"km": kilometre},
	}
	elevations = &table.Quantity{
		Names: []string{"altitude", "alt", "elevation", "elev", "ele", "height", "h", "z"},
		Units: lengthUnits,
	}
	slopes = &table.Quantity{
		Names: []string{"grade", "gradient", "grad", "slope", "incline", "inclination", "roadgrade"},
		Units: map[string]float64{
			"%": percent, "pct": percent, "perc": percent, "percent": percent, "percentage": percent,
			"ratio": ratio, "fraction": ratio, "frac": ratio, "mm": ratio, // m/m
			"‰": percent / 10, "permille": percent / 10,
			"°": degree, "deg": degree, "degree": degree, "degrees": degree,
			"º": degree, // the ordinal indicator, which is often typed for the degree sign
		},
		Words: map[string]float64{"cycgrade": ratio},
	}
	// The names in FASTSim's cycles, old and new.
	cycleTimes = &table.Quantity{
		Units: map[string]float64{"s": 1},
		Words: map[string]float64{"cycsecs": 1, "times": 1, "timeseconds": 1},
	}
	cycleSpeeds = &table.Quantity{
		Units: map[string]float64{"ms": 1, "mps": 1},
		Words: map[string]float64{"cycmps": 1, "mps": 1, "speedmps": 1, "speedmeterspersecond": 1},
	}
)

var tableFormat = table.Format{
	Choose:  chooseColumns,
	Wanted:  "a distance and an altitude or a grade",
	Example: "distance_m,altitude_m or distance_km,grade_pct",
}

// chooseColumns returns the distance, or a cycle's time and speed, and then the altitude or else the grade.
func chooseColumns(headings []string) ([]table.Column, error) {
	needed := [][]table.Column{distances.Columns(headings)}
	if needed[0] == nil {
		needed = [][]table.Column{cycleTimes.Columns(headings), cycleSpeeds.Columns(headings)}
	}
	values := elevations.Columns(headings)
	if values == nil {
		values = slopes.Columns(headings)
	}
	needed = append(needed, values)
	if slices.ContainsFunc(needed, func(found []table.Column) bool { return found == nil }) {
		return nil, nil
	}
	var chosen []table.Column
	for _, found := range needed {
		first := found[0]
		for _, other := range found[1:] {
			// In two units they are taken for one column, converted.
			if first.Unit == 0 || other.Unit == 0 || first.Unit == other.Unit {
				return nil, fmt.Errorf("the columns %q and %q hold the same quantity; remove or rename one",
					first.Heading, other.Heading)
			}
		}
		chosen = append(chosen, first)
	}
	chosen[len(chosen)-1].Optional = true
	return chosen, nil
}
