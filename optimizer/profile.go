package optimizer

import (
	"math"
	"sort"
)

// Point is one point of a [Profile].
type Point struct {
	Position float64 // m along the road
	Speed    float64 // m/s
	Time     float64 // s since the first point
	Fuel     float64 // kg since the first point
	Accel    float64 // m/s², constant up to the next point; 0 at the last
	Coasting bool    // neither traction nor brakes up to the next point
}

// Profile is a planned drive, in order of position. It has at least two points.
type Profile []Point

// End returns the last point, which holds the time and fuel of the whole drive.
func (p Profile) End() Point { return p[len(p)-1] }

// At returns the state at a position. Before the profile that is its first
// point, and beyond it its last.
func (p Profile) At(position float64) Point {
	next := sort.Search(len(p), func(i int) bool { return p[i].Position > position })
	if next == 0 {
		return p[0]
	}
	at := p[next-1]
	if next == len(p) || position == at.Position {
		return at
	}
	distance := position - at.Position
	speed := speedAfter(at.Speed, at.Accel, distance)
	elapsed := travelTime(at.Speed, speed, distance)
	at.Fuel += (p[next].Fuel - at.Fuel) * elapsed / (p[next].Time - at.Time)
	at.Position, at.Speed, at.Time = position, speed, at.Time+elapsed
	return at
}

// speedAfter solves Eq. 19 for the next speed. A truck that would stop sooner stays stopped.
func speedAfter(speed, accel, distance float64) float64 {
	return math.Sqrt(max(speed*speed+2*accel*distance, 0))
}

// travelTime is Eq. 20 in a form that also holds at constant speed.
func travelTime(from, to, distance float64) float64 {
	return 2 * distance / (from + to)
}
