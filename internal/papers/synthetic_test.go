package papers

import (
	"flag"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

var update = flag.Bool("update", false, "write the road of the built-in study rolling-hills anew")

// The facts are worked out here from the paper's Table I, in time steps, without the product's physics.
func TestTheSyntheticRoadHasThePublishedFacts(t *testing.T) {
	profile, err := syntheticRoad(syntheticSeed)
	expect.NoError(t, err)
	const mass, step = 40000.0, 0.02
	resistance := func(position, speed float64) float64 {
		return mass*9.81*(0.003+profile.MeanGrade(position, position)) + 0.5*1.225*0.6*10*speed*speed
	}
	var steep, brakes, losses float64
	speed, slowest := 22.0, 22.0
	for position := 0.0; position < 45000; position += speed * step {
		if power := 22 * resistance(position, 22); power > 298e3 || power < -9e3 {
			steep += speed * step
		}
		force := resistance(position, speed)
		engine := min(max(force+mass*(22-speed)/step, -9e3/speed), 298e3/speed)
		free := speed + (engine-force)/mass*step
		speed = min(free, 23.6)
		brakes += mass * (free*free - speed*speed) / 2
		losses += force * speed * step
		slowest = math.Min(slowest, speed)
	}
	expect.Near(t, "length", profile.Length(), 45000, 0)
	expect.Near(t, "net climb", profile.Altitude(45000), 0, 1e-6)
	expect.Near(t, "share too steep", steep/45000, 0.23, 0.003)
	expect.Near(t, "share lost in the brakes", brakes/(losses+brakes), 0.08, 0.002)
	expect.Between(t, "least speed", slowest, 19, 22)
}

func TestRollingHillsHasTheSyntheticRoad(t *testing.T) {
	const path = "../../scenarios/rolling-hills/scenario/synthetic-hills.csv"
	profile, err := syntheticRoad(syntheticSeed)
	expect.NoError(t, err)
	if *update {
		content := []byte("# A synthetic road, and no real one.\ndistance_m,grade_pct\n")
		for _, h := range profile.Heights() {
			content = fmt.Appendf(content, "%g,%.4f\n", h.Position, 100*profile.MeanGrade(h.Position, h.Position+syntheticStep))
		}
		expect.NoError(t, os.WriteFile(path, content, 0o666))
	}
	stored, err := road.ReadProfile(path, 0)
	expect.NoError(t, err)
	for _, h := range profile.Heights() {
		expect.Near(t, "altitude", stored.Altitude(h.Position), h.Altitude, 0.002)
	}
}
