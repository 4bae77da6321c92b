package road

import (
	"fmt"
	"math"
	"strings"
)

// readTable reads a table of distances, a VECTO cycle or a FASTSim cycle.
func readTable(content string, vecto bool) (survey, error) {
	t, err := parseTable(content)
	if err != nil {
		return survey{}, err
	}
	s := survey{grades: t.grades}
	if s.samples, err = t.samples(); err != nil || len(s.samples) < 2 || s.length() == 0 {
		return s, err
	}
	distance, value, err := t.units(s, vecto || strings.HasPrefix(t.columns[0].heading, "<s>"))
	if err != nil {
		return survey{}, fmt.Errorf("line %d: %w", t.line, err)
	}
	for i := range s.samples {
		at := &s.samples[i]
		at.position *= float64(distance)
		at.value *= float64(value)
		if value == angle {
			at.value = math.Tan(max(-math.Pi/2, min(at.value, math.Pi/2)))
		}
	}
	return s, nil
}

// samples returns the rows in the file's own units.
func (t table) samples() ([]sample, error) {
	columns := t.columns
	mark, err := t.decimalMark()
	if err != nil {
		return nil, err
	}
	var samples []sample
	now, before := make([]float64, len(columns)), make([]float64, len(columns))
	for i, r := range t.rows {
		for j, c := range columns {
			value, ok := parseNumber(r.cell(c), mark)
			if !ok || math.IsNaN(value) && j < len(columns)-1 {
				return nil, fmt.Errorf("line %d: %q under %q is no number such as 12%c5; correct it, or start the line with # to skip it", r.line, r.cell(c), c.heading, mark)
			}
			now[j] = value
		}
		at := sample{r.line, now[0], now[len(now)-1]}
		switch {
		case i > 0 && now[0] < before[0]:
			return nil, fmt.Errorf("line %d: %q falls from %g to %g; count it from the start, and put the rows in driving order", r.line, columns[0].heading, before[0], now[0])
		case t.isCycle() && now[1] < 0:
			return nil, fmt.Errorf("line %d: the speed is %g; a cycle must not drive backwards", r.line, now[1])
		case t.isCycle() && i > 0:
			at.position = samples[i-1].position + (now[0]-before[0])*(now[1]+before[1])/2
		}
		samples = append(samples, at)
		now, before = before, now
	}
	return samples, nil
}

// units returns those of the positions and the values. Where a heading has
// none, the format or the values must leave no doubt.
func (t table) units(s survey, vecto bool) (distance, value unit, err error) {
	distance, value = t.columns[0].unit, t.value().unit
	switch {
	case value != 0:
	case !t.grades && (distance == mile || distance == foot):
		return 0, 0, fmt.Errorf("%q may be in metres or in feet; name the column altitude_m or altitude_ft", t.value().heading)
	case !t.grades:
		value = metre
	case vecto:
		value = percent
	case t.isCycle():
		value = ratio
	case s.onlyFitsPercent():
		value = percent
	default:
		return 0, 0, fmt.Errorf("%q may be in %% or rise over run; name the column grade_pct or grade_ratio", t.value().heading)
	}
	switch {
	case distance != 0:
	case value == foot:
		return 0, 0, fmt.Errorf("%q may be in feet or in miles; name the column distance_ft, distance_mi or distance_m", t.columns[0].heading)
	case vecto || s.onlyFitsMetres():
		distance = metre
	case s.onlyFitsKilometres():
		distance = kilometre
	default:
		return 0, 0, fmt.Errorf("%q may be in m or in km; name the column distance_m or distance_km", t.columns[0].heading)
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
