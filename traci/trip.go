package traci

// Variables of a vehicle from which a client can keep a record like SUMO's trip output.
var (
	// VehicleTimeLoss is the time lost so far by driving below the desired speed.
	VehicleTimeLoss = newVar(domainVehicle, 0x8c, asDouble)
	// VehicleDepartDelay is the time that it waited to enter. SUMO 1.15 lacks it, and API version 21 has it.
	VehicleDepartDelay = newVar(domainVehicle, 0x3b, asDouble)
	// VehicleFuel is the flow of fuel in the last step, in mg/s, or in ml/s with emissions.volumetric-fuel.
	VehicleFuel = newVar(domainVehicle, 0x65, asDouble)
	// VehicleCO2 is the flow of CO2 in the last step, in mg/s.
	VehicleCO2 = newVar(domainVehicle, 0x60, asDouble)
	// VehicleStopState is a set of bits, of which the lowest says that the vehicle makes a scheduled stop.
	VehicleStopState = newVar(domainVehicle, 0xb5, asInt)
)
