package road

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	plainSigns = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ")
	// The digits before the decimal mark, in groups of three.
	groupedDigits = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([., ]\d{3})+$`)
	// 1,250 and 1.250 are each a fraction in one country and over a thousand in another.
	eitherMark = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

func missing(cell string) bool {
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "null", "none", "-"}, strings.ToLower(strings.TrimSpace(cell)))
}

// parseNumber returns NaN for a missing value.
func parseNumber(cell string, decimalMark byte) (value float64, ok bool) {
	if missing(cell) {
		return math.NaN(), true
	}
	whole, fraction, marked := strings.Cut(plainSigns.Replace(cell), string(decimalMark))
	if strings.ContainsAny(whole, "., ") {
		if !groupedDigits.MatchString(whole) {
			return 0, false
		}
		whole = strings.NewReplacer(".", "", ",", "", " ", "").Replace(whole)
	}
	if marked {
		whole += "." + fraction
	}
	value, err := strconv.ParseFloat(whole, 64)
	return value, err == nil && finite(value)
}

// decimalMark finds the first number that can be read in one way only.
func (t table) decimalMark() (byte, error) {
	var doubt error
	for _, r := range t.rows {
		for _, c := range t.columns {
			cell := r.cell(c)
			_, point := parseNumber(cell, '.')
			_, comma := parseNumber(cell, ',')
			switch {
			case point && !comma:
				return '.', nil
			case comma && !point:
				return ',', nil
			case doubt == nil && eitherMark.MatchString(plainSigns.Replace(cell)) && (t.separator != ',' || strings.Contains(cell, ",")):
				doubt = fmt.Errorf("line %d: the mark in %q may be for decimals or for thousands; write no mark for thousands, or a fourth decimal", r.line, cell)
			}
		}
	}
	return '.', doubt
}
