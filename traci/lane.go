package traci

// LaneMaxSpeed is a lane's speed limit.
var LaneMaxSpeed = settableDouble(domainLane, 0x41)
