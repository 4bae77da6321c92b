package platoon

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/optimizer"
)

func TestAReaderGivesThePlansSpeedsInAnyOrder(t *testing.T) {
	profile, err := optimizer.Slowdown{Truck: paperTruck(t), Start: 100, Distance: 400, From: 20}.Solve()
	expect.NoError(t, err)
	plan, place := course{profile, 300}, rapid.Float64Range(-300, 300)
	rapid.Check(t, func(t *rapid.T) {
		reader := plan.reader(place.Draw(t, "start"))
		for _, ahead := range rapid.SliceOf(place).Draw(t, "places") {
			expect.Near(t, "speed", reader.speed(ahead), plan.at(ahead).Speed, 1e-12)
		}
	})
}
