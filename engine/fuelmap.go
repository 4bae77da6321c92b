package engine

import (
	"math"
	"sort"
)

// speedLine is an engine at one speed. It has two or more points, in rising
// order from the drag torque to full load.
type speedLine struct {
	speed          float64
	torques, flows []float64
}

func (l speedLine) drag() float64     { return l.torques[0] }
func (l speedLine) fullLoad() float64 { return l.torques[len(l.torques)-1] }

// flow returns kg/s at a torque above drag. The last piece goes on beyond full load.
func (l speedLine) flow(aboveDrag float64) float64 {
	torque := l.drag() + aboveDrag
	i, share := bracket(l.torques, torque)
	return mix(l.flows[i], l.flows[i+1], share)
}

// bracket returns the interval of unevenly spaced points that holds x, and the share of it that lies below x.
// Beyond the ends the share leaves the range from 0 to 1, so that a caller extrapolates.
func bracket(points []float64, x float64) (i int, share float64) {
	i = sort.SearchFloat64s(points[1:len(points)-1], x)
	return i, (x - points[i]) / (points[i+1] - points[i])
}

// loadPoints puts a truck engine's points about 20 N·m apart.
const loadPoints = 128

// fuelMap is an engine given by a table. It counts torque from the drag torque,
// so that the fuel cut lies on the table's edge and stays sharp.
type fuelMap struct {
	fullLoad, drag curve
	loads          axis                  // N·m above drag
	fuel           [][loadPoints]float64 // kg/rad, at each speed of the curves
}

// newFuelMap resamples two or more lines, in rising order of speed, every 10 rpm.
func newFuelMap(lines []speedLine) *fuelMap {
	const spacing = 10 * RPM
	known := make([]float64, len(lines))
	widest := 0.0
	for i, line := range lines {
		known[i] = line.speed
		widest = max(widest, line.fullLoad()-line.drag())
	}
	slowest, fastest := known[0], known[len(known)-1]
	first := math.Floor(slowest / spacing)
	last := math.Ceil(fastest / spacing)
	speeds := newAxis(first*spacing, last*spacing, int(last-first)+1)

	m := &fuelMap{
		fullLoad: curve{axis: speeds},
		drag:     curve{axis: speeds},
		loads:    newAxis(0, widest, loadPoints),
		fuel:     make([][loadPoints]float64, speeds.points),
	}
	for i := range m.fuel {
		speed := clamp(speeds.at(i), slowest, fastest)
		k, share := bracket(known, speed)
		slower, faster := lines[k], lines[k+1]
		m.fullLoad.values = append(m.fullLoad.values, mix(slower.fullLoad(), faster.fullLoad(), share))
		m.drag.values = append(m.drag.values, mix(slower.drag(), faster.drag(), share))
		for j := range loadPoints {
			load := m.loads.at(j)
			m.fuel[i][j] = mix(slower.flow(load), faster.flow(load), share) / speed
		}
	}
	return m
}

func (m *fuelMap) Fuel(speed, torque float64) float64 {
	i, share := m.drag.axis.locate(speed)
	place := (torque - m.drag.in(i, share)) * m.loads.density
	if !(place > 0) {
		return 0
	}
	j := loadPoints - 2 // the last interval goes on beyond the table
	if place < loadPoints-2 {
		j = int(place)
	}
	slower, faster := &m.fuel[i], &m.fuel[i+1]
	return speed * mix(mix(slower[j], faster[j], share), mix(slower[j+1], faster[j+1], share), place-float64(j))
}

func (m *fuelMap) FullLoad(speed float64) float64 { return m.fullLoad.at(speed) }

func (m *fuelMap) Drag(speed float64) float64 { return m.drag.at(speed) }
