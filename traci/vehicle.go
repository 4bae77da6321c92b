package traci

import "image/color"

// Variables of a vehicle. While it is off the road, before it departs or as it
// teleports, those that describe its place and motion are [Invalid] or empty.
var (
	// VehicleIDs lists the vehicles on the road. It ignores the id.
	VehicleIDs = newVar(domainVehicle, 0x00, asStrings)
	// VehicleSpeed is the speed in the last step. A speed that is set holds,
	// as far as [VehicleSpeedMode] allows, until a negative one is set.
	VehicleSpeed = settableDouble(domainVehicle, 0x40)
	// VehicleAcceleration is the acceleration in the last step.
	VehicleAcceleration = newVar(domainVehicle, 0x72, asDouble)
	// VehicleSpeedWithoutTraCI is the speed that SUMO's own driver would have had in the last step,
	// with dawdling. That driver takes a speed that is set as its highest, so it is not above that one.
	VehicleSpeedWithoutTraCI = newVar(domainVehicle, 0xb1, asDouble)
	// VehicleDistance is the distance driven since departure.
	VehicleDistance = newVar(domainVehicle, 0x84, asDouble)
	// VehicleLane is the lane under the front bumper.
	VehicleLane = newVar(domainVehicle, 0x51, asString)
	// VehicleLanePosition is the front bumper's distance from the lane's start.
	VehicleLanePosition = newVar(domainVehicle, 0x56, asDouble)
	// VehicleLateralPosition is the distance from the middle of the lane, towards the [Inner] side.
	VehicleLateralPosition = newVar(domainVehicle, 0xb8, asDouble)
	// VehicleAllowedSpeed is the lane's limit times the vehicle's speed factor,
	// or its top speed if that is lower.
	VehicleAllowedSpeed = newVar(domainVehicle, 0xb7, asDouble)
	// VehicleMaxSpeed is the top speed. Setting it renames the type, as [VehicleTau] does.
	VehicleMaxSpeed = settableDouble(domainVehicle, 0x41)
	// VehicleSpeedFactor is the driver's multiplier on speed limits.
	VehicleSpeedFactor = settableDouble(domainVehicle, 0x5e)
	// VehicleType is the id of the type. Setting [VehicleTau] or
	// [VehicleMinGap] gives the vehicle a copy of it, named "type@vehicle".
	// Setting the type again drops the copy.
	VehicleType = SettableVar[string]{newVar(domainVehicle, 0x4f, asString), stringArgument}
	// VehicleColor is the vehicle's own colour in sumo-gui. It is yellow for one
	// that has none, even if its type has.
	VehicleColor = SettableVar[color.NRGBA]{newVar(domainVehicle, 0x45, asColor), colorArgument}
	// VehicleClass is the class for lane permissions, such as "passenger".
	VehicleClass = newVar(domainVehicle, 0x49, asString)
	// VehicleEmissionClass is the emission class, such as "HBEFA3/PC_G_EU4".
	VehicleEmissionClass = newVar(domainVehicle, 0x4a, asString)
	// VehicleLength is the length from bumper to bumper.
	VehicleLength = newVar(domainVehicle, 0x44, asDouble)
	// VehicleAccel is the most that the type accelerates.
	VehicleAccel = newVar(domainVehicle, 0x46, asDouble)
	// VehicleDecel is the hardest that the type brakes, except in an emergency.
	VehicleDecel = newVar(domainVehicle, 0x47, asDouble)
	// VehicleApparentDecel is the braking that others expect of the type.
	VehicleApparentDecel = newVar(domainVehicle, 0x7c, asDouble)
	// VehicleImperfection is the type's sigma. It is negative for a car-following model that has none.
	VehicleImperfection = newVar(domainVehicle, 0x5d, asDouble)
	// VehicleMinGap is the gap kept at a standstill.
	VehicleMinGap = settableDouble(domainVehicle, 0x4c)
	// VehicleTau is the driver's desired time gap.
	VehicleTau = settableDouble(domainVehicle, 0x48)
	// VehicleSpeedMode chooses the checks that SUMO applies to a speed that is set.
	VehicleSpeedMode = SettableVar[SpeedMode]{newVar(domainVehicle, 0xb3, asSpeedMode), intArgument[SpeedMode]}
	// VehicleRoute lists the edges of the route, without those inside junctions.
	VehicleRoute = newVar(domainVehicle, 0x54, asStrings)
	// VehicleRouteID is the id of the route.
	VehicleRouteID = newVar(domainVehicle, 0x53, asString)
	// VehicleRouteIndex is the current edge's place in [VehicleRoute], from 0.
	VehicleRouteIndex = newVar(domainVehicle, 0x69, asInt)
	// VehicleStops lists the stops to come, with the one that is being made.
	VehicleStops = Var[[]Stop]{query{domainVehicle, 0x74, intArgument(0)}, asStops}
	// VehicleStopEdge is the edge of the first of [VehicleStops]. SUMO refuses it if there is no stop.
	VehicleStopEdge = Var[string]{
		query{domainVehicle, 0x55, argument{tag: tagCompound, text: "edge", ofStop: true}}, asString,
	}
)

