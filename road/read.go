package road

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// Beyond these, a file has a wrong unit or a placeholder for missing values.
const (
	maxGrade    = 0.30
	maxAltitude = 9000.0           // m, either way
	maxLength   = 20000 * units.KM // m
)

// maxFileSize holds several days of a GPX track with a point each second.
const maxFileSize = 128 * text.MiB

// ReadProfile reads a table of distance with altitude or grade, a GPX track or
// route, a VECTO cycle (.vdri) or a FASTSim cycle. Altitudes are smoothed with
// a window in m, as by [Profile.Smooth]. Grades are taken as given, each up to
// the next row. A road steeper than 30 % is refused, and so is a file over 128 MiB.
func ReadProfile(path string, smoothing float64) (*Profile, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if slices.Contains([]string{".xlsx", ".xls", ".ods", ".fit", ".tcx", ".kml", ".kmz", ".gz", ".zip"}, extension) {
		return nil, fmt.Errorf("%s: %s files are not read; save the profile as CSV or GPX", path, extension)
	}
	content, _, err := text.ReadAtMost(path, maxFileSize) // a guessed encoding cannot change a number
	if err != nil {
		return nil, text.InFile(path, err)
	}
	p, err := parseProfile(content, extension, smoothing)
	return p, text.InFile(path, err)
}

func parseProfile(content []byte, extension string, smoothing float64) (_ *Profile, err error) {
	var s survey
	if extension == ".gpx" || bytes.Contains(content, []byte("<gpx")) {
		s, err = readGPX(content)
	} else {
		s, err = readTable(string(content), extension == ".vdri")
	}
	if err != nil {
		return nil, err
	}
	if len(s.samples) < 2 || s.length() == 0 {
		return nil, errors.New("the road has no length; it needs two or more points at different distances")
	}
	if !(s.length() <= maxLength) {
		return nil, fmt.Errorf("line %d: the road is %.6g km long; check the unit of distance",
			s.samples[len(s.samples)-1].line, s.length()/units.KM)
	}
	if s.grades {
		return s.fromGrades()
	}
	return s.fromAltitudes(smoothing)
}

// A survey is what a file says about a road.
type survey struct {
	samples []sample // in driving order
	grades  bool     // whether the values are grades rather than altitudes
}

type sample struct {
	line     int
	position float64
	value    float64 // NaN if it is missing
}

func (s survey) length() float64 { return s.samples[len(s.samples)-1].position - s.samples[0].position }

func (s survey) fromGrades() (*Profile, error) {
	heights := []Height{{s.samples[0].position, 0}}
	before := math.NaN()
	for i, next := range s.samples[1:] {
		at := s.samples[i]
		switch {
		case next.position == at.position:
			continue
		case math.IsNaN(at.value):
			return nil, fmt.Errorf("line %d: the grade is missing; only the last row may go without", at.line)
		case math.Abs(at.value) > maxGrade:
			return nil, fmt.Errorf("line %d: a grade of %.4g %% is steeper than %g %%; check the value and its unit: "+
				"grade_pct is in %%, grade_ratio is rise over run",
				at.line, at.value/units.Percent, maxGrade/units.Percent)
		case at.value == before:
			heights = heights[:len(heights)-1] // the same grade continues, so the point between is not needed
		}
		start := heights[len(heights)-1]
		heights = append(heights, Height{next.position, start.Altitude + at.value*(next.position-start.Position)})
		before = at.value
	}
	return NewProfile(heights)
}

func (s survey) fromAltitudes(smoothing float64) (*Profile, error) {
	for _, at := range s.samples {
		if math.Abs(at.value) > maxAltitude {
			return nil, fmt.Errorf("line %d: no road lies at an altitude of %g m; "+
				"check the unit, and leave unknown altitudes empty", at.line, at.value)
		}
	}
	raw, err := s.rawProfile()
	if err != nil {
		return nil, err
	}
	// Checked first, as smoothing would flatten such a road and hide the mistake.
	if raw.mostlyTooSteep() {
		return nil, fmt.Errorf("lines %d to %d: most of the road, %.4g m long, is steeper than %g %%; "+
			"if the distances are in km, name their column distance_km",
			s.samples[0].line, s.samples[len(s.samples)-1].line, raw.Length(), maxGrade/units.Percent)
	}
	p := raw.Smooth(smoothing)
	for i := 1; i < len(p.heights); i++ {
		grade := p.gradeBefore(i)
		if math.Abs(grade) <= maxGrade+1e-9 {
			continue
		}
		end := s.samples[0].position + (p.heights[i-1].Position+p.heights[i].Position)/2
		row := sort.Search(len(s.samples)-1, func(j int) bool { return s.samples[j].position >= end })
		return nil, fmt.Errorf("line %d: a grade of %.0f %% is steeper than %g %%, as at a tunnel, "+
			"a bridge or a GPS error; correct the altitudes there, or smooth over more than %g m",
			s.samples[row].line, grade/units.Percent, maxGrade/units.Percent, smoothing)
	}
	return p, nil
}

// rawProfile joins the known altitudes. Before the first and after the last the
// road is level, so that it keeps its length.
func (s survey) rawProfile() (*Profile, error) {
	var heights []Height
	for _, at := range s.samples {
		if !math.IsNaN(at.value) {
			heights = append(heights, Height{at.position, at.value})
		}
	}
	if len(heights) < 2 {
		return nil, errors.New("fewer than two points have an altitude; export the road with its elevation")
	}
	// A repeated position is a jump. Many of them come from rounded distances, and their climb is real.
	distinct := slices.CompactFunc(slices.Clone(heights), func(a, b Height) bool { return a.Position == b.Position })
	if repeats := len(heights) - len(distinct); repeats > 2+len(heights)/50 {
		heights = distinct
	}
	first := Height{s.samples[0].position, heights[0].Altitude}
	last := Height{s.samples[len(s.samples)-1].position, heights[len(heights)-1].Altitude}
	return NewProfile(slices.Concat([]Height{first}, heights, []Height{last}))
}

// mostlyTooSteep reports whether so much of the road is too steep that a unit must be wrong, and not single points.
func (p *Profile) mostlyTooSteep() bool {
	const pieces = 50
	piece := p.Length() / pieces
	steep := 0
	var climb float64
	for i := range pieces {
		grade := math.Abs(p.MeanGrade(float64(i)*piece, float64(i+1)*piece))
		climb += grade
		if grade > maxGrade+1e-9 {
			steep++
		}
	}
	// The second case is a level road with a few hills that are cliffs.
	return steep > pieces/2 || climb/pieces > 2*maxGrade
}
