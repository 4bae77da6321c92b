package tactics

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
)

// offCentre, in m, marks a truck that is between lanes, and must settle before it changes.
const offCentre = 0.6

// Each truck of a proposal asks these questions about its neighbours, in this order.
const (
	blockingAhead = iota
	blockingBehind
	nearestAhead
	neighborQuestions
)

// Proposals holds the lane changes that platoons want to make, and the survey that shows whether there is room.
type Proposals struct {
	Survey  world.Survey
	changes []laneChange
}

type laneChange struct {
	side   world.Side
	reason string
	trucks []*snapshot.Truck
	// first is the place of its first truck among all trucks in the survey.
	first int
}

func (p *Proposals) add(change laneChange) {
	change.first = len(p.Survey.Offsets)
	p.changes = append(p.changes, change)
	for _, t := range change.trucks {
		questions := [neighborQuestions]world.NeighborQuestion{
			blockingAhead:  {Of: t.Vehicle, Side: change.side, Ahead: true, Blocking: true},
			blockingBehind: {Of: t.Vehicle, Side: change.side, Blocking: true},
			nearestAhead:   {Of: t.Vehicle, Side: change.side, Ahead: true},
		}
		p.Survey.Neighbors = append(p.Survey.Neighbors, questions[:]...)
		p.Survey.Offsets = append(p.Survey.Offsets, world.OffsetQuestion{Of: t.Vehicle})
	}
}

// offset returns how far truck i of a change is from the middle of its lane.
func (p *Proposals) offset(change laneChange, i int) float64 {
	return p.Survey.Offsets[change.first+i].Offset
}

// hasRoom wants every truck to have a safe gap, and no vehicle to end up between two of them.
func (p *Proposals) hasRoom(change laneChange) bool {
	for i, t := range change.trucks {
		answers := p.Survey.Neighbors[(change.first+i)*neighborQuestions:]
		blocked := len(answers[blockingAhead].Found) > 0 || len(answers[blockingBehind].Found) > 0
		if blocked || math.Abs(p.offset(change, i)) > offCentre {
			return false
		}
		between := func(n world.Neighbor) bool { return n.Gap < t.Leader.Gap+change.trucks[i-1].Length }
		if i > 0 && slices.ContainsFunc(answers[nearestAhead].Found, between) {
			return false
		}
	}
	return true
}
