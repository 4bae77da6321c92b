package tactics

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/platoon"
)

const (
	// offCentre, in m, marks a truck that is between lanes, and must settle before it changes.
	offCentre = 0.6
	// cutInDecel, in m/s², is the hardest that a change may make anyone brake to match the speed of the vehicle ahead.
	cutInDecel = 2.0
	// leastTimeGap, in s, is what must be left between the two then.
	leastTimeGap = 0.5
)

// Each truck of a proposal asks these questions about its neighbours, in this order.
const (
	blockingAhead = iota
	blockingBehind
	nearestAhead
	nearestBehind
	neighborQuestions
)

// Proposals holds the lane changes that trucks and platoons want to make,
// and the survey that shows whether there is room.
type Proposals struct {
	Survey  world.Survey
	changes []laneChange
}

type laneChange struct {
	side   world.Side
	reason string
	trucks []*snapshot.Truck
	// possible is false if the road, or one of the drivers, does not let them all change now.
	possible bool
	// delay, in s, is how long the vehicles in the other lane may take to notice the trucks.
	delay float64
	// unchecked says that the change takes seconds, in which SUMO does not stop it for another vehicle.
	unchecked bool
	// first is the place of its first truck among all trucks in the survey, and number its own place.
	first, number int
}

func (p *Proposals) add(change laneChange) {
	change.first, change.number = len(p.Survey.Offsets), len(p.changes)
	p.changes = append(p.changes, change)
	p.Survey.Vetoes = append(p.Survey.Vetoes, world.VetoQuestion{Of: change.trucks[0].Vehicle, Side: change.side})
	for _, t := range change.trucks {
		questions := [neighborQuestions]world.NeighborQuestion{
			blockingAhead:  {Of: t.Vehicle, Side: change.side, Ahead: true, Blocking: true},
			blockingBehind: {Of: t.Vehicle, Side: change.side, Blocking: true},
			nearestAhead:   {Of: t.Vehicle, Side: change.side, Ahead: true, WithSpeed: true},
			nearestBehind:  {Of: t.Vehicle, Side: change.side, WithSpeed: true},
		}
		p.Survey.Neighbors = append(p.Survey.Neighbors, questions[:]...)
		p.Survey.Offsets = append(p.Survey.Offsets, world.OffsetQuestion{Of: t.Vehicle})
	}
}

// offset returns how far truck i of a change is from the middle of its lane.
func (p *Proposals) offset(change laneChange, i int) float64 {
	return p.Survey.Offsets[change.first+i].Offset
}

// isVetoed reports whether SUMO's driver of the first truck would refuse the lane.
func (p *Proposals) isVetoed(change laneChange) bool { return p.Survey.Vetoes[change.number].Veto }

// hasRoom wants every truck to have a safe gap, and no vehicle to end up between two of them.
// It is all that keeps a platoon's change safe, as SUMO then only checks that nothing overlaps.
func (p *Proposals) hasRoom(change laneChange) bool {
	// A car that is this near, in m, can come alongside before a gradual change to the passing side is over.
	const near = 100.0
	isNear := func(n world.Neighbor) bool { return n.Gap < near }
	for i := range change.trucks {
		found := p.Survey.Neighbors[(change.first+i)*neighborQuestions+nearestBehind].Found
		if change.unchecked && change.side == world.Inner && slices.ContainsFunc(found, isNear) {
			return false
		}
		ahead, behind := p.inTheWay(change, i)
		if len(ahead)+len(behind) > 0 || math.Abs(p.offset(change, i)) > offCentre {
			return false
		}
	}
	return true
}

// isPassing reports whether vehicles are in the way of a change, and all fall behind by more than a speed.
func (p *Proposals) isPassing(change laneChange, by float64) bool {
	var others []world.Neighbor
	speed := math.Inf(1)
	for i, t := range change.trucks {
		ahead, behind := p.inTheWay(change, i)
		others, speed = slices.Concat(others, ahead, behind), min(speed, t.Speed)
	}
	return len(others) > 0 && !slices.ContainsFunc(others, func(n world.Neighbor) bool { return n.Speed >= speed-by })
}

// inTheWay returns the vehicles that keep truck i of a change from making it.
// A gap must do for the simulator's drivers now, and must still be safe once the change takes effect.
func (p *Proposals) inTheWay(change laneChange, i int) (ahead, behind []world.Neighbor) {
	t, answers := change.trucks[i], p.Survey.Neighbors[(change.first+i)*neighborQuestions:]
	blocks := func(question int, n world.Neighbor) bool {
		return slices.ContainsFunc(answers[question].Found, func(b world.Neighbor) bool { return b.Vehicle == n.Vehicle })
	}
	for _, n := range answers[nearestAhead].Found {
		blocked := blocks(blockingAhead, n) || !isSafeGap(n.Gap-t.MinGap, t.Speed, n.Speed, change.delay)
		radar := platoon.Ahead{Gap: n.Gap - max(t.Speed-n.Speed, 0)*change.delay, Speed: n.Speed}
		if partner := t.Partner(); partner != nil && n.Vehicle == partner.Vehicle && t.Member.Belongs() {
			// It may rejoin at a gap that is too short for the simulator's driver.
			radar.Linked = true
			blocked = blocked && !t.Driver.Safe(t.Speed, radar)
		} else if change.reason != reasonRoute {
			blocked = blocked || !t.Driver.Safe(t.Speed, radar)
		}
		if between := i > 0 && n.Gap < t.Leader.Gap+change.trucks[i-1].Length; blocked || between {
			ahead = append(ahead, n)
		}
	}
	for _, n := range answers[nearestBehind].Found {
		if blocks(blockingBehind, n) || !isSafeGap(n.Gap-t.MinGap, n.Speed, t.Speed, change.delay) {
			behind = append(behind, n)
		}
	}
	return ahead, behind
}

// isSafeGap reports whether a follower that reacts after a delay can slow down to its leader's speed in comfort.
func isSafeGap(gap, follower, leader, delay float64) bool {
	closing := max(follower-leader, 0)
	return gap >= closing*delay+closing*closing/(2*cutInDecel)+leastTimeGap*min(follower, leader)
}

// isContested reports whether trucks nearby have just begun to move into the same lane from its other side.
func (p *Proposals) isContested(change laneChange, isChanging func(*snapshot.Truck) bool) bool {
	const near = 150.0 // m
	return slices.ContainsFunc(p.changes[:change.number], func(rival laneChange) bool {
		if rival.side == change.side || !isChanging(rival.trucks[0]) {
			return false
		}
		for _, t := range change.trucks {
			for _, other := range rival.trucks {
				sameLane := beside(t, t.Lane, change.side) == beside(other, other.Lane, rival.side)
				if sameLane && math.Abs(t.LanePosition-other.LanePosition) < near {
					return true
				}
			}
		}
		return false
	})
}
