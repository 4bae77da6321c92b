package traci

import "math"

// Side is one of a vehicle's two neighbouring lanes. The names hold in left-hand
// traffic too, where SUMO's own "left" and "right" are mirrored.
type Side int

// The sides. Each is the change in the lane's index.
const (
	Outer Side = -1 // towards the kerb
	Inner Side = 1
)

// VehicleLaneChangeMode chooses why a vehicle changes lane by itself, and how it obeys [ChangeLane].
var VehicleLaneChangeMode = SettableVar[LaneChangeMode]{
	newVar(domainVehicle, 0xb6, asLaneChangeMode), intArgument[LaneChangeMode],
}

// LaneChangeMode holds six fields of two bits.
type LaneChangeMode int32

// The masks of the fields. The first four each allow a motive unless they are zero.
const (
	LaneChangeForRoute LaneChangeMode = 3 << (2 * iota)
	LaneChangeToHelp
	LaneChangeForSpeed
	LaneChangeToKeepOuter
	LaneChangeRespect // how far [ChangeLane] heeds other vehicles
	LaneChangeWithinLane

	// LaneChangeAvoidOverlap obeys into any gap in which the vehicle fits, however short.
	LaneChangeAvoidOverlap LaneChangeMode = 1 << 8
	// LaneChangeRespectGaps is the default of its field, which obeys only into a
	// safe gap. With both bits set, SUMO 1.15's sublane model would not move at all.
	LaneChangeRespectGaps LaneChangeMode = 2 << 8
)

// ChangeLane asks a vehicle to move to a lane of its edge, and to stay in the
// lane of that index for some seconds. SUMO refuses a lane that does not exist.
func ChangeLane(index int, seconds float64) Setting {
	if index < 0 || index > math.MaxInt8 {
		return Setting{}
	}
	return Setting{domainVehicle, 0x13, argument{tag: tagCompound, index: byte(index), number: seconds}}
}

// MoveSideways asks a vehicle of the sublane model to move some metres towards
// the [Inner] side. It gives up if another vehicle is in the way.
func MoveSideways(metres float64) Setting {
	return Setting{domainVehicle, 0x15, doubleArgument(metres)}
}

// LaneWish is how much a vehicle's own driver wants to change lane.
type LaneWish int

// The values of a LaneWish.
const (
	KeepsLane LaneWish = iota
	WantsLane
	NeedsLane // soon, to keep to its route
)

// VehicleLaneWish is the wish to change to a side in the last step, whatever the
// vehicle's [LaneChangeMode] allows.
func VehicleLaneWish(side Side) Var[LaneWish] {
	bind := func(p *LaneWish) value { return (*outerWishValue)(p) }
	if side == Inner {
		bind = func(p *LaneWish) value { return (*innerWishValue)(p) }
	}
	return Var[LaneWish]{query{domainVehicle, 0x13, intArgument(side)}, bind}
}

// VehicleAvoidsLane says that in the last step a vehicle's own driver would not have changed to a side for any gain.
// Its route speaks against that lane, or the lane is closed to it, or it could not change at all.
func VehicleAvoidsLane(side Side) Var[bool] {
	return Var[bool]{query{domainVehicle, 0x13, intArgument(side)}, func(p *bool) value { return (*avoidsValue)(p) }}
}

// Neighbors chooses among the vehicles in a neighbouring lane.
type Neighbors struct {
	Side     Side
	Ahead    bool // those ahead, or else those behind
	Blocking bool // only those that make a change unsafe
}

// Neighbor is a vehicle in a neighbouring lane.
type Neighbor struct {
	ID  string
	Gap float64 // as for [Leader]; negative while the two overlap
}

// VehicleNeighbors lists the nearest vehicles in a neighbouring lane: at most
// one, or with the sublane model one for each sublane.
func VehicleNeighbors(which Neighbors) Var[[]Neighbor] {
	mode := argument{tag: tagUbyte}
	for bit, set := range []bool{which.Side == Outer, which.Ahead, which.Blocking} {
		if set {
			mode.number += float64(int(1) << bit)
		}
	}
	return Var[[]Neighbor]{query{domainVehicle, 0xbf, mode}, func(p *[]Neighbor) value { return (*neighborsValue)(p) }}
}

type (
	laneChangeModeValue LaneChangeMode
	innerWishValue      LaneWish
	outerWishValue      LaneWish
	avoidsValue         bool
	neighborsValue      []Neighbor
)

func asLaneChangeMode(p *LaneChangeMode) value { return (*laneChangeModeValue)(p) }

func (v *laneChangeModeValue) decode(d *decoder) {
	d.tag(tagInt)
	*v = laneChangeModeValue(d.int())
}

func (v *innerWishValue) decode(d *decoder) { *v = innerWishValue(decodeWish(d, 1<<1)) }
func (v *outerWishValue) decode(d *decoder) { *v = outerWishValue(decodeWish(d, 1<<2)) }

// These bits of a state mark a side that the driver did not consider, and one that its route speaks against.
const unknownState, staysForRoute = 1 << 30, 1<<0 | 1<<3

// decodeOwnState returns the bits of a lane-change state before TraCI's influence.
func decodeOwnState(d *decoder) (own int) {
	d.tag(tagCompound)
	d.int()
	asInt(&own).decode(d)
	d.skipValue() // the state after TraCI's influence
	return own
}

func (v *avoidsValue) decode(d *decoder) {
	own := decodeOwnState(d)
	*v = own&staysForRoute == staysForRoute || own&unknownState != 0
}

func decodeWish(d *decoder, sideBit int) LaneWish {
	// A state may also name a side for a mere shift within the lane, or be unknown.
	const motives, urgentForRoute = 0b1111 << 3, 1<<3 | 1<<8
	switch own := decodeOwnState(d); {
	case own&sideBit == 0 || own&motives == 0 || own&unknownState != 0 || own&staysForRoute == staysForRoute:
		return KeepsLane
	case own&urgentForRoute == urgentForRoute:
		return NeedsLane
	}
	return WantsLane
}

func (v *neighborsValue) decode(d *decoder) {
	d.tag(tagCompound)
	*v = resize(*v, d.count(4+8))
	for i := range *v { // these parts have no tags
		d.string(&(*v)[i].ID)
		(*v)[i].Gap = d.double()
	}
}
