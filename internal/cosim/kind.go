package cosim

import (
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// kind is what decides a vehicle's group.
type kind struct {
	vehicleType, class, emissionClass string
	hasBattery                        string // "true" or "false"
}

func (k *kind) bindings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleType.Into(&k.vehicleType), traci.VehicleClass.Into(&k.class), traci.VehicleEmissionClass.Into(&k.emissionClass),
		traci.VehicleParameter("has.battery.device").Into(&k.hasBattery),
	}
}

// electricMarks are parts of the names of emission classes. HBEFA4 has "(El)" for a plug-in hybrid on its battery.
var electricMarks = []string{"energy", "zero", "mmpevem", "bev", "fuelcell", "(el)"}

func (k *kind) isElectric() bool {
	model := strings.ToLower(k.emissionClass)
	return k.class == "evehicle" || k.hasBattery == "true" || slices.ContainsFunc(electricMarks, func(mark string) bool {
		return strings.Contains(model, mark)
	})
}

func (r *run) physicsOf(k *kind) (vehicle.Truck, bool) {
	physics, chosen := r.Trucks[k.vehicleType]
	if !chosen && r.ByClass != nil && record.IsTruckClass(k.class) {
		return *r.ByClass, true
	}
	return physics, chosen
}

func (r *run) groupOf(k *kind) record.Group {
	if _, chosen := r.physicsOf(k); chosen {
		return record.GroupTruck
	}
	if record.IsCarClass(k.class) && !k.isElectric() {
		return record.GroupCar
	}
	return record.GroupOther
}
