package sumoworld

import (
	"context"
	"errors"
	"strings"

	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// client is a connection on which a vehicle that has vanished is no error.
// Another client or a calibrator can remove one between our last reading and our next command.
type client struct {
	*traci.Conn
	network *sumo.Network
	// shared says that SUMO is someone else's, and must outlive us.
	shared bool
	// isVehicle reports whether an id names a vehicle. A lane may have the same one.
	isVehicle func(id string) bool
	vanished  []string
}

func (c *client) flush(ctx context.Context) error {
	return c.ignoreVanished(c.Flush(c.callContext(ctx)))
}

func (c *client) step(ctx context.Context) error { return c.ignoreVanished(c.Step(c.callContext(ctx))) }

// callContext cannot be cancelled if SUMO is shared. That would break the connection, at which SUMO quits.
func (c *client) callContext(ctx context.Context) context.Context {
	if c.shared {
		return context.WithoutCancel(ctx)
	}
	return ctx
}

// ignoreVanished drops SUMO's refusals of commands for vehicles that it does not know, and notes their ids.
func (c *client) ignoreVanished(err error) error {
	if err == nil {
		return nil
	}
	refusals := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		refusals = joined.Unwrap()
	}
	for _, err := range refusals {
		refusal, ok := errors.AsType[*traci.CommandError](err)
		if !ok || !strings.Contains(refusal.Message, "'"+refusal.ID+"' is not known") {
			return err
		}
		if c.network.Lanes[refusal.ID] != nil && !c.isVehicle(refusal.ID) {
			return err
		}
		c.vanished = append(c.vanished, refusal.ID)
	}
	return nil
}

// takeVanished returns the ids that SUMO has ceased to know since the last call.
func (c *client) takeVanished() []string {
	ids := c.vanished
	c.vanished = nil
	return ids
}