// VehicleFollowSpeed is the speed that a vehicle's car-following model gives for the next step, from a speed and
// behind a leader. The leader's speed and [VehicleApparentDecel] are as given, and its gap is less the minimum gap.
func VehicleFollowSpeed(speed float64, leader Leader, leaderSpeed, leaderDecel float64) Var[float64] {
	question := compoundArgument(doubleArgument(speed), doubleArgument(leader.Gap),
		doubleArgument(leaderSpeed), doubleArgument(leaderDecel), stringArgument(leader.ID))
	return Var[float64]{query{domainVehicle, 0x1c, question}, asDouble}
}

// VehicleParameter is one of a vehicle's generic parameters, such as "has.battery.device".
func VehicleParameter(key string) Var[string] {
	return Var[string]{query{domainVehicle, 0x7e, stringArgument(key)}, asString}
}

// MoveTo puts a vehicle at a position on a lane of its route, at once and unchecked.
func MoveTo(lane string, position float64) Setting {
	if lane == "" {
		return Setting{}
	}
	return Setting{domainVehicle, 0x5c, argument{tag: tagCompound, text: lane, number: position}}
}

// Stop is a scheduled halt, on the road or parked beside it.
type Stop struct {
	Lane       string  // empty if the scenario names only its edge: see [VehicleStopEdge]
	Start, End float64 // along the lane, of the stretch on which the vehicle may stand
}

func colorArgument(c color.NRGBA) argument {
	return argument{tag: tagColor, number: float64(uint32(c.R)<<24 | uint32(c.G)<<16 | uint32(c.B)<<8 | uint32(c.A))}
}

// VehicleLeader is the next vehicle ahead on the lanes that a vehicle will
// take. SUMO searches at least lookahead metres, and may name one beyond that.
func VehicleLeader(lookahead float64) Var[Leader] {
	return Var[Leader]{query{domainVehicle, 0x68, doubleArgument(lookahead)}, asLeader}
}

// Leader is the vehicle ahead. If there is none, ID is empty and Gap is -1.
type Leader struct {
	ID  string
	Gap float64 // from bumper to bumper, less the follower's VehicleMinGap
}

// SpeedMode is a set of checks that may override a speed that is set.
type SpeedMode int32

// The bits of a SpeedMode. Note that the last two switch a check off.
const (
	// SpeedModeSafeSpeed keeps a safe gap, and to the type's accel too. Without
	// it the speed limit is disregarded as well, even since SUMO 1.23.
	SpeedModeSafeSpeed SpeedMode = 1 << iota
	// SpeedModeMaxAccel keeps to the type's accel.
	SpeedModeMaxAccel
	// SpeedModeMaxDecel keeps to the type's decel.
	SpeedModeMaxDecel
	// SpeedModeRightOfWay yields to those who approach a junction.
	SpeedModeRightOfWay
	// SpeedModeRedLight brakes hard rather than pass a red light.
	SpeedModeRedLight
	// SpeedModeIgnoreJunctionFoes disregards those already inside a junction.
	SpeedModeIgnoreJunctionFoes
	// SpeedModeIgnoreSpeedLimit disregards the limit. It needs SUMO 1.23.
	SpeedModeIgnoreSpeedLimit

	// SpeedModeDefault is the mode that every vehicle starts with.
	SpeedModeDefault = SpeedModeSafeSpeed | SpeedModeMaxAccel | SpeedModeMaxDecel |
		SpeedModeRightOfWay | SpeedModeRedLight
)
