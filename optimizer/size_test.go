package optimizer

import (
	"errors"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAGridThatIsTooLargeIsRefused(t *testing.T) {
	fine, short := paperCase(t), paperCase(t)
	fine.Grid.SpeedStep, short.Grid.Stage = 1e-4, 1e-3
	long := hills(t, platoonOf(t, 40), 1e7, 0)
	openEnd := gearedHills(t, "glide-thesis", 0.01, 0) // the level road after it is what is too large
	openEnd.OpenEnd, openEnd.Grid.Stage = true, 1e-4
	follower := thesisCase{}.follower(t, 1000e3)

	for _, c := range []struct {
		solve      func() (Profile, error)
		cause, fix string
	}{
		{fine.Solve, "speed step of 0.0001 m/s", "use 0.001 m/s or more"},
		{short.Solve, "the limit is 20 million", "longer stages"},
		{long.Solve, "the limit is 20 million", "shorter distance"},
		{long.Cruise, "the limit is 20 million", "shorter distance"},
		{openEnd.Solve, "the limit is 20 million", "longer stages"},
		{follower.Solve, "the limit is 100 million", "shorter distance"},
	} {
		_, err := c.solve()
		expect.Error(t, err, c.cause, c.fix)
		expect.Equal(t, "the road is blamed", errors.Is(err, ErrInfeasible), false)
	}
}
