package papers

import (
	"context"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

// A brakePulse is a time for which the leader brakes. published is the number of followers that then brake in the
// paper.
type brakePulse struct {
	start, seconds, decel float64
	published             float64
}

var (
	figure14 = []brakePulse{{5, 0.9, 1, 0}, {25, 0.9, 2, 1}, {55, 0.9, 3, 2}}
	figure15 = []brakePulse{{5, 1, 7, 2}, {25, 60, 7, 2}}
)

func turriBraking(ctx context.Context) (cases []Case, err error) {
	for i, pulses := range [][]brakePulse{figure14, figure15} {
		drives, err := brakingTest(ctx, paperLoop(platoon.ControllerMPC, turriTimeGap), pulses) // a collision is an error
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("Figure %d", 14+i)
		apart := true
		needless := false
		for _, follower := range drives[1:] {
			for _, s := range follower.Samples {
				apart = apart && s.Gap > 0
				needless = needless || s.Braking && s.Mode != platoon.ModeSafety && s.Mode != platoon.ModeHardBrake
			}
		}
		cases = append(cases, holds(name+": no collision", apart), holds(name+": followers brake only for safety", !needless))
		for _, pulse := range pulses {
			const aftermath = 15 // s
			count := 0.0
			for _, follower := range drives[1:] {
				brakes := func(s track.Sample) bool {
					return s.Braking && s.Time >= pulse.start && s.Time < pulse.start+aftermath
				}
				if slices.ContainsFunc(follower.Samples, brakes) {
					count++
				}
			}
			cases = append(cases, Case{
				Name:      fmt.Sprintf("%s, %g m/s² at %g s: followers that brake", name, pulse.decel, pulse.start),
				Published: pulse.published,
				Measured:  count,
			})
		}
	}
	return cases, nil
}

func brakingTest(ctx context.Context, loop track.Loop, pulses []brakePulse) ([]track.Drive, error) {
	const length = 5000 // m
	trucks, err := presetTrucks("turri2017", 40, 40, 40)
	if err != nil {
		return nil, err
	}
	level, err := road.New(road.Segment{Length: length, Cruise: cruiseSpeed, Limit: maxSpeed})
	if err != nil {
		return nil, err
	}
	p := track.Platoon{Road: level, Trucks: trucks, Length: truckLength}
	loop.Plan = steady(length)
	loop.Until = 80
	loop.Script = func(time float64) (float64, bool) {
		for _, s := range pulses {
			if elapsed := time + loop.Step/2 - s.start; elapsed >= 0 && elapsed < s.seconds {
				return -s.decel, true
			}
		}
		return 0, false
	}
	lap, err := p.Run(ctx, loop)
	if err != nil {
		return nil, err
	}
	return lap.Drives, nil
}

// paperLoop has Na's sample time, and like both papers no gap at a standstill.
func paperLoop(controller string, timeGap float64) track.Loop {
	settings := track.Spacing{
		Policy: platoon.PolicyTime, Gap: cruiseSpeed*timeGap - truckLength, Speed: cruiseSpeed,
	}.Settings(controller, truckLength)
	settings.MinGap = 0.1 // m; a gap of 0 could count as a collision through rounding
	return track.Loop{Settings: settings, Step: 0.05}
}

// steady is a plan to hold the cruise speed.
func steady(length float64) optimizer.Profile {
	return optimizer.Profile{{Speed: cruiseSpeed}, {Position: length, Speed: cruiseSpeed, Time: length / cruiseSpeed}}
}
