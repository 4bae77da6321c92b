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

// trend is [cross] for one control, such as coasting, from each speed of a grid in turn. It extrapolates
// a first guess from the last two answers, so that one iteration is usually enough, in place of four.
type trend struct {
	speed, accel float64 // of the last answer
	slope        float64 // of the acceleration, over speed
}

func (t *trend) cross(speed, distance float64, accel func(mean float64) float64) float64 {
	// A correction below settled, in m/s, is the last. At cruising speeds it leaves a thousandth of it as error.
	const settled = 5e-5
	// apart, in m/s, is the least difference of two speeds that gives a reliable slope.
	const apart = 1e-3
	step := speed - t.speed
	next := speedAfter(speed, t.accel+t.slope*step, distance)
	for range 3 {
		previous, found := next, accel((speed+next)/2)
		next = speedAfter(speed, found, distance)
		if math.Abs(next-previous) < settled && next > crawl {
			rest := t.slope * (next - previous) / 2 // what one more round would add
			found += rest
			next += rest * distance / next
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
