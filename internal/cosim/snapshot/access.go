package snapshot

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// accessPeriod, in s, is how often an edge is asked about. SUMO's answers are long, and seldom change.
	accessPeriod = 3.0
	// accessReach, in m, is as far ahead as a lane's end affects a truck's choice of lane.
	accessReach = 1500.0
)

// access knows the lanes that rerouters and other clients have closed or opened.
type access struct {
	byClass map[string]netgeom.Access
	// dueAt, in s, is when to ask again.
	dueAt map[edgeClass]float64
}

type edgeClass struct {
	edge  *sumo.Edge
	class string
}

// SurveyAccess asks which of the lanes ahead of the trucks are open to them.
func (s *Snapshot) SurveyAccess() *world.Survey {
	survey := &world.Survey{}
	for _, t := range s.Trucks {
		if !t.OnRoute {
			continue
		}
		legs := t.Route.Legs
		for i := t.RouteIndex; i < len(legs) && legs[i].Start <= t.Position+accessReach; i++ {
			key := edgeClass{legs[i].Edge, t.Class}
			if due, asked := s.access.dueAt[key]; asked && s.Now < due {
				continue
			}
			s.access.dueAt[key] = s.Now + accessPeriod - s.StepLength/2
			for _, lane := range key.edge.Lanes {
				survey.Access = append(survey.Access, world.AccessQuestion{Lane: lane, Class: t.Class})
			}
		}
	}
	return survey
}

// LearnAccess takes the answers to [Snapshot.SurveyAccess], and lays the routes out anew if a lane has changed.
func (s *Snapshot) LearnAccess(answered *world.Survey) {
	changed := false
	for _, q := range answered.Access {
		allowed, known := s.access.byClass[q.Class][q.Lane]
		if !known {
			allowed = q.Lane.Allows(q.Class)
		}
		if q.Allowed == allowed {
			continue
		}
		if s.access.byClass[q.Class] == nil {
			s.access.byClass[q.Class] = netgeom.Access{}
		}
		s.access.byClass[q.Class][q.Lane] = q.Allowed
		changed = true
	}
	if changed {
		for _, t := range s.Trucks {
			t.Route = s.access.apply(t.Route, t.Class)
		}
	}
}

func (a *access) apply(route *netgeom.Route, class string) *netgeom.Route {
	if lanes := a.byClass[class]; lanes != nil {
		return route.With(lanes)
	}
	return route
}
