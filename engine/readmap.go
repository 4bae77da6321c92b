package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// ReadMap reads a fuel map: a CSV or VECTO .vmap file with columns of engine speed,
// torque and fuel flow, whose header gives their units. Rows may come in any order.
// Speeds less than 20 rpm apart count as one.
//
// At each speed, full load is the highest torque. Drag is the highest torque
// without fuel or, lacking one, where the two lowest points lead to none. The rows
// with which VECTO pads a measured map are left out. A file over 16 MiB is refused.
func ReadMap(path string) (Engine, error) {
	content, _, err := text.ReadAtMost(path, maxMapSize) // a guessed encoding cannot change a number
	if err != nil {
		return nil, text.InFile(path, err)
	}
	lines, err := parseSpeedLines(string(content), strings.EqualFold(filepath.Ext(path), ".vmap"))
	if err != nil {
		return nil, text.InFile(path, err)
	}
	return newFuelMap(lines), nil
}

const (
	maxMapSize     = 16 * text.MiB
	maxTorque      = 1e6 // N·m, either way; far beyond any vehicle's engine
	speedTolerance = 19.99 * RPM
)

// mapPoint is a row of a fuel map, in SI.
type mapPoint struct {
	speed, torque, flow float64
	line                int // of the file
}

func (p mapPoint) efficiency() float64 { return p.speed * p.torque / (p.flow * heatingValue) }

func (p mapPoint) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d (%.6g rpm, %.6g Nm, %.6g g/h): %s",
		p.line, p.speed/RPM, p.torque, p.flow*units.Hour/units.Gram, fmt.Sprintf(format, args...))
}

func parseSpeedLines(content string, vecto bool) ([]speedLine, error) {
	points, err := parsePoints(content, vecto)
	if err != nil {
		return nil, err
	}
	if err := checkPlausible(points); err != nil {
		return nil, err
	}
	var lines []speedLine
	for _, group := range withoutPadding(groupBySpeed(points)) {
		line, err := newSpeedLine(group)
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	if len(lines) < 2 {
		return nil, errors.New("it has only one engine speed; give at least 2, from idle to rated speed")
	}
	return lines, nil
}

// checkPlausible catches wrong units, swapped columns and misread thousands.
func checkPlausible(points []mapPoint) error {
	const fix = "check the units in the header, and write numbers without thousands separators"
	strongest := 0.0
	for _, p := range points {
		strongest = max(strongest, p.torque)
	}
	if strongest == 0 {
		return errors.New("it has no row with a positive torque; give the points up to full load")
	}
	for _, p := range points {
		switch {
		case p.speed < 200*RPM || p.speed > 10000*RPM:
			return p.errorf("the speed is not between 200 and 10000 rpm; %s", fix)
		case math.Abs(p.torque) > maxTorque:
			return p.errorf("no vehicle's engine has such a torque; %s", fix)
		case p.flow < 0:
			return p.errorf("the fuel is negative; write 0 at the drag torque")
		case p.flow == 0 && p.torque >= 0:
			return p.errorf("only a negative torque can take no fuel; give the fuel or remove the row")
		case p.efficiency() > 0.6:
			return p.errorf("an efficiency of %.0f %% is above 60 %%; %s", p.efficiency()/units.Percent, fix)
		case p.torque >= strongest/2 && p.efficiency() < 0.15:
			return p.errorf("an efficiency of %.2g %% at high load is below 15 %%; %s", p.efficiency()/units.Percent, fix)
		}
	}
	return nil
}

// speedGroup holds the points of about one speed, by rising torque.
type speedGroup struct {
	speed  float64
	points []mapPoint
}

// groupBySpeed reorders the points, and drops those that are repeated.
func groupBySpeed(points []mapPoint) (groups []speedGroup) {
	slices.SortStableFunc(points, func(a, b mapPoint) int { return cmp.Compare(a.speed, b.speed) })
	for len(points) > 0 {
		n := 1
		for n < len(points) && points[n].speed < points[0].speed+speedTolerance {
			n++
		}
		g := speedGroup{points[n/2].speed, points[:n]}
		slices.SortStableFunc(g.points, func(a, b mapPoint) int { return cmp.Compare(a.torque, b.torque) })
		g.points = slices.CompactFunc(g.points, sameLoad)
		groups = append(groups, g)
		points = points[n:]
	}
	return groups
}

func sameLoad(a, b mapPoint) bool { return a.torque == b.torque && a.flow == b.flow }

func newSpeedLine(g speedGroup) (speedLine, error) {
	line := speedLine{speed: g.speed}
	points := g.points
	for len(points) > 1 && points[0].flow == 0 && points[1].flow == 0 {
		points = points[1:] // VECTO pads its maps below the drag torque
	}
	if len(points) < 2 {
		return line, points[0].errorf("this speed needs at least 2 torques, one of them with fuel; add rows or remove it")
	}
	for i, p := range points {
		flow := p.flow * line.speed / p.speed
		switch {
		case i == 0:
		case p.torque == points[i-1].torque:
			return line, p.errorf("line %d gives other fuel for this torque, less than 20 rpm away; keep one of them",
				points[i-1].line)
		case flow <= line.flows[i-1]:
			return line, p.errorf("it takes no more fuel than the lower torque of line %d; correct or remove one of them",
				points[i-1].line)
		}
		line.torques = append(line.torques, p.torque)
		line.flows = append(line.flows, flow)
	}
	if line.flows[0] > 0 {
		drag := mix(line.torques[0], line.torques[1], line.flows[0]/(line.flows[0]-line.flows[1]))
		if drag >= 0 {
			return line, points[0].errorf("the lowest torques at this speed lead to no fuel at idle; add a row for 0 Nm")
		}
		line.torques = slices.Insert(line.torques, 0, drag)
		line.flows = slices.Insert(line.flows, 0, 0)
	}
	return line, nil
}
