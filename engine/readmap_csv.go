package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/table"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// mapQuantity is a column that a fuel map needs.
type mapQuantity struct {
	*table.Quantity
	label, example string
	vectoUnit      float64
}

var mapQuantities = [...]mapQuantity{
	{
		quantity(map[string]float64{"rpm": RPM, "1min": RPM, "min1": RPM, "min¹": RPM, "rads": 1},
			"enginespeed", "speed", "engine", "n"),
		"engine speed", `"engine speed [rpm]", or in 1/min or rad/s`, RPM,
	},
	{
		quantity(map[string]float64{"nm": 1, "knm": 1000}, "enginetorque", "torque", "tq", "t", "m"),
		"torque", `"torque [Nm]", or in kNm`, 1,
	},
	{
		quantity(map[string]float64{"gh": units.Gram / units.Hour, "gs": units.Gram, "kgh": 1 / units.Hour, "kgs": 1},
			"fuelconsumption", "fuelflow", "fuelrate", "fuel", "fc"),
		"fuel", `"fuel consumption [g/h]", or in g/s, kg/h or kg/s`, units.Gram / units.Hour,
	},
}

// quantity returns a quantity whose column may be headed by one of its names, or by a unit alone.
func quantity(sizes map[string]float64, names ...string) *table.Quantity {
	return &table.Quantity{Names: names, Units: sizes, Words: sizes}
}

var mapFormat = table.Format{
	Choose:  chooseMapColumns,
	Wanted:  "engine speed, torque and fuel",
	Example: `"engine speed [rpm],torque [Nm],fuel consumption [g/h]"`,
}

// chooseMapColumns takes a line for the header if it names at least two of the three quantities.
func chooseMapColumns(headings []string) (chosen []table.Column, err error) {
	for _, q := range mapQuantities {
		found := q.Columns(headings)
		// Beside a column with a unit, a bare n or t is a count or a time.
		withUnit := slices.DeleteFunc(slices.Clone(found), func(c table.Column) bool { return c.Unit == 0 })
		if len(withUnit) > 0 {
			found = withUnit
		}
		if len(found) == 0 {
			err = fmt.Errorf("none of %q is the %s in a known unit; head its column %s", headings, q.label, q.example)
			continue
		}
		chosen = append(chosen, found[0])
		if len(found) > 1 {
			err = fmt.Errorf("both %q and %q give the %s; remove one", found[0].Heading, found[1].Heading, q.label)
		}
	}
	if len(chosen) < 2 {
		return nil, nil
	}
	return chosen, err
}

// parsePoints lets only VECTO leave out units: in its own files, or in headings such as <n>.
// A doubt about thousands is left to [checkPlausible], as no engine is a thousand times off.
func parsePoints(content string, vecto bool) ([]mapPoint, error) {
	t, err := mapFormat.Read(content)
	if err != nil {
		return nil, err
	}
	var unit [len(mapQuantities)]float64
	for i, c := range t.Columns {
		switch q := mapQuantities[i]; {
		case c.Unit != 0:
			unit[i] = c.Unit
		case vecto || strings.HasPrefix(c.Heading, "<"):
			unit[i] = q.vectoUnit
		default:
			return nil, fmt.Errorf("line %d: %q has no unit; head the column %s", t.Line, c.Heading, q.example)
		}
	}
	points := make([]mapPoint, len(t.Rows))
	for i, r := range t.Rows {
		points[i] = mapPoint{
			speed:  r.Values[0] * unit[0],
			torque: r.Values[1] * unit[1],
			flow:   r.Values[2] * unit[2],
			line:   r.Line,
		}
	}
	return points, nil
}
