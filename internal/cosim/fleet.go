package cosim

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// sensorRange is how far ahead, in metres, a truck sees another vehicle.
const sensorRange = 250.0

// participant is any vehicle in the simulation.
type participant struct {
	id      string
	account *account
	truck   *truck // nil for all others
	gone    bool

	// As the scenario made it.
	kind
	minGap, topSpeed, speedFactor float64

	// As last read.
	state    state
	leader   traci.Leader
	readings []traci.Binding // fill the two
	lastLane *sumo.Lane      // spares [run.laneOf] most look-ups

	radar    radarTarget
	conduct  conduct
	fromRamp bool // it has come from an on-ramp, and has yet to merge
}

// truck is a vehicle of one of the chosen types, whoever drives it.
type truck struct {
	*participant
	physics      vehicle.Truck
	gearbox      *vehicle.Gearbox
	shiftsBooked int

	// As the scenario made it.
	length float64
	own    sumoSettings

	// Read in every step.
	allowedSpeed float64
	routeID      string
	routeIndex   int
	// Read in every survey.
	stops []traci.Stop

	lane              *sumo.Lane // nil while it is off the road
	route             *route
	position          float64 // m along the route
	offset            float64 // position less the odometer
	stranded, stalled bool
	accel             float64 // m/s², in the last step
	draft             draft

	driver   *platoon.Driver // nil while SUMO drives
	borrowed sumoSettings    // as we have set them
	obstacle obstacle
	lifted   bool // it may drive up to the legal limit
	// leftAloneUntil, in s, is how long SUMO keeps the truck, however open the road.
	leftAloneUntil float64
	road           laidRoad
	traffic        heardReport

	member    formation.Member[*truck]
	declared  string // the id of the truck ahead in its declared platoon
	pairing   pairing
	followers []*platoon.Driver // reused from step to step
	inFront   platoon.Ahead     // likewise
	steering  steering
	merging   merging

	command    platoon.Command
	drivenAt   int  // the step of that command
	overridden bool // SUMO gave less speed than the last command asked
}

// laneOf returns the lane that a vehicle has named, or nil for none.
func (r *run) laneOf(p *participant, id string) *sumo.Lane {
	if p.lastLane == nil || p.lastLane.ID != id {
		p.lastLane = r.Network.Lanes[id]
	}
	return p.lastLane
}

// gap returns the bumper gap to the vehicle ahead, if one is in sight.
func (t *truck) gap() (metres float64, seen bool) {
	metres = max(t.leader.Gap+t.minGap, 0)
	return metres, t.leader.ID != "" && t.state.onRoad() && metres <= sensorRange
}

// admit starts to follow vehicles that have just entered. Learning what they
// are costs messages of its own, so that a truck is driven from its first step.
func (r *run) admit(ctx context.Context, ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	newcomers := make([]*participant, len(ids))
	for i, id := range ids {
		p := &participant{id: id, account: &account{}}
		newcomers[i], p.readings = p, p.state.bindings()
		r.conn.Get(id, p.readings...)
		r.conn.Get(id, p.bindings()...)
		r.conn.Get(id, traci.VehicleMinGap.Into(&p.minGap), traci.VehicleMaxSpeed.Into(&p.topSpeed), traci.VehicleSpeedFactor.Into(&p.speedFactor))
	}
	if err := r.flush(ctx); err != nil {
		return err
	}

	for _, p := range newcomers {
		if p.vehicleType == "" { // it has vanished
			continue
		}
		// A state saved while a truck's tau was borrowed holds it under a type of its own.
		p.vehicleType = strings.TrimSuffix(p.vehicleType, "@"+p.id)
		r.present[p.id] = p
		r.openAccount(p, r.groupOf(&p.kind))
		if physics, ok := r.physicsOf(&p.kind); ok {
			r.admitTruck(&truck{participant: p, physics: physics, gearbox: vehicle.NewGearbox(physics)})
		} else {
			p.readings = append(p.readings, traci.VehicleLeader(conflictRange).Into(&p.leader))
			r.others = append(r.others, p)
		}
	}
	return r.flush(ctx)
}

func (r *run) admitTruck(t *truck) {
	t.truck, t.member = t, formation.Member[*truck]{ID: t.id, Truck: t}
	r.trucks = append(r.trucks, t)
	r.conn.Get(t.id, traci.VehicleLength.Into(&t.length))
	readings := append(slices.Clone(t.readings), traci.VehicleLeader(sensorRange).Into(&t.leader),
		traci.VehicleRouteID.Into(&t.routeID), traci.VehicleRouteIndex.Into(&t.routeIndex))
	if r.Control != nil {
		var declared bool
		t.declared, declared = r.Control.Declared.Ahead(t.id)
		t.account.Equipped = declared || isEquipped(t.id, r.Run.Seed, r.Control.Share)
		r.conn.Get(t.id, traci.VehicleStops.Into(&t.stops))
		r.conn.Get(t.id, t.own.bindings()...)
		r.conn.Get(t.id, t.borrowed.bindings()...)
		readings = append(readings, traci.VehicleAllowedSpeed.Into(&t.allowedSpeed))
	}
	r.conn.Subscribe(t.id, readings...)
}

// isEquipped depends on nothing but the id and the seed, so that every strategy
// equips the same trucks, and a larger share only adds to them.
func isEquipped(id string, seed int, share float64) bool {
	return float64(draw(id, seed)>>32)/(1<<32) < share
}

// draw returns a random number that a name and a seed decide.
func draw(name string, seed int) uint64 {
	hash := sha256.Sum256(fmt.Appendf(nil, "%d/%s", seed, name))
	return binary.BigEndian.Uint64(hash[:])
}
