package bounds

import (
	"errors"
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestFault(t *testing.T) {
	for _, c := range []struct {
		allowed Range
		value   float64
		want    string
	}{
		{Range{}, -1e300, ""},
		{Above(0), 1e300, ""},
		{AtLeast(0), 0, ""},
		{Above(0).AtMost(5), 5, ""},
		{AtLeast(2).OrZero(), 0, ""},
		{Above(0), 0, "must be above zero"},
		{AtLeast(0), -1, "must be zero or more"},
		{AtLeast(0), math.NaN(), "must be a finite number"},
		{Above(0), math.Inf(1), "must be a finite number"},
		{Above(0).AtMost(5), 6, "must be at most 5"},
		{Above(0).AtMost(1), 30, "is a share from 0 to 1 (0.3 is 30 %)"},
		{AtLeast(1).AtMost(9), 0, "must be from 1 to 9"},
		{AtLeast(2).OrZero(), 1, "must be 0, or 2 or more"},
	} {
		expect.Equal(t, c.allowed.String(), c.allowed.Fault(c.value), c.want)
	}
}

func TestWithin(t *testing.T) {
	expect.Equal(t, "both bounds", AtMost(500).Within(Above(0)).String(), "above 0 and at most 500")
	expect.Equal(t, "the tighter bounds", AtLeast(1).AtMost(9).Within(Above(0).AtMost(5)).String(), "from 1 to 5")
}

type settings struct {
	Gap    float64
	Cruise struct{ Gap, Speed float64 }
}

func (s settings) validate() error {
	return InCopy(&s, Check("the", Positive("gap", &s.Cruise.Gap), NotNegative("speed", &s.Cruise.Speed).AtMost(25)))
}

func TestAnErrorPointsToTheCallersField(t *testing.T) {
	var s settings
	err := s.validate()
	expect.Error(t, err, "the gap must be above zero, not 0")
	e, _ := errors.AsType[*Error](Rebase(&s, err))
	expect.Equal(t, "it points to Cruise.Gap", e.Field == &s.Cruise.Gap, true)
}

func TestAnErrorIsRestatedInTheUsersUnit(t *testing.T) {
	var s settings
	s.Cruise.Gap = 1
	s.Cruise.Speed = 100 / 3.6
	e, _ := errors.AsType[*Error](s.validate())
	expect.Equal(t, "text", e.Restated(100, 1/3.6).Error(), "the speed must be at most 90, not 100")

	power := 60e3
	e, _ = errors.AsType[*Error](Check("the", Positive("power, in kW,", &power).As(power/1e3).AtMost(50)))
	expect.Equal(t, "text", e.Restated(60, 1e3).Error(), "the power, in kW, must be at most 50, not 60")
}
