package platoon

import (
	"fmt"
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func predicting() Settings {
	s := platooning()
	s.Following.Law = "mpc"
	return s
}

// The spline's rows must be the dynamics of Turri's Eq. 22, and the solution must keep Eq. 40.
func TestTheMPCsSolutionStopsInTime(t *testing.T) {
	driver := newTrack(t, predicting(), 0.1, 1, level).trucks[0].driver
	command := driver.Drive(Situation{Speed: 25, SetSpeed: 25, Ahead: &Ahead{Gap: 60, Speed: 17, Linked: true}})
	position, speed, closest := 0.5*25, 25.0, math.Inf(1)
	for j, accel := range command.Intent.accels {
		position, speed = position+0.2*speed+0.02*accel, speed+0.2*accel
		ahead := 60 + 17*0.2*float64(j+1)
		closest = min(closest, ahead+17*17/10.0-2-(position+0.15*speed+speed*speed/10))
	}
	expect.Equal(t, "steps", len(command.Intent.accels), 25)
	expect.Near(t, "least margin", closest, 0, 1e-4)
	expect.Equal(t, "mode", command.Mode, ModeSafety)
}

func TestTheMPCCoastsWhereCACCBrakes(t *testing.T) {
	for controller, brakes := range map[string]bool{"cacc": true, "mpc": false} {
		s := platooning()
		s.Following.Law = controller
		tr := newTrack(t, s, 0.1, 2, level)
		tr.script = func(seconds float64) float64 { return map[bool]float64{true: -0.6}[seconds > 1 && seconds < 2] }
		braked := false
		tr.driveTo(t, 1500, func() { braked = braked || tr.trucks[1].accel < -0.08 }) // coasting is -0.06
		expect.Equal(t, controller+" braked", braked, brakes)
		expect.Near(t, controller+": gap", tr.gap(1), 2+tr.trucks[0].speed, 0.1)
	}
}

func TestMPCFollowersBrakeNoHarderThanALeaderThatStopsForTraffic(t *testing.T) {
	for _, step := range []float64{0.1, 1} {
		for _, decel := range []float64{1, 2, 3} {
			tr := newTrack(t, predicting(), step, 4, level)
			// The car stops, pulls away and stops again.
			car := Ahead{Gap: 37, Speed: 25}
			rear := car.Gap
			tr.obstacle = func(*testTruck) *Ahead { return &car }
			hardest := make([]float64, len(tr.trucks))
			for tr.time < 110 {
				tr.advance()
				next := min(car.Speed+0.5*step, 25)
				if since := math.Mod(tr.time, 70); since > 5 && since < 35 {
					next = max(car.Speed-decel*step, 0)
				}
				rear += next * step
				car = Ahead{Gap: rear - tr.trucks[0].position, Speed: next, Accel: (next - car.Speed) / step}
				for i, k := range tr.trucks {
					hardest[i] = max(hardest[i], -k.accel)
				}
			}
			for i, braking := range hardest[1:] {
				name := fmt.Sprintf("steps of %g s, a car at %g m/s²: braking of follower %d", step, decel, i+1)
				expect.Between(t, name, braking, decel/2, hardest[0]+0.1)
			}
		}
	}
}

func TestAFailedSolveFallsBackOnCruiseControl(t *testing.T) {
	driver := newTrack(t, predicting(), 0.1, 1, level).trucks[0].driver
	// On this wall even full power means rolling back, which the bound on speed forbids.
	s := Situation{Speed: 0.5, SetSpeed: 25, Ahead: &Ahead{Gap: 5, Linked: true}}
	s.Conditions.Grade = 0.6
	command := driver.Drive(s)
	expect.Equal(t, "mode", command.Mode, ModeFallback)
	expect.Between(t, "speed", command.Speed, 0, 0.5)
	expect.Equal(t, "it sends a trajectory", command.Intent.accels != nil, false)
}

func TestAnAssumedTrajectoryMakesTheFollowerActSooner(t *testing.T) {
	first := func(intent Intent) float64 {
		driver := newTrack(t, predicting(), 0.1, 1, level).trucks[0].driver
		ahead := Ahead{Gap: 22, Speed: 20, Linked: true, Intent: intent}
		return driver.Drive(Situation{Speed: 20, SetSpeed: 25, Ahead: &ahead}).Accel
	}
	expect.Near(t, "without one", first(Intent{}), 0, 1e-6)
	rise := Intent{accels: []float64{0, 0.2, 0.2, 0.2}, interval: 1}
	expect.Between(t, "told of a rise in a second", first(rise), 0.005, 0.2)
}
