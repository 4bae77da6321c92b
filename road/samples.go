package road

import (
	"fmt"
	"math"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/table"
)

// readTable reads a table of distances, a VECTO cycle or a FASTSim cycle.
func readTable(content string, vecto bool) (survey, error) {
	t, err := tableFormat.Read(content)
	if err != nil {
		return survey{}, err
	}
	if t.Doubt != nil {
		return survey{}, t.Doubt
	}
	first, last := t.Columns[0], t.Columns[len(t.Columns)-1]
	s := survey{grades: last.Quantity == slopes}
	s.samples, err = samplesOf(t)
	if err != nil || len(s.samples) < 2 || s.length() == 0 {
		return s, err
	}
	distance, value, err := s.units(first, last, vecto || strings.HasPrefix(first.Heading, "<s>"))
	if err != nil {
		return survey{}, fmt.Errorf("line %d: %w", t.Line, err)
	}
	for i := range s.samples {
		at := &s.samples[i]
		at.position *= distance
		at.value *= value
		if value == degree {
			at.value = math.Tan(max(-math.Pi/2, min(at.value, math.Pi/2)))
		}
	}
	return s, nil
}

// samplesOf returns the rows in the file's own units.
func samplesOf(t *table.Table) ([]sample, error) {
	cycle := t.Columns[0].Quantity == cycleTimes
	samples := make([]sample, len(t.Rows))
	for i, r := range t.Rows {
		now, before := r.Values, t.Rows[max(i-1, 0)].Values
		samples[i] = sample{r.Line, now[0], now[len(now)-1]}
		switch {
		case now[0] < before[0]:
			return nil, fmt.Errorf("line %d: %q falls from %g to %g; "+
				"count it from the start, and put the rows in driving order", r.Line, t.Columns[0].Heading, before[0], now[0])
		case cycle && now[1] < 0:
			return nil, fmt.Errorf("line %d: the speed is %g; a cycle must not drive backwards", r.Line, now[1])
		case cycle && i > 0:
			samples[i].position = samples[i-1].position + (now[0]-before[0])*(now[1]+before[1])/2
		}
	}
	return samples, nil
}

// units returns the units of the positions and of the values, by their size in SI. If a heading names no unit,
// the file's format or its numbers must allow only one.
func (s survey) units(positions, values table.Column, vecto bool) (distance, value float64, err error) {
	distance, value = positions.Unit, values.Unit
	switch {
	case value != 0:
	case !s.grades && (distance == mile || distance == foot):
		return 0, 0, fmt.Errorf("%q may be in metres or in feet; name the column altitude_m or altitude_ft", values.Heading)
	case !s.grades:
		value = metre
	case vecto:
		value = percent
	case positions.Quantity == cycleTimes:
		value = ratio
	case s.onlyFitsPercent():
		value = percent
	default:
		return 0, 0, fmt.Errorf("%q may be in %% or rise over run; name the column grade_pct or grade_ratio", values.Heading)
	}
	switch {
	case distance != 0:
	case value == foot:
		return 0, 0, fmt.Errorf("%q may be in feet or in miles; name the column distance_ft, distance_mi or distance_m",
			positions.Heading)
	case vecto || s.onlyFitsMetres():
		distance = metre
	case s.onlyFitsKilometres():
		distance = kilometre
	default:
		return 0, 0, fmt.Errorf("%q may be in m or in km; name the column distance_m or distance_km", positions.Heading)
	}
	return distance, value, nil
}

// onlyFitsPercent reports whether more than a few outliers would be too steep
// as ratios. On a level road the unit does not matter.
func (s survey) onlyFitsPercent() bool {
	var sloped, steep int
	for _, at := range s.samples {
		if math.Abs(at.value) > 0 {
			sloped++
		}
		if math.Abs(at.value) > maxGrade {
			steep++
		}
	}
	return 10*steep >= sloped
}

// onlyFitsMetres reports whether, in km, the road would cross a continent, or
// be very long and have rows too far apart to show a hill.
func (s survey) onlyFitsMetres() bool {
	return s.length() >= 5000 || s.length() >= 1000 && s.length()/float64(len(s.samples)-1) >= 10
}

// onlyFitsKilometres reports whether, in m, the road would be too steep.
func (s survey) onlyFitsKilometres() bool {
	if s.grades {
		return false
	}
	p, err := s.rawProfile()
	return err == nil && p.mostlyTooSteep()
}
