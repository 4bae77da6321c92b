package report

import (
	"math"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/stats"
)

// undetectedMark stands before a change whose interval spans zero. The page replaces it with words.
const undetectedMark = "~ "

// fixed formats a number with a number of decimals. It never writes "-0.0".
func fixed(x float64, decimals int) string {
	if math.Abs(x) < math.Pow10(-decimals)/2 {
		x = 0
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// signed is like [fixed], with a plus sign unless the number is rounded to zero.
func signed(x float64, decimals int) string {
	if x >= math.Pow10(-decimals)/2 {
		return "+" + fixed(x, decimals)
	}
	return fixed(x, decimals)
}

// decimalsFor adds up to two decimals, where rounding would make a detectable change look like none.
func decimalsFor(e stats.Estimate, usual int) int {
	nearerEnd := min(math.Abs(e.Low), math.Abs(e.High))
	decimals := usual
	for e.Detected() && decimals < usual+2 && nearerEnd < math.Pow10(-decimals) {
		decimals++
	}
	return decimals
}

// plusMinus formats a change or a difference, as in "+1.2 ± 0.3 %".
func plusMinus(e stats.Estimate, decimals int, unit string) string {
	decimals = decimalsFor(e, decimals)
	mean := signed(e.Mean, decimals)
	if e.Verdict() == stats.OneSeed {
		return mean + unit
	}
	text := mean + " ± " + fixed(e.Margin(), decimals) + unit
	if e.Verdict() == stats.Undetected {
		return undetectedMark + text
	}
	return text
}
