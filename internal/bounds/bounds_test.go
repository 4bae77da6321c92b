package bounds

import (
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestFault(t *testing.T) {
	for _, c := range []struct {
		number Number
		want   string
	}{
		{Positive("huge", 1e300), ""},
		{NotNegative("zero", 0), ""},
		{Positive("at its bound", 5).AtMost(5), ""},
		{Positive("zero", 0), "must be above zero"},
		{NotNegative("negative", -1), "must be zero or more"},
		{NotNegative("NaN", math.NaN()), "must be a finite number"},
		{Positive("infinite", math.Inf(1)), "must be a finite number"},
		{Positive("beyond its bound", 6).AtMost(5), "must be at most 5"},
		{Positive("in per cent", 30).AtMost(1), "is a share from 0 to 1 (0.3 is 30 %)"},
	} {
		expect.Equal(t, c.number.Name, c.number.Fault(), c.want)
	}
}
