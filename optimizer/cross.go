package optimizer

import "math"

// cross returns the speed after a distance, under an acceleration that depends
// on speed. Like the fuel account it uses the mean speed, so that coasting is
// charged no traction.
func cross(speed, distance float64, accel func(mean float64) float64) float64 {
	next := speed
	for range 20 {
		previous := next
		next = speedAfter(speed, accel((speed+next)/2), distance)
		if math.Abs(next-previous) < 1e-7 {
			break
		}
	}
	return next
}

// clearMargin, in m/s², is a spare acceleration far beyond the error of [cross].
const clearMargin = 1e-6

// spareAccel returns by how much an acceleration exceeds that from one speed to another.
func spareAccel(from, to, distance float64, accel func(mean float64) float64) float64 {
	return accel((from+to)/2) - (to*to-from*from)/(2*distance)
}

// trend is [cross] for one control from speed after speed of a grid. The last two
// answers foretell the next so well that one round mostly does, in place of four.
type trend struct {
	speed, accel float64 // of the last answer
	slope        float64 // of the acceleration, over speed
}

func (t *trend) cross(speed, distance float64, accel func(mean float64) float64) float64 {
	// In m/s. At cruising speeds the error is below a thousandth of the last correction.
	const settled, apart = 5e-5, 1e-3
	step := speed - t.speed
	next := speedAfter(speed, t.accel+t.slope*step, distance)
	for range 3 {
		previous, found := next, accel((speed+next)/2)
		if next = speedAfter(speed, found, distance); math.Abs(next-previous) < settled && next > crawl {
			rest := t.slope * (next - previous) / 2 // what one more round would add
			found, next = found+rest, next+rest*distance/next
			if step > apart {
				t.slope = (found - t.accel) / step
			}
			t.speed, t.accel = speed, found
			return next
		}
	}
	next = cross(speed, distance, accel)
	*t = trend{speed: speed, accel: accel((speed + next) / 2)}
	return next
}
