package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// outlierLevel is the share of normal samples in which [Outliers] is meant to find one.
	outlierLevel = 0.01
	// maxCriticalRatio binds only for three values. Their test would need a ratio of 191, and find next to nothing.
	maxCriticalRatio = 20
)

// Outliers returns the indices of the values that stand far from the others, the farthest first. Each is
// at least minGap from the mean of the others. Fewer than three values have none.
//
// It is Grubbs's test, repeated as in Rosner's generalised ESD test so that two outliers cannot hide each other.
// It looks for one in up to 7 values, for two in up to 11, and for three in more.
func Outliers(values []float64, minGap float64) []int {
	if len(values) < 3 {
		return nil
	}
	tests := min(max(len(values)/4, 1), 3)
	rest := slices.Clone(values)
	indices := make([]int, len(values))
	for i := range indices {
		indices[i] = i
	}
	var removed, found []int
	for range tests {
		n, i := float64(len(rest)), farthest(rest)
		value := rest[i]
		removed = append(removed, indices[i])
		rest, indices = slices.Delete(rest, i, i+1), slices.Delete(indices, i, i+1)

		// For a value that is chosen beforehand, gap/(deviation·√(n/(n−1))) has Student's distribution.
		// The level is shared among the tests, the n values and the two sides.
		mean, deviation := stat.MeanStdDev(rest, nil)
		critical := distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile(1 - outlierLevel/(float64(tests)*n*2))
		if math.Abs(value-mean) > min(critical, maxCriticalRatio)*deviation*math.Sqrt(n/(n-1)) {
			found = nil
			for _, i := range removed {
				if math.Abs(values[i]-mean) >= minGap {
					found = append(found, i)
				}
			}
		}
	}
	return found
}

// farthest returns the index of the value that is farthest from the mean.
func farthest(values []float64) (index int) {
	mean := stat.Mean(values, nil)
	for i, value := range values {
		if math.Abs(value-mean) > math.Abs(values[index]-mean) {
			index = i
		}
	}
	return index
}
