package traci

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"
)

// FuzzValue covers every decoder of a value, of which FuzzReply reaches only some.
func FuzzValue(f *testing.F) {
	double := append([]byte{tagDouble}, make([]byte, 8)...)
	integer := append([]byte{tagInt}, word(1)...)
	name := append([]byte{tagString}, text("a")...)
	compound := func(count int, parts ...[]byte) []byte {
		return slices.Concat([]byte{tagCompound}, word(count), slices.Concat(parts...))
	}
	for _, seed := range [][]byte{
		double, integer, name, {tagColor, 1, 2, 3, 4},
		slices.Concat([]byte{tagStrings}, word(1), text("a")),
		compound(2, name, double),
		compound(2, integer, integer),
		compound(1, text("a"), double[1:]),
		compound(5, integer, name, double, name, integer, slices.Repeat(double, 6), slices.Repeat(name, 5), double),
		compound(5, integer, slices.Repeat(name, 4), double, double, name, name, double),
		compound(1<<31-1, []byte{tagInt}, word(1<<31-1)),
		slices.Repeat(compound(1), 1000),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		decoders := []func(*decoder){
			(*decoder).skipValue, new(doubleValue).decode, new(intValue).decode,
			new(stringValue).decode, new(stringsValue).decode,
			new(speedModeValue).decode, new(laneChangeModeValue).decode, new(colorValue).decode, new(leaderValue).decode,
			new(innerWishValue).decode, new(neighborsValue).decode, new(stopsValue).decode, new(collisionsValue).decode,
		}
		for i, decode := range decoders {
			d := decoder{buf: body}
			if decode(&d); d.err == nil { // then every byte that it read was needed
				d = decoder{buf: body[:d.pos-1]}
				decode(&d)
			}
			if _, ok := errors.AsType[*ProtocolError](d.err); !ok {
				t.Errorf("decoder %d: got %v, want a ProtocolError for this value or for it less a byte", i, d.err)
			}
		}
	})
}

type zeros struct{}

func (zeros) Read(b []byte) (int, error) {
	clear(b)
	return len(b), nil
}

// The stream never ends, so only the limit can refuse the larger message.
func TestAReplyMayHave64MiB(t *testing.T) {
	for size, fits := range map[int]bool{64 << 20: true, 64<<20 + 1: false} {
		_, err := readMessage(io.MultiReader(bytes.NewReader(word(size)), zeros{}), nil)
		if _, refused := errors.AsType[*ProtocolError](err); refused == fits {
			t.Errorf("%d bytes: got the error %v", size, err)
		}
	}
}
