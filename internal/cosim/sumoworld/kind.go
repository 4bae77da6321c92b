package sumoworld

import (
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// kindReading is what SUMO says of a vehicle's kind.
type kindReading struct {
	vehicleType, class, emissionClass string
	hasBattery                        string // "true" or "false"
}

func (k *kindReading) bindings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleType.Into(&k.vehicleType),
		traci.VehicleClass.Into(&k.class),
		traci.VehicleEmissionClass.Into(&k.emissionClass),
		traci.VehicleParameter("has.battery.device").Into(&k.hasBattery),
	}
}

func (k *kindReading) kind(isTruck func(*world.Kind) bool) world.Kind {
	kind := world.Kind{Type: k.vehicleType, Class: k.class, Electric: k.isElectric()}
	kind.IsTruck = isTruck(&kind)
	return kind
}

// electricMarks are parts of the names of emission classes. HBEFA4 has "(El)" for a plug-in hybrid on its battery.
var electricMarks = []string{"energy", "zero", "mmpevem", "bev", "fuelcell", "(el)"}

func (k *kindReading) isElectric() bool {
	model := strings.ToLower(k.emissionClass)
	marked := slices.ContainsFunc(electricMarks, func(mark string) bool { return strings.Contains(model, mark) })
	return marked || k.class == "evehicle" || k.hasBattery == "true"
}
