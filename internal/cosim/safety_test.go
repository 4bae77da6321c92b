package cosim

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

// SUMO's own checks are switched off here, so that only the safety filter stands between the trucks.
// The leader's braking replaces its command after the followers have had theirs, so they learn of it a step late.
// At steps of 1 s, a short V2V delay gives a gap that relies on that command. The last case is therefore set to
// a whole step, and the 0.72 s for brakes of 5 m/s².
func TestALeaderThatBrakesAtSevenIsNeverHitInSUMO(t *testing.T) {
	for _, c := range []struct {
		size              int
		step, delay, loss float64
		ballistic         bool
		timeGap           float64
	}{
		{2, 0.01, 0.5, 0.3, false, 0.2},
		{8, 0.1, 0, 0, false, 0.2},
		{8, 0.1, 0.5, 0.3, true, 0.2},
		{5, 0.25, 0.3, 0.3, true, 0.2},
		{8, 0.5, 0.5, 0.3, false, 0.2},
		{4, 1, 0.5, 0.3, false, 0.2},
		{8, 1, 0.1, 0.3, true, 1.72},
	} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			t.Parallel()
			const brakeAt = 60
			// Every other truck is a light one.
			routes := strings.Replace(
				truckType,
				`"truck"`,
				`"light"`,
				1,
			) + regexp.MustCompile(`(t[1357]") type="truck"`).
				ReplaceAllString(line(c.size, "r", 0, 65), `$1 type="light"`)
			config := configure(t, straightRoad(routes).Write(t), "--end", "130",
				"--step-length", fmt.Sprint(c.step), "--step-method.ballistic", fmt.Sprint(c.ballistic))
			light := config.Trucks["truck"]
			light.Mass = 15e3
			config.Trucks["light"], config.Measure.TracePeriod = light, 1
			control := platooning()
			control.EnterClosedUp, control.Declared, control.Formation.MaxSize = true, [][]string{
				{"t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7"},
			}, 8
			control.Settings.Following.TimeGap, control.Settings.AheadDecel = c.timeGap, 7
			control.Settings.Radio.Delay, control.Settings.Radio.Loss = c.delay, c.loss

			least, stopped := math.Inf(1), 0
			run := meddle(t, config, control, func(s *snapshot.Snapshot, conn *traci.Conn) {
				stopped = 0
				for _, k := range s.Trucks {
					conn.Set(k.ID, traci.VehicleSpeedMode.To(0))
					if gap, seen := k.Gap(); seen {
						least = min(least, gap)
					}
					if k.Speed < 0.5 {
						stopped++
					}
				}
				if leader := s.Trucks[0]; s.Now >= brakeAt {
					leader.Command = platoon.Command{Speed: max(leader.Speed-7*s.StepLength, 0), Mode: platoon.ModeHardBrake}
					conn.Set(leader.ID, traci.VehicleSpeed.To(leader.Command.Speed))
				}
			})
			expect.Equal(t, "largest platoon, trucks at rest and collisions",
				[3]int{run.MaxPlatoonSize, stopped, run.Collisions}, [3]int{c.size, c.size, 0})
			expect.Between(t, "least gap", least, 2-1e-6, 3)
			if c.timeGap < 1 {
				expect.Between(t, "time with a widened gap", run.Widened, 50, 1000)
			}
		})
	}
}
