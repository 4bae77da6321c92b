package study

import "github.com/slipstream-sim/slipstream/internal/cosim"

// Total returns the facts of a strategy's runs taken together.
func (r *Results) Total(strategy string) cosim.Facts {
	var sum cosim.Facts
	for _, f := range r.Facts[strategy] {
		sum.SUMOVersion, sum.StepLength = f.SUMOVersion, f.StepLength
		sum.Collisions += f.Collisions
		sum.ControlledCollisions += f.ControlledCollisions
		sum.CausedCollisions += f.CausedCollisions
		sum.Stranded += f.Stranded
		sum.Stalled += f.Stalled
		sum.FailedPlans += f.FailedPlans
		sum.Arrived += f.Arrived
		sum.Planned += f.Planned
		sum.Fallback += f.Fallback
		sum.Widened += f.Widened
		sum.WidestTimeGap = max(sum.WidestTimeGap, f.WidestTimeGap)
		sum.Teleports += f.Teleports
		sum.ControlledTeleports += f.ControlledTeleports
		sum.WaitingToEnter += f.WaitingToEnter
		sum.Discarded += f.Discarded
		sum.DiscardsUnseen = sum.DiscardsUnseen || f.DiscardsUnseen
		sum.Controlled += f.Controlled
		sum.Overridden += f.Overridden
		sum.BeyondBrakes += f.BeyondBrakes
		sum.MaxPlatoonSize = max(sum.MaxPlatoonSize, f.MaxPlatoonSize)
		sum.SlopesClipped = sum.SlopesClipped || f.SlopesClipped
	}
	return sum
}
