package report

import (
	"math"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/stats"
)

// undetected stands before a change whose interval spans zero. The page spells it out.
const undetected = "~ "

// fixed never gives a zero a sign.
func fixed(x float64, decimals int) string {
	if math.Abs(x) < math.Pow10(-decimals)/2 {
		x = 0
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func signed(x float64, decimals int) string {
	if x >= math.Pow10(-decimals)/2 {
		return "+" + fixed(x, decimals)
	}
	return fixed(x, decimals)
}

// decimalsFor adds up to two where rounding would make a detectable change look like none.
func decimalsFor(e stats.Estimate, least int) int {
	decimals, verdict := least, e.Verdict()
	for (verdict == stats.Lower || verdict == stats.Higher) && decimals < least+2 && min(math.Abs(e.Low), math.Abs(e.High)) < math.Pow10(-decimals) {
		decimals++
	}
	return decimals
}

func plusMinus(e stats.Estimate, decimals int, unit string) string {
	decimals = decimalsFor(e, decimals)
	switch text := signed(e.Mean, decimals); e.Verdict() {
	case stats.OneSeed:
		return text + unit
	case stats.Undetected:
		return undetected + text + " ± " + fixed(e.Margin(), decimals) + unit
	default:
		return text + " ± " + fixed(e.Margin(), decimals) + unit
	}
}
