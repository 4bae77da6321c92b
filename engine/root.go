package engine

// root returns where a falling function crosses zero between low and high, to a
// part in a million, or the end beyond which it does. It is the Illinois variant
// of false position, which keeps its bracket and so is safe at kinks.
func root(f func(float64) float64, low, high float64) float64 {
	above := f(low)
	if above <= 0 {
		return low
	}
	below := f(high)
	if below >= 0 {
		return high
	}
	var x, last float64
	for range 100 {
		x = mix(low, high, above/(above-below))
		y := f(x)
		if y > 0 {
			low, above = x, y
			if last > 0 {
				below /= 2
			}
		} else {
			high, below = x, y
			if last < 0 {
				above /= 2
			}
		}
		if y == 0 || high-low <= 1e-6*high {
			break
		}
		last = y
	}
	return x
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }
