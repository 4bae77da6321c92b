package tactics

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAHigherPenetrationRateOnlyAddsTrucks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed, share := rapid.IntRange(1, 100).Draw(t, "seed"), rapid.Float64Range(0, 0.9).Draw(t, "share")
		const trucks = 1000
		equipped := 0.0
		for i := range trucks {
			if id := fmt.Sprint("flow.", i); isEquipped(id, seed, share) {
				equipped++
				expect.Equal(t, "equipped at a larger share", isEquipped(id, seed, share+0.1), true)
			}
		}
		expect.Near(t, "share equipped", equipped/trucks, share, 0.08) // five standard deviations
	})
}
