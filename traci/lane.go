package traci

// Variables of a lane.
var (
	// LaneIDs lists the lanes of the network, those within junctions too. It ignores the id.
	LaneIDs = newVar(domainLane, 0x00, asStrings)
	// LaneLength is a lane's length, as vehicles drive it.
	LaneLength = newVar(domainLane, 0x44, asDouble)
	// LaneDisallowed lists the vehicle classes that may not use a lane now.
	LaneDisallowed = newVar(domainLane, 0x35, asStrings)
	// LaneMaxSpeed is a lane's speed limit.
	LaneMaxSpeed = settableDouble(domainLane, 0x41)
)
