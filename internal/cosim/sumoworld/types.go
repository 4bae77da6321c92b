package sumoworld

import (
	"context"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// carTypeSamples is how many samples lie between two readings of a car's type. Few cars ever become trucks.
const carTypeSamples = 5

// TypesThatNeedCheck returns the types whose check of a safe speed must never be switched off: those of EIDM.
// SUMO then takes the speed limit as infinite. EIDM keeps that in its state and computes a speed that is no number.
func TypesThatNeedCheck(types []sumo.VehicleType) map[string]bool {
	needCheck := map[string]bool{}
	for _, t := range types {
		needCheck[t.ID] = t.CarFollowing == "EIDM"
	}
	return needCheck
}

// typeWatch follows a vehicle's type, which calibrators, devices and other clients may change at any time.
type typeWatch struct {
	// latestType is the name that SUMO last delivered.
	latestType string

	// The rest is as of the last reading in full.
	kind                kindReading
	allowedSpeed        float64
	accel, imperfection float64
	modes               settings
}

// isStale reports whether a vehicle's type or speed factor may have changed since they were read in full.
// A change that keeps the type's name shows in the allowed speed as soon as it matters.
func (a *agent) isStale() bool {
	return a.watch.latestType != a.watch.kind.vehicleType || a.AllowedSpeed != a.watch.allowedSpeed
}

// askKind queues the questions about the type of any vehicle.
func (a *agent) askKind(conn *traci.Conn) {
	conn.Get(a.ID, a.watch.kind.bindings()...)
	conn.Get(a.ID,
		traci.VehicleApparentDecel.Into(&a.apparentDecel),
		traci.VehicleMinGap.Into(&a.MinGap),
		traci.VehicleMaxSpeed.Into(&a.MaxSpeed),
		traci.VehicleSpeedFactor.Into(&a.SpeedFactor))
}

func (r *registry) adoptKind(a *agent) {
	a.watch.latestType = a.watch.kind.vehicleType
	kind := a.watch.kind
	// Another client, or a saved state, may give a vehicle a copy of its type under this name.
	kind.vehicleType = strings.TrimSuffix(kind.vehicleType, "@"+a.ID)
	wasTruck := a.IsTruck
	a.Kind = kind.kind(r.isTruck)
	a.IsTruck, a.LetGo = a.IsTruck || wasTruck, wasTruck && !a.IsTruck
	a.needsCheck = r.needCheck[a.Type]
}

// askTruckType queues the further questions about the type of a truck.
func (a *agent) askTruckType(conn *traci.Conn, commanded bool) {
	conn.Get(a.ID, traci.VehicleLength.Into(&a.Length))
	if commanded {
		conn.Get(a.ID,
			traci.VehicleTau.Into(&a.OwnDriver.TimeGap),
			traci.VehicleDecel.Into(&a.OwnDriver.Decel),
			traci.VehicleAccel.Into(&a.watch.accel),
			traci.VehicleImperfection.Into(&a.watch.imperfection),
			traci.VehicleSpeedMode.Into(&a.watch.modes.speedMode),
			traci.VehicleLaneChangeMode.Into(&a.watch.modes.laneChangeMode))
	}
}

func (a *agent) adoptTruckType() {
	a.watch.allowedSpeed = a.AllowedSpeed
	a.OwnDriver.Dawdling = max(a.watch.imperfection, 0) * a.watch.accel

	// A mode that we have not set is the scenario's, or another client's.
	if mode := a.watch.modes.speedMode; mode != a.applied.speedMode {
		a.own.speedMode, a.applied.speedMode = mode, mode
	}
	if mode := a.watch.modes.laneChangeMode; mode != a.applied.laneChangeMode {
		a.own.laneChangeMode, a.applied.laneChangeMode = mode, mode
	}
}

// followTypes reads the types that may have changed in a step, and reports those that did.
// Another client can change a truck without any sign, so in a shared SUMO all trucks are read with each sample.
func (r *registry) followTypes(ctx context.Context, sampled bool, radar *radar, report *world.Report) error {
	var stale []*agent
	for _, a := range r.trucks {
		if a.isStale() || sampled && r.client.shared {
			stale = append(stale, a)
		}
	}
	if sampled {
		for _, a := range r.others {
			if a.isStale() {
				stale = append(stale, a)
			}
		}
	}
	if stale == nil {
		return nil
	}
	return r.rereadTypes(ctx, stale, radar, report)
}

// body is what a driver of ours is built for.
type body struct {
	world.Kind
	length, minGap float64
}

func (a *agent) body() body { return body{a.Kind, a.Length, a.MinGap} }

func (r *registry) rereadTypes(ctx context.Context, agents []*agent, radar *radar, report *world.Report) error {
	before := make([]body, len(agents))
	for i, a := range agents {
		before[i] = a.body()
		a.askKind(r.client.Conn)
		a.askTruckType(r.client.Conn, r.commanded)
	}
	if err := r.client.flush(ctx); err != nil {
		return err
	}
	for i, a := range agents {
		r.adoptKind(a)
		a.adoptTruckType()
		if a.IsTruck && !before[i].IsTruck {
			radar.drop(a) // A vehicle has one subscription.
			r.others = slices.DeleteFunc(r.others, func(other *agent) bool { return other == a })
			r.addTruck(a)
		}
		if a.IsTruck && a.body() != before[i] {
			report.Retyped = append(report.Retyped, &a.Vehicle)
		}
	}
	return r.client.flush(ctx)
}
