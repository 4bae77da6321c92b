package tactics

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestATruckIsTakenOnlyForEnoughOpenRoad(t *testing.T) {
	// The outer lane ends at 5000 m. SUMO gets the last 200 m, and less than 100 m is not worth taking.
	for _, c := range []struct {
		lane     string
		position float64
		taken    bool
	}{{"a_0", 4690, true}, {"a_0", 4710, false}, {"a_1", 4990, true}} {
		scene := newScene(t, DefaultControl())
		scene.truck("t", c.lane, c.position, 25)
		expect.Equal(t, "taken on "+c.lane, scene.decide()["t"].Controlled, c.taken)
	}
}

func TestATruckIsHandedOverBeforeItsStopWithItsOwnSettings(t *testing.T) {
	c := newScene(t, DefaultControl())
	truck := c.truck("t", "a_1", 1000, 25)
	expect.Equal(t, "commanded", c.decide()["t"].Controlled, true)

	truck.NextStop = world.Stop{Lane: truck.Lane, Start: 1190, End: 1210}
	expect.Equal(t, "overrides", c.hold(1)["t"].Overrides, world.Overrides{})
	expect.Equal(t, "events", c.events, []string{"t take-over ", "t hand-over stop"})
}

func TestALaneThatASignClosesIsAnObstacle(t *testing.T) {
	c := newScene(t, DefaultControl())
	c.truck("t", "a_1", 4850, 25)
	c.decide()
	survey := c.Limits.Survey(c.s)
	for i, q := range survey.Limits {
		if q.Lane.ID == "b_0" {
			survey.Limits[i].Limit = 0
		}
	}
	c.Limits.Learn(c.s, survey)
	c.hold(1)
	expect.Equal(t, "events", c.events, []string{"t take-over ", "t hand-over lane closed"})
}

func TestSUMOKeepsATruckForAWhileAfterAnUrgentLaneChange(t *testing.T) {
	c := newScene(t, DefaultControl())
	c.truck("t", "a_0", 1000, 25)
	c.decide()
	survey := c.Lanes.Survey(c.s)
	survey.Desires[1].Desire = world.NeedsLane
	c.Lanes.Learn(c.s, survey)

	expect.Equal(t, "controlled after 2.8 s", c.hold(29)["t"].Controlled, false)
	expect.Equal(t, "controlled after 3.2 s", c.hold(4)["t"].Controlled, true)
	expect.Equal(t, "events", c.events, []string{"t take-over ", "t hand-over must change lane", "t take-over "})
}
