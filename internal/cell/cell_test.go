package cell

import (
	"math"
	"testing"
)

func TestText(t *testing.T) {
	for in, want := range map[string]string{
		"": "", "truck.1": "truck.1", "a=b": "a=b", "-12": "-12",
		"=1+1": "'=1+1", "+A1": "'+A1", "-12#0": "'-12#0", "@SUM(1)": "'@SUM(1)", "\t=1": "'\t=1",
	} {
		if got := Text(in); got != want {
			t.Errorf("Text(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for want, in := range map[string]float64{"": math.NaN(), "0": -0.0001, "0.3": 0.1 + 0.2, "-2.346": -2.3456, "10000000": 1e7} {
		if got := Number(in, 3); got != want {
			t.Errorf("Number(%g) = %q, want %q", in, got, want)
		}
	}
}
