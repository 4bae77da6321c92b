package spec

import "strconv"

// conversion ties a value as users type it to its SI twin.
type conversion struct {
	typed, si *float64
	unit      float64
}

func toSI(conversions []conversion) {
	for _, c := range conversions {
		*c.si = *c.typed * c.unit
	}
}

func fromSI(conversions []conversion) {
	for _, c := range conversions {
		// Twelve digits keep the division's rounding out of study.yaml.
		*c.typed, _ = strconv.ParseFloat(strconv.FormatFloat(*c.si/c.unit, 'g', 12, 64), 64)
	}
}
