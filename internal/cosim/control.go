package cosim

import (
	"context"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
)

// control asks the tactics in turn what the trucks do in the next step, and commands that.
func (l *loop) control(ctx context.Context) error {
	s, x := l.snapshot, l.tactics
	x.ReleaseOffRoad(s)
	surveying := s.IsDue(tactics.SurveyPeriod)
	if surveying {
		if err := l.survey(ctx); err != nil {
			return err
		}
	}
	x.Roadside.Measure(s)
	x.Obstacles.Update(s)
	x.SafeSpeed.Update(s)
	x.Willingness.Update(s)
	if err := x.Transfer(s, x.Handover.Decide(s)); err != nil {
		return err
	}
	if err := l.closeUp(ctx); err != nil {
		return err
	}
	x.Partners.Update(s, surveying)
	if surveying {
		if err := l.chooseLanes(ctx); err != nil {
			return err
		}
	}
	x.Roadside.Broadcast(s)

	commands, err := x.Driving.Commands(s)
	if err != nil {
		return err
	}
	l.world.Command(commands)
	l.meter.NoteDecisions(commands)
	x.Merging.Advance(s)
	return nil
}

// survey reads what changes too slowly to be worth reading in every step: limits, stops, lane desires and neighbours.
// Trucks that must let a neighbour in within a jam go back to SUMO.
func (l *loop) survey(ctx context.Context) error {
	s, x := l.snapshot, l.tactics
	limits, desires, neighbors := x.Limits.Survey(s), x.Lanes.Survey(s), x.Merging.Survey(s)
	habits, access := x.Outlook.Survey(s), s.SurveyAccess()
	if err := l.world.Answer(ctx, x.Obstacles.Survey(s), limits, neighbors, desires, habits, access); err != nil {
		return err
	}
	s.LearnAccess(access)
	x.Limits.Learn(s, limits)
	x.Outlook.Learn(s, habits)
	x.Undertaking.Update(s)
	x.Lanes.Learn(s, desires)

	mergers := x.Merging.Learn(s, neighbors)
	if err := l.world.Answer(ctx, &mergers.Survey); err != nil {
		return err
	}
	return x.Transfer(s, x.Handover.TakeTurns(s, x.Merging.Decide(mergers)))
}

// chooseLanes moves each truck or platoon that wants another lane and has room there. A platoon without may part.
func (l *loop) chooseLanes(ctx context.Context) error {
	s, x := l.snapshot, l.tactics
	var proposals tactics.Proposals
	for _, t := range s.Trucks {
		x.Lanes.CountHold(t)
		if x.Lanes.IsBlocked(s, t) {
			x.Partners.Leave(s, t, tactics.ReasonLaneBlocked)
		} else {
			x.Lanes.Propose(s, t, &proposals)
		}
	}
	if err := l.world.Answer(ctx, &proposals.Survey); err != nil {
		return err
	}
	x.Lanes.Start(s, &proposals)
	return nil
}

// closeUp moves the followers of declared platoons that have just entered forward to their gaps.
func (l *loop) closeUp(ctx context.Context) error {
	s, partners := l.snapshot, l.tactics.Partners
	for _, t := range s.Trucks {
		if !partners.MayCloseUp(t) {
			continue
		}
		// Its partner may just have been moved too.
		if err := l.world.Answer(ctx, &world.Survey{Leaders: []*world.Vehicle{t.Vehicle}}); err != nil {
			return err
		}
		s.Reread(t, 0)
		if metres := partners.CloseUp(t); metres > 0 {
			if err := l.world.MoveForward(ctx, t.Vehicle, metres); err != nil {
				return err
			}
			s.Reread(t, metres)
			l.meter.Moved(t)
		}
	}
	return nil
}
