package world

import "github.com/slipstream-sim/slipstream/sumo"

// Side is one of a vehicle's two neighbouring lanes. The names hold in left-hand traffic too.
type Side int

// Each side is the change in the lane's index.
const (
	Outer Side = -1 // towards the slow lane
	Inner Side = 1  // towards the passing lane
)

// Sides lists both.
var Sides = [2]Side{Outer, Inner}

// LaneDesire is how much the simulator's own driver of a vehicle wants to change lane.
type LaneDesire int

// The desires.
const (
	KeepsLane LaneDesire = iota
	WantsLane
	NeedsLane // soon, to keep to its route
)

// Survey holds questions about what is too costly to read in every step. Each has a field for its answer.
type Survey struct {
	Limits    []LimitQuestion
	Access    []AccessQuestion
	Neighbors []NeighborQuestion
	Desires   []DesireQuestion
	Offsets   []OffsetQuestion
	Vetoes    []VetoQuestion
	Habits    []HabitsQuestion
	// Stops and Leaders name trucks whose [Vehicle.NextStop] or [Vehicle.Leader] is to be read again.
	Stops, Leaders []*Vehicle
}

// LimitQuestion asks for a lane's speed limit as it is now.
type LimitQuestion struct {
	Lane *sumo.Lane

	Limit float64
}

// AccessQuestion asks whether a class of vehicles may use a lane now.
type AccessQuestion struct {
	Lane  *sumo.Lane
	Class string

	Allowed bool
}

// NeighborQuestion asks for the nearest vehicles in a neighbouring lane.
type NeighborQuestion struct {
	Of    *Vehicle
	Side  Side
	Ahead bool // or else behind
	// Blocking asks only for those that make a lane change unsafe.
	Blocking bool
	// WithSpeed asks for their present speeds too, which costs a further round trip.
	WithSpeed bool

	Found []Neighbor
}

// Neighbor is a vehicle in a neighbouring lane.
type Neighbor struct {
	// Vehicle is nil if the World has not reported it.
	Vehicle *Vehicle
	// Gap is negative while the two overlap.
	Gap float64
	// Speed is known if the question asked for it.
	Speed float64
}

// DesireQuestion asks whether a vehicle's own driver wanted to change to a side in the last step.
type DesireQuestion struct {
	Of   *Vehicle
	Side Side

	Desire LaneDesire
}

// OffsetQuestion asks how far a vehicle is from the middle of its lane, towards the [Inner] side.
type OffsetQuestion struct {
	Of *Vehicle

	Offset float64
}

// VetoQuestion asks whether a vehicle's own driver would refuse the lane on a side, however fast it is.
// It does if its route soon needs another, or if that lane is closed.
type VetoQuestion struct {
	Of   *Vehicle
	Side Side

	Veto bool
}

// HabitsQuestion asks how a truck's own driver chooses lanes.
type HabitsQuestion struct {
	Of *Vehicle

	Habits LaneHabits
}

// LaneHabits is what the scenario says of a driver's choice of lane.
type LaneHabits struct {
	// These say how eager it is to change lane for speed, to keep to the slow lane, and to overtake
	// on the lane of the other direction. The usual value is 1, and 0 is never.
	Passing, KeepingOuter, PassingOpposite float64
	// Undertaking is the probability that it passes on the slow side in free traffic.
	Undertaking float64
	// ChangeTime, in s, is how long a change takes without sublanes. Zero is at once.
	ChangeTime float64
}
