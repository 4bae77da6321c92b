package formation

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

var settings = Settings{
	MaxSize:            3,
	Range:              200,
	MinShared:          1000,
	LeaveDistance:      500,
	Closing:            1.5,
	MaxSpeedDifference: 3,
	RejoinTime:         20,
}

// behind is the view of a truck that drives close behind another.
func behind() View {
	return View{Speed: 25, Gap: 37, Surplus: 10, Received: true, Safe: true, Shared: 5000, Parts: math.Inf(1)}
}

func TestWhatIsWorthCatchingUpWith(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*View)
		want   bool
	}{
		"close behind":            {func(*View) {}, true},
		"in time":                 {func(v *View) { v.Gap, v.Slack = 180, 143 }, true},
		"not before half the way": {func(v *View) { v.Gap, v.Slack, v.Shared = 180, 143, 4700 }, false},
		"out of range":            {func(v *View) { v.Gap = 201 }, false},
		"too little in common":    {func(v *View) { v.Shared = 999 }, false},
		"much faster":             {func(v *View) { v.SpeedDifference = 3.1 }, false},
		"much slower":             {func(v *View) { v.SpeedDifference = -3.1 }, false},
		"declared": {
			func(v *View) { v.Declared, v.Gap, v.Shared, v.SpeedDifference = true, 900, 700, 9 },
			true,
		},
		"declared, but about to part":   {func(v *View) { v.Declared, v.Parts = true, 550 }, false},
		"declared, but already past it": {func(v *View) { v.Declared, v.Gap = true, -1 }, false},
	} {
		rules, view := Rules[int]{Settings: settings, Log: func(Event) {}}, behind()
		c.change(&view)
		expect.Equal(t, name, rules.Approach(&Member[int]{}, &Member[int]{}, view), c.want)
	}
}

func TestATruckGoesThroughItsStates(t *testing.T) {
	var events []string
	rules := Rules[int]{Settings: settings, Log: func(e Event) { events = append(events, e.Kind) }}
	var front, rear Member[int]
	rules.Approach(&rear, &front, behind())
	for _, step := range []struct {
		time   float64
		change func(*View)
		want   [2]State
	}{
		{1, func(v *View) { v.Received = false }, [2]State{Free, CatchingUp}},
		{2, func(v *View) { v.Safe = false }, [2]State{Free, CatchingUp}},
		{3, func(*View) {}, [2]State{Leading, Joining}},
		{4, func(v *View) { v.Surplus = 1 }, [2]State{Leading, Following}},
		{5, func(v *View) { v.Obstacle = "cut-in" }, [2]State{Leading, Interrupted}},
		{6, func(*View) {}, [2]State{Leading, Joining}},
		{7, func(v *View) { v.Received = false }, [2]State{Leading, Interrupted}},
		{27, func(v *View) { v.Received = false }, [2]State{Leading, Interrupted}},
		{28, func(v *View) { v.Received = false }, [2]State{Free, Splitting}},
	} {
		view := behind()
		step.change(&view)
		rules.Now = step.time
		rules.Update(&rear, view)
		expect.Equal(t, fmt.Sprint("states at ", step.time), [2]State{front.State(), rear.State()}, step.want)
	}
	expect.Equal(t, "events", events, []string{"catch-up", "join", "interrupt", "rejoin", "interrupt", "split"})
	expect.Equal(t, "searches while the gap opens", rules.Searching(&rear), false)
	rules.Now += openingTime
	expect.Equal(t, "searches afterwards", rules.Searching(&rear), true)
}

func TestTiesStaySoundWhateverHappens(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rules := Rules[int]{
			Settings: settings,
			Log:      func(e Event) { expect.Between(t, "size in "+e.Kind, float64(e.Size), 1, 3) },
		}
		members := make([]Member[int], 6)
		pick := func() *Member[int] { return &members[rapid.IntRange(0, len(members)-1).Draw(t, "truck")] }
		for range 200 {
			m, view := pick(), behind()
			view.Obstacle = rapid.SampledFrom([]string{"", "", "", "cut-in"}).Draw(t, "obstacle")
			rules.Now += rapid.Float64Range(0, 5).Draw(t, "seconds")
			switch {
			case rapid.IntRange(0, 9).Draw(t, "luck") == 9:
				rules.Leave(m, "signal")
				expect.Equal(t, "ties after leaving", m.front == nil && m.back == nil, true)
			case m.Partner() != nil:
				rules.Update(m, view)
			case rules.Searching(m):
				rules.Approach(m, pick(), view)
			}
			for i := range members {
				m := &members[i]
				tied := m.Belongs() || m.state == CatchingUp
				if tied != (m.front != nil) || m.front != nil && m.front.back != m || m.back != nil && m.back.front != m ||
					m.Head().places() > rules.MaxSize {
					t.Fatalf("truck %d is %s, with %d places", i, m.State(), m.Head().places())
				}
			}
		}
	})
}

func TestDeclared(t *testing.T) {
	declared := Declared{{"a", "b", "c"}, {"first.*", "second.*"}}
	for id, want := range map[string]string{
		"a":         " true",
		"c":         "b true",
		"second.12": "first.12 true",
		"first.3":   " true",
		"ab":        " false",
		"second":    " false",
	} {
		ahead, found := declared.Ahead(id)
		expect.Equal(t, id, fmt.Sprint(ahead, " ", found), want)
	}
}
