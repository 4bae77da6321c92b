package engine

import (
	"math"
	"slices"
)

// withoutPadding removes what VECTO adds around a measured map, so that its own
// interpolation never leaves it:
//
//   - copies of the first and the last speed, 100 rpm further out;
//   - at each speed, a row above full load by a tenth of the highest torque;
//   - at each speed, a second row without fuel, 100 N·m below drag.
//
// It goes by the first two, which no measured map has. Some maps have only the
// third, and [newSpeedLine] skips that.
func withoutPadding(groups []speedGroup) []speedGroup {
	if len(groups) < 3 || !groups[0].copies(groups[1]) || !paddedAbove(groups) {
		return groups
	}
	if last := len(groups) - 1; groups[last].copies(groups[last-1]) {
		groups = groups[:last]
	}
	groups = groups[1:]
	paddedBelow := slices.ContainsFunc(groups, func(g speedGroup) bool { return g.countWithoutFuel() > 1 })
	for i, g := range groups {
		points := g.points[:len(g.points)-1]
		// A lone row may be the padding, as in VECTO's generic 325 kW map, so drag is left to follow from the fuel.
		if paddedBelow && g.countWithoutFuel() == 1 && len(points) > 2 {
			points = points[1:]
		}
		groups[i].points = points
	}
	return groups
}

// countWithoutFuel returns how many of the lowest points take no fuel.
func (g speedGroup) countWithoutFuel() (count int) {
	for count < len(g.points) && g.points[count].flow == 0 {
		count++
	}
	return count
}

func (g speedGroup) copies(other speedGroup) bool {
	return slices.EqualFunc(g.points[g.countWithoutFuel():], other.points[other.countWithoutFuel():], sameLoad)
}

func paddedAbove(groups []speedGroup) bool {
	const rounding = 1.0 // N·m
	var highest float64
	for _, g := range groups {
		if len(g.points) < 3 {
			return false
		}
		highest = max(highest, g.points[len(g.points)-2].torque)
	}
	return !slices.ContainsFunc(groups, func(g speedGroup) bool {
		top := g.points[len(g.points)-2:]
		return math.Abs(top[1].torque-top[0].torque-highest/10) > rounding
	})
}
