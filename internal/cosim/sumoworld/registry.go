package sumoworld

import (
	"context"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// agent is a vehicle, with what it takes to read and command it over TraCI.
type agent struct {
	world.Vehicle
	gone bool

	// readings fill its motion and these fields.
	readings []traci.Binding
	leader   traci.Leader
	routeID  string

	// edgesOf is the id of the route that Edges belongs to, if hasEdges is set.
	edgesOf  string
	hasEdges bool
	stops    []traci.Stop

	// own holds a truck's settings as the scenario made them, and applied as we have set them.
	own, applied settings
	speedIsSet   bool

	track *radarTrack
}

// registry holds the vehicles that are in the simulation.
// Its map serves only to look up. Loops go over slices, so that runs repeat exactly.
type registry struct {
	client    *client
	commanded bool
	isTruck   func(*world.Kind) bool

	byID           map[string]*agent
	byNumber       []*agent // nil for those that have left
	trucks, others []*agent
}

func newRegistry(c *client, commanded bool, isTruck func(*world.Kind) bool) registry {
	byID := map[string]*agent{}
	c.isVehicle = func(id string) bool { return byID[id] != nil }
	return registry{client: c, commanded: commanded, isTruck: isTruck, byID: byID}
}

func (r *registry) of(v *world.Vehicle) *agent { return r.byNumber[v.Number] }

// find returns nil for an id that is not in the simulation.
func (r *registry) find(id string) *world.Vehicle {
	if a := r.byID[id]; a != nil {
		return &a.Vehicle
	}
	return nil
}

func (r *registry) anyEntered() bool { return len(r.byNumber) > 0 }

// admit starts to follow the vehicles that have entered, and brings all trucks up to date.
// It spends messages of its own on newcomers, so that a truck can be driven from its first step.
func (r *registry) admit(ctx context.Context, ids []string, report *world.Report) error {
	if len(ids) > 0 {
		newcomers, err := r.identify(ctx, ids)
		if err != nil {
			return err
		}
		for _, a := range newcomers {
			r.add(a)
			report.Entered = append(report.Entered, &a.Vehicle)
		}
		if err := r.client.flush(ctx); err != nil {
			return err
		}
		for _, a := range newcomers {
			a.own.speedFactor, a.own.maxSpeed, a.own.tau = a.SpeedFactor, a.MaxSpeed, a.TimeGap
			a.applied = a.own
			a.resolveStop(r.client.network)
		}
		r.resolve(newcomers)
	}
	r.resolve(r.trucks)
	return r.readNewRoutes(ctx, report)
}

// identify reads what some vehicles are, and leaves out those that have vanished.
func (r *registry) identify(ctx context.Context, ids []string) ([]*agent, error) {
	agents := make([]*agent, len(ids))
	kinds := make([]kindReading, len(ids))
	for i, id := range ids {
		a := &agent{Vehicle: world.Vehicle{ID: id}}
		a.readings = []traci.Binding{
			traci.VehicleSpeed.Into(&a.Speed),
			traci.VehicleDistance.Into(&a.Odometer),
			traci.VehicleLane.Into(&a.LaneID),
			traci.VehicleLanePosition.Into(&a.LanePosition),
		}
		r.client.Get(id, a.readings...)
		r.client.Get(id, kinds[i].bindings()...)
		r.client.Get(id,
			traci.VehicleMinGap.Into(&a.MinGap),
			traci.VehicleMaxSpeed.Into(&a.MaxSpeed),
			traci.VehicleSpeedFactor.Into(&a.SpeedFactor))
		agents[i] = a
	}
	if err := r.client.flush(ctx); err != nil {
		return nil, err
	}
	for i, a := range agents {
		// A state that was saved while we overrode a truck's settings holds it under a type of its own.
		kinds[i].vehicleType = strings.TrimSuffix(kinds[i].vehicleType, "@"+a.ID)
		a.Kind = kinds[i].kind(r.isTruck)
	}
	return slices.DeleteFunc(agents, func(a *agent) bool { return a.Type == "" }), nil
}

// add registers a vehicle, and queues the questions about a truck.
func (r *registry) add(a *agent) {
	a.Number = len(r.byNumber)
	r.byNumber = append(r.byNumber, a)
	r.byID[a.ID] = a
	if !a.IsTruck {
		a.readings = append(a.readings, traci.VehicleLeader(world.ConflictRange).Into(&a.leader))
		r.others = append(r.others, a)
		return
	}

	r.trucks = append(r.trucks, a)
	r.client.Get(a.ID, traci.VehicleLength.Into(&a.Length))
	a.readings = append(a.readings, a.leaderReading())
	subscribed := append(slices.Clone(a.readings),
		traci.VehicleRouteID.Into(&a.routeID),
		traci.VehicleRouteIndex.Into(&a.RouteIndex))
	if r.commanded {
		r.client.Get(a.ID,
			traci.VehicleStops.Into(&a.stops),
			traci.VehicleTau.Into(&a.TimeGap),
			traci.VehicleSpeedMode.Into(&a.own.speedMode),
			traci.VehicleLaneChangeMode.Into(&a.own.laneChangeMode))
		subscribed = append(subscribed, traci.VehicleAllowedSpeed.Into(&a.AllowedSpeed))
	}
	r.client.Subscribe(a.ID, subscribed...)
}

func (a *agent) leaderReading() traci.Binding {
	return traci.VehicleLeader(world.SensorRange).Into(&a.leader)
}

func (r *registry) readNewRoutes(ctx context.Context, report *world.Report) error {
	for _, a := range r.trucks {
		if a.hasEdges && a.edgesOf == a.routeID {
			continue
		}
		a.Edges, a.edgesOf, a.hasEdges = nil, a.routeID, true
		r.client.Get(a.ID, traci.VehicleRoute.Into(&a.Edges))
		report.Routed = append(report.Routed, &a.Vehicle)
	}
	if report.Routed == nil {
		return nil
	}
	return r.client.flush(ctx)
}

// retire forgets some vehicles, and returns those of them that it knew.
func (r *registry) retire(ids []string) (left []*world.Vehicle) {
	for _, id := range ids {
		if a := r.byID[id]; a != nil {
			a.gone = true
			delete(r.byID, id)
			r.byNumber[a.Number] = nil
			left = append(left, &a.Vehicle)
		}
	}
	if left != nil {
		isGone := func(a *agent) bool { return a.gone }
		r.trucks = slices.DeleteFunc(r.trucks, isGone)
		r.others = slices.DeleteFunc(r.others, isGone)
	}
	return left
}

// askOthers queues a reading of every vehicle that is not a truck.
// A subscription would deliver them in every step, which their fuel model does not need.
func (r *registry) askOthers() {
	for _, a := range r.others {
		r.client.Get(a.ID, a.readings...)
	}
}

// resolve turns the ids that were just read of some vehicles into their lanes and leaders.
func (r *registry) resolve(agents []*agent) {
	for _, a := range agents {
		if a.Lane == nil || a.Lane.ID != a.LaneID {
			a.Lane = r.client.network.Lanes[a.LaneID]
		}
		// SUMO gives a gap less the follower's minimum gap.
		a.Leader = world.Leader{ID: a.leader.ID, Gap: max(a.leader.Gap+a.MinGap, 0), Vehicle: r.find(a.leader.ID)}
	}
}
