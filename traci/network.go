package traci

// Variables of a lane.
var (
	// LaneIDs lists all lanes, with those inside junctions. It ignores the id.
	LaneIDs = newVar(domainLane, 0x00, asStrings)
	// LaneLength is the length that vehicles drive.
	LaneLength = newVar(domainLane, 0x44, asDouble)
	// LaneMaxSpeed is the speed limit.
	LaneMaxSpeed = settableDouble(domainLane, 0x41)
	// LaneEdge is the edge that the lane belongs to.
	LaneEdge = newVar(domainLane, 0x31, asString)
	// LaneMeanSpeed is the mean speed of the lane's vehicles in the last step,
	// or its limit if it is empty.
	LaneMeanSpeed = newVar(domainLane, 0x11, asDouble)
)

// Variables of an edge.
var (
	// EdgeIDs lists all edges, with those inside junctions. It ignores the id.
	EdgeIDs = newVar(domainEdge, 0x00, asStrings)
	// EdgeLaneCount is the number of lanes.
	EdgeLaneCount = newVar(domainEdge, 0x52, asInt)
	// EdgeMeanSpeed is the mean speed of the edge's vehicles in the last step.
	// SUMO 1.15 counts an empty lane as one vehicle at the limit.
	EdgeMeanSpeed = newVar(domainEdge, 0x11, asDouble)
	// EdgeVehicles lists the vehicles whose front is on the edge.
	EdgeVehicles = newVar(domainEdge, 0x12, asStrings)
)
