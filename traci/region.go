package traci

import (
	"errors"
	"fmt"
	"math"
)

// Region is all that lies within some distance of an object, as the crow flies.
type Region struct {
	check  query // any variable of the centre; reading it shows that it exists
	id     string
	radius float64
}

// AroundVehicle is the region within radius of a vehicle's front bumper. It
// moves with the vehicle and includes it.
//
// Wait until the vehicle has departed: if --max-depart-delay discards it while
// it is the centre of a subscription, SUMO quits.
func AroundVehicle(id string, radius float64) Region {
	return Region{VehicleLength.query, id, radius}
}

// AroundLane is the region within radius of a lane's centre line.
func AroundLane(id string, radius float64) Region {
	return Region{LaneLength.query, id, radius}
}

// AroundEdge is the region within radius of an edge.
func AroundEdge(id string, radius float64) Region {
	return Region{EdgeLaneCount.query, id, radius}
}

// SubscribeContext queues a subscription to all vehicles, lanes or edges in a
// region, whichever the variables belong to. For one object after another, the
// destinations are filled and each is called with the object's id. That happens
// after every step, and in a Flush that sends the subscription. The callback
// may queue commands and cancel subscriptions, but not send.
//
// A centre has one such subscription for each kind of object, whatever the
// radius: a second replaces the first. It is independent of [Conn.Subscribe].
//
// SUMO quits if the centre is unknown, so the call that sends the subscription
// first checks that with one more message, and reports a [*CommandError].
func (c *Conn) SubscribeContext(region Region, each func(id string), bindings ...Binding) *Subscription {
	members, err := commonDomain(bindings)
	switch {
	case err != nil:
	case members != domainVehicle && members != domainLane && members != domainEdge:
		err = errors.New("a region holds only vehicles, lanes and edges")
	case region.check.domain == 0:
		err = errors.New("the region has no centre")
	case !(region.radius >= 0 && region.radius <= math.MaxFloat32):
		err = fmt.Errorf("the radius is %v", region.radius)
	case each == nil:
		err = errors.New("the callback is nil")
	}
	if err != nil {
		c.rejectf("cannot subscribe to the region around %q: %w", region.id, err)
		return &Subscription{}
	}
	centre := region.check.domain
	s := c.register(subscriptionKey{region.id, centre.subscribeContext(), members}, bindings, stateChecking)
	s.radius, s.each = region.radius, each
	r := request{kind: kindCheck, command: centre.get(), variable: region.check.variable, id: region.id, sub: s}
	c.queue.addVariable(r, argument{})
	c.queue.checks = true
	return s
}
