package traci

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// The replies are laid out as the source of later releases writes them, with
// the compound values whose encoding was rewritten for 1.23 and their miscounts.
func TestASessionWithEachAPIVersion(t *testing.T) {
	raw := func(x float64) []byte { return binary.BigEndian.AppendUint64(nil, math.Float64bits(x)) }
	number := func(x float64) []byte { return append([]byte{0x0b}, raw(x)...) }
	integer := func(n int) []byte { return append([]byte{0x09}, word(n)...) }
	name := func(s string) []byte { return append([]byte{0x0c}, text(s)...) }
	compound := func(count int, parts ...[]byte) []byte {
		return slices.Concat([]byte{0x0f}, word(count), slices.Concat(parts...))
	}
	for _, c := range []struct {
		api         int
		release, id string
		mode        SpeedMode
	}{
		{20, "SUMO 1.17.0", "z\xfcge", SpeedModeDefault},
		{21, "SUMO 1.19.0", "züge", SpeedModeDefault},
		{22, "SUMO 1.23.0", "züge", SpeedModeDefault | SpeedModeIgnoreSpeedLimit},
		{23, "SUMO of the future", "züge", SpeedModeDefault | 1<<7},
	} {
		t.Run(fmt.Sprint(c.api), func(t *testing.T) {
			answer := func(variable byte, value []byte) []byte {
				return slices.Concat(okay(0xa4), framed(0xb4, []byte{variable}, text(c.id), value))
			}
			truck := func(gap float64) []byte {
				return framed(0xe4, text(c.id), []byte{1, 0x68, 0}, compound(2, name("ahead"), number(gap)))
			}
			news := func(collisions ...[]byte) []byte {
				return framed(0xeb, text(""), []byte{1, 0x23, 0},
					compound(1+4*len(collisions), integer(len(collisions)), slices.Concat(collisions...)))
			}
			stop := slices.Concat(name("e_0"), number(60), name(""), integer(0), number(30), number(Invalid), number(50),
				slices.Repeat(number(Invalid), 3), slices.Repeat(name(""), 5), number(0))
			crash := slices.Concat(name(c.id), name("car"), name("lorry"),
				name("saloon"), number(20), number(10), name("side"), name("e_0"), number(5))

			ctx := t.Context()
			conn, err := NewConn(ctx, mock(t, hangUp,
				whole(okay(0), framed(0, word(c.api), text(c.release))),
				whole(answer(0xb3, integer(int(c.mode))), answer(0x74, compound(1+4, integer(1), stop)),
					answer(0x13, compound(2, integer(1<<1|1<<3|1<<8), integer(0))), answer(0xbf, compound(1, text("car"), raw(7))),
					okay(0xd4), truck(12), okay(0xdb), news()),
				whole(okay(0xc4), okay(2), word(2), truck(11), news(crash)),
				whole(okay(0x7f))))
			expect.NoError(t, err)
			expect.Equal(t, "version", conn.Version(), Version{c.api, c.release})

			type readings struct {
				Mode       SpeedMode
				Stops      []Stop
				Wish       LaneWish
				Neighbors  []Neighbor
				Leader     Leader
				Collisions []Collision
			}
			var got readings
			conn.Get(c.id, VehicleSpeedMode.Into(&got.Mode), VehicleStops.Into(&got.Stops),
				VehicleLaneWish(Inner).Into(&got.Wish), VehicleNeighbors(Neighbors{Side: Inner}).Into(&got.Neighbors))
			conn.Subscribe(c.id, VehicleLeader(100).Into(&got.Leader))
			conn.Subscribe("", SimCollisions.Into(&got.Collisions))
			expect.NoError(t, conn.Flush(ctx))
			conn.Set(c.id, VehicleSpeed.To(20))
			expect.NoError(t, conn.Step(ctx))
			expect.NoError(t, conn.Close(ctx))
			expect.Equal(t, "readings", got, readings{
				c.mode, []Stop{{"e_0", 50, 60}}, NeedsLane, []Neighbor{{"car", 7}}, Leader{"ahead", 11},
				[]Collision{{c.id, "car", "lorry", "saloon", 20, 10, "side", "e_0", 5}},
			})
		})
	}
}
