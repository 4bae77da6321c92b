package traci

// Variables of the simulation as a whole, whose id is "". Departures, arrivals
// and teleports are those of the last Step.
var (
	// SimTime is the time of the step that will be made next. SUMO's output
	// files label the same state one step earlier.
	SimTime = newVar(domainSim, 0x66, asDouble)
	// SimOption is the value of one of SUMO's options. Its id is the option's name.
	SimOption = newVar(domainSim, 0x32, asString)
	// SimStepLength is the duration of a step.
	SimStepLength = newVar(domainSim, 0x7b, asDouble)
	// SimEndTime is SUMO's --end, or -1 without one. SUMO does not stop there
	// while it has a client.
	SimEndTime = newVar(domainSim, 0x1d, asDouble)
	// SimExpectedVehicles counts the vehicles that are running or known to be
	// coming. It may be too low, but is zero only when all have left.
	SimExpectedVehicles = newVar(domainSim, 0x7d, asInt)
	// SimDeparted lists the vehicles that entered the road.
	SimDeparted = newVar(domainSim, 0x74, asStrings)
	// SimArrived lists the vehicles that left the simulation.
	SimArrived = newVar(domainSim, 0x7a, asStrings)
	// SimTeleportsStarted lists the vehicles that were lifted off the road.
	SimTeleportsStarted = newVar(domainSim, 0x76, asStrings)
	// SimPending lists the vehicles that are due, but wait for room to depart.
	SimPending = newVar(domainSim, 0x94, asStrings)
	// SimCollisions lists the collisions of the last step.
	SimCollisions = newVar(domainSim, 0x23, asCollisions)
)

// Collision is one vehicle running into another, or into a person.
type Collision struct {
	Collider, Victim           string
	ColliderType, VictimType   string
	ColliderSpeed, VictimSpeed float64
	Kind                       string // SUMO's word, such as "collision" or "junction"
	Lane                       string
	Position                   float64 // along the lane
}
