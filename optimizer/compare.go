package optimizer

// lesser and greater are min and max for inner loops, where those spend most of
// their time on NaN and the sign of zero. A NaN second argument is passed over.

func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
