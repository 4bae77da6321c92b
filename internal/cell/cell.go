// Package cell encodes the cells of our CSV files so that text stays text, and reads them back.
package cell

import (
	"math"
	"strconv"
	"strings"
)

// Text returns users' text such that a spreadsheet will not run it as a formula.
// The apostrophe that prevents it is escaped too, so that it can be taken off again.
func Text(s string) string {
	if s == "" || !strings.ContainsRune("=+-@\t\r'", rune(s[0])) {
		return s
	}
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		return s // a signed number is no formula
	}
	return "'" + s
}

// Number rounds to a number of decimals and drops trailing zeros. NaN, which
// stands for "not known", gives an empty cell.
func Number(x float64, decimals int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(Round(x, decimals), 'f', -1, 64)
}

// Round returns the number that [Number] writes.
func Round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if rounded := math.Round(x*scale) / scale; rounded != 0 {
		return rounded
	}
	return 0 // never -0
}
