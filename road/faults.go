package road

import (
	"math"
	"slices"
)

const (
	// A stretch that is steeper by this much than the road around it is a fault in the data.
	faultGrade = 0.08
	// Noise that changes the grade by less than this is not mistaken for faults.
	quietGrade = faultGrade / 3
)

// removeFaults takes spikes and steps out of altitudes that lie a cell apart,
// in m. The window is in cells. Maps put tunnels on the mountain and bridges in
// the valley, and a linear filter would turn those into hills.
func removeFaults(altitudes []float64, cell float64, window int) []float64 {
	grades, reach := quietGrades(altitudes, cell, window)
	n := len(grades)
	// A median ignores what fills less than half of its span.
	span := 3*window | 1
	usual := runningMedian(grades, span)

	// A fault gets the usual grade. What that takes off the altitude adds up in excess.
	excess := make([]float64, n+1)
	measured := slices.Clone(grades)
	blur := reach + 1 // cells over which sampling and averaging have spread a fault's edges
	for i := range grades {
		excess[i+1] = excess[i]
		near := measured[max(i-blur, 0):min(i+blur+1, n)]
		if max(slices.Max(near), -slices.Min(near)) > math.Abs(usual[i])+faultGrade {
			excess[i+1] += (grades[i] - usual[i]) * cell
			grades[i] = usual[i]
		}
	}

	// A spike's excess comes back to where it was. A step's lasts, and is part
	// of the net climb, so it is given back over a long stretch.
	lasting := runningMedian(excess, span)
	changes := make([]float64, n+1) // of the grade that is given back
	for i := range grades {
		from, to := around(i, 2*span, n)
		grade := (lasting[i+1] - lasting[i]) / (float64(to-from) * cell)
		changes[from] += grade
		changes[to] -= grade
	}
	fixed := make([]float64, n+1)
	fixed[0] = altitudes[0] + lasting[0]
	var back float64
	for i, grade := range grades {
		back += changes[i]
		fixed[i+1] = fixed[i] + (grade+back)*cell
	}
	return fixed
}

// quietGrades returns the grade of each cell after averaging the altitudes just
// enough for faults to stand out from noise, and how many cells either way that
// took. The grades add up to the net climb.
func quietGrades(altitudes []float64, cell float64, window int) (grades []float64, reach int) {
	n := len(altitudes) - 1
	sums := make([]float64, n+2)
	for i, altitude := range altitudes {
		sums[i+1] = sums[i] + (altitude - altitudes[0])
	}
	mean := func(i int) float64 {
		r := min(reach, i, n-i) // the same either way, to keep a constant grade
		return (sums[i+r+1] - sums[i-r]) / float64(2*r+1)
	}
	grades = make([]float64, n)
	for reach = min(1, window); ; reach += 1 + reach/2 {
		var noise []float64
		for i := range grades {
			grades[i] = (mean(i+1) - mean(i)) / cell
			if before := i - 2*reach - 1; before >= 0 {
				noise = append(noise, math.Abs(grades[i]-grades[before]))
			}
		}
		slices.Sort(noise)
		if 4*reach >= window || len(noise) < window || noise[len(noise)*3/4] < quietGrade {
			return grades, reach
		}
	}
}

// runningMedian returns the median of the span of values [around] each one.
func runningMedian(values []float64, span int) []float64 {
	medians := make([]float64, len(values))
	var sorted []float64 // values[first:end]
	var first, end int
	for i := range values {
		from, to := around(i, span, len(values))
		for ; end < to; end++ {
			at, _ := slices.BinarySearch(sorted, values[end])
			sorted = slices.Insert(sorted, at, values[end])
		}
		for ; first < from; first++ {
			at, _ := slices.BinarySearch(sorted, values[first])
			sorted = slices.Delete(sorted, at, at+1)
		}
		medians[i] = (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
	}
	return medians
}

// around returns a span of n indexes that is centred on i. Near an end it moves
// inwards instead of shrinking, so that a fault there still fills less than half of it.
func around(i, span, n int) (from, to int) {
	from = max(min(i-span/2, n-span), 0)
	return from, min(from+span, n)
}
