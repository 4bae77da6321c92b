package track

import (
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func TestTrucksThatFallFarBehindDraftAsAPlatoonOfTheirOwn(t *testing.T) {
	level, err := road.New(road.Segment{Length: 1000, Cruise: 25, Limit: 25})
	expect.NoError(t, err)
	truck := vehicle.Truck{Drafting: vehicle.Kemppainen}
	dragReductions := func(positions ...float64) (shares []float64) {
		p := Platoon{Road: level, Trucks: slices.Repeat([]vehicle.Truck{truck}, len(positions)), Length: 16}
		l := p.newLine(25, exactStep)
		for i, position := range positions {
			l.members[i].position = position
		}
		for i := range positions {
			shares = append(shares, l.conditions(i, 0).DragReduction)
		}
		return shares
	}
	pair := dragReductions(26, 0)
	expect.Between(t, "the follower's saving", pair[1], 0.3, 0.4)
	expect.Equal(t, "100 m behind a third truck", dragReductions(142, 26, 0), []float64{0, pair[0], pair[1]})
}
