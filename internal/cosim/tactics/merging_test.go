package tactics

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
)

// besideACar has a truck learn of a car 10 m ahead in the outer lane, and returns it with those that must take turns.
func besideACar(c *scene, speed float64, desire world.LaneDesire) (*snapshot.Truck, []*snapshot.Truck) {
	car := c.car("car", "a_0", 1015, speed-1)
	truck := c.truck("t", "a_1", 1000, speed)
	c.decide()
	survey := c.Merging.Survey(c.s)
	survey.Neighbors[0].Found = []world.Neighbor{{Vehicle: car, Gap: 10}}
	mergers := c.Merging.Learn(c.s, survey)
	mergers.Survey.Desires[0].Desire = desire
	return truck, c.Merging.Decide(mergers)
}

func TestATruckLetsInOnlyACarThatNeedsItsLane(t *testing.T) {
	for desire, want := range map[world.LaneDesire]platoon.Mode{
		world.WantsLane: platoon.ModeCruise,
		world.NeedsLane: platoon.ModeYield,
	} {
		c := newScene(t, DefaultControl())
		truck, _ := besideACar(c, 25, desire)
		c.hold(1)
		expect.Equal(t, "mode", truck.Command.Mode, want)
	}
}

func TestTheGapToAMergingCarMovesOnlyWhenAdvanced(t *testing.T) {
	c := newScene(t, DefaultControl())
	truck, _ := besideACar(c, 25, world.NeedsLane)
	c.hold(3)
	expect.Equal(t, "gap after it was read three times", c.Merging.letIn(truck).Gap, 10)
	c.Merging.Advance(c.s)
	expect.Near(t, "gap after closing at 1 m/s for a step", c.Merging.letIn(truck).Gap, 9.9, 1e-9)
}

func TestInAJamSUMOTakesTurns(t *testing.T) {
	c := newScene(t, DefaultControl())
	_, inJam := besideACar(c, 5, world.NeedsLane)
	expect.NoError(t, c.Transfer(c.s, c.Handover.TakeTurns(c.s, inJam)))
	expect.Equal(t, "controlled", c.hold(1)["t"].Controlled, false)
	expect.Equal(t, "last event", c.events[len(c.events)-1], "t hand-over merging in a jam")
}
