package sumoworld

import (
	"context"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/record"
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

	// watch tells when its type must be read again.
	watch typeWatch
	// apparentDecel, in m/s², is the braking that SUMO's drivers expect of it.
	apparentDecel float64
	// needsCheck says that its type is one of [Config.NeedCheck].
	needsCheck bool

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
	needCheck map[string]bool
	isTruck   func(*world.Kind) bool

	byID           map[string]*agent
	byNumber       []*agent // nil for those that have left
	trucks, others []*agent
	// samples counts the readings of the others.
	samples int
}

func newRegistry(c *client, config *Config, isTruck func(*world.Kind) bool) registry {
	byID := map[string]*agent{}
	c.isVehicle = func(id string) bool { return byID[id] != nil }
	return registry{client: c, commanded: config.Commanded, needCheck: config.NeedCheck, isTruck: isTruck, byID: byID}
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
			if a.IsTruck {
				a.askTruckType(r.client.Conn, r.commanded)
			}
			report.Entered = append(report.Entered, &a.Vehicle)
		}
		if err := r.client.flush(ctx); err != nil {
			return err
		}
		for _, a := range newcomers {
			a.adoptTruckType()
		}
		if err := r.resolveStops(ctx, report.Entered); err != nil {
			return err
		}
		r.resolve(newcomers)
	}
	r.resolve(r.trucks)
	return r.readNewRoutes(ctx, report)
}

// identify reads what some vehicles are, and leaves out those that have vanished.
func (r *registry) identify(ctx context.Context, ids []string) ([]*agent, error) {
	agents := make([]*agent, len(ids))
	for i, id := range ids {
		a := &agent{Vehicle: world.Vehicle{ID: id}}
		a.readings = a.motionReadings()
		r.client.Get(id, a.readings...)
		a.askKind(r.client.Conn)
		agents[i] = a
	}
	if err := r.client.flush(ctx); err != nil {
		return nil, err
	}
	agents = slices.DeleteFunc(agents, func(a *agent) bool { return a.watch.kind.vehicleType == "" })
	for _, a := range agents {
		r.adoptKind(a)
	}
	return agents, nil
}

// add registers a vehicle, and queues the questions about a truck.
func (r *registry) add(a *agent) {
	a.Number = len(r.byNumber)
	r.byNumber = append(r.byNumber, a)
	r.byID[a.ID] = a
	if a.IsTruck {
		r.addTruck(a)
		return
	}
	a.readings = append(a.readings, traci.VehicleLeader(world.ConflictRange).Into(&a.leader))
	r.others = append(r.others, a)
}

func (r *registry) addTruck(a *agent) {
	r.trucks = append(r.trucks, a)
	a.readings = append(a.motionReadings(), a.leaderReading())
	subscribed := append(slices.Clone(a.readings),
		traci.VehicleType.Into(&a.watch.latestType),
		traci.VehicleRouteID.Into(&a.routeID),
		traci.VehicleRouteIndex.Into(&a.RouteIndex))
	if r.commanded {
		r.client.Get(a.ID, traci.VehicleStops.Into(&a.stops))
		subscribed = append(subscribed,
			traci.VehicleAllowedSpeed.Into(&a.AllowedSpeed),
			traci.VehicleSpeedWithoutTraCI.Into(&a.OwnDriver.Speed))
	}
	r.client.Subscribe(a.ID, subscribed...)
}

func (a *agent) motionReadings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleSpeed.Into(&a.Speed),
		traci.VehicleDistance.Into(&a.Odometer),
		traci.VehicleLane.Into(&a.LaneID),
		traci.VehicleLanePosition.Into(&a.LanePosition),
	}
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
	r.samples++
	for _, a := range r.others {
		r.client.Get(a.ID, a.readings...)
		if r.samples%carTypeSamples == 0 || record.IsTruckClass(a.Class) {
			r.client.Get(a.ID, traci.VehicleType.Into(&a.watch.latestType))
		}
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
