package tactics

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
)

func TestAReportArrivesAfterItsDelayAndCoversTheLaneInRange(t *testing.T) {
	control := DefaultControl()
	control.Settings.Lookahead.Enabled = true
	c := newScene(t, control)
	c.car("beyond the range", "a_1", 2200, 1)
	c.car("first", "a_1", 1540, 4)
	c.car("second", "a_1", 1510, 6)
	c.car("other lane", "a_0", 1300, 2)
	truck := c.truck("t", "a_1", 1000, 25)

	for range 10 {
		c.Roadside.Measure(c.s)
		c.Roadside.Broadcast(c.s)
		expect.Equal(t, "report within the delay", c.Roadside.reportFor(truck), nil)
		c.hold(1)
	}
	c.Roadside.Measure(c.s)
	c.Roadside.Broadcast(c.s)
	report := c.Roadside.reportFor(truck)
	expect.Equal(t, "cells", report.Cells, []platoon.Cell{{Start: 1500, Speed: 5, Vehicles: 2}})
	expect.Near(t, "age", report.Age, 1, 1e-9)
}
