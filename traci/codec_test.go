package traci

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestCommandsSurviveEncoding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.OneOf(rapid.IntRange(0, 600), rapid.IntRange(235, 245))
		var b batch
		var ids []string
		var values []float64
		for range rapid.IntRange(1, 4).Draw(t, "commands") {
			n := size.Draw(t, "size")
			id := string(rapid.SliceOfN(rapid.Byte(), n, n).Draw(t, "id"))
			x := rapid.Float64().Draw(t, "value")
			ids = append(ids, id)
			values = append(values, x)
			b.addVariable(request{command: 0xc4, variable: 0x40, id: id}, doubleArgument(x))
		}
		body, err := readMessage(bytes.NewReader(b.message()), nil)
		d := decoder{buf: body, err: err}
		for i := range ids {
			end := d.beginOnly(0xc4)
			d.expect("the variable", 0x40)
			var id string
			var x float64
			d.string(&id)
			asDouble(&x).decode(&d)
			d.finish(end)
			if id != ids[i] || math.Float64bits(x) != math.Float64bits(values[i]) {
				t.Fatalf("command %d came back as %q, %v (%v)", i, id, x, d.err)
			}
		}
		if d.finish(len(body)); d.err != nil {
			t.Fatal(d.err)
		}
	})
}

func TestRefilledListKeepsNothingOfTheLast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var got []string
		for _, want := range rapid.SliceOf(rapid.SliceOf(rapid.StringMatching(`[ab]{0,2}`))).Draw(t, "lists") {
			d := decoder{buf: append([]byte{tagStrings}, word(len(want))...)}
			for _, s := range want {
				d.buf = append(d.buf, text(s)...)
			}
			asStrings(&got).decode(&d)
			clear(d.buf) // the next reply overwrites it
			if d.err != nil || !slices.Equal(got, want) {
				t.Fatalf("got %q (%v), want %q", got, d.err, want)
			}
		}
	})
}

func TestSkipValue(t *testing.T) {
	fixed := func(tag byte, n int) []byte { return append([]byte{tag}, make([]byte, n)...) }
	values := [][]byte{
		fixed(0x00, 16), fixed(0x01, 16), fixed(0x02, 24), fixed(0x03, 24),
		fixed(0x07, 1), fixed(0x08, 1), fixed(0x09, 4), fixed(0x0b, 8), fixed(0x11, 4), fixed(0x0f, 4),
		slices.Concat([]byte{0x0c}, text("abc")),
		slices.Concat([]byte{0x0e}, word(2), text("a"), text("")),
		slices.Concat([]byte{0x10}, word(2), make([]byte, 16)),
	}
	values = append(values, slices.Concat([]byte{0x0f}, word(len(values)), slices.Concat(values...)))
	for _, v := range values {
		d := decoder{buf: append(v, 0xff)}
		if d.skipValue(); d.err != nil || d.left() != 1 {
			t.Errorf("type %#02x: %d bytes left, error %v", v[0], d.left(), d.err)
		}
		if d.skipValue(); d.err == nil {
			t.Error("an unknown type was skipped")
		}
	}
}

// queueEveryKind queues commands whose replies take every path of the decoder.
func queueEveryKind(c *Conn) {
	c.queue.addBare(request{kind: kindVersion, command: cmdVersion})
	c.Get("bus", VehicleRoute.Into(new([]string)), VehicleSpeedMode.Into(new(SpeedMode)))
	c.Set("ghost", VehicleSpeed.To(1))
	c.Subscribe("ghost", VehicleSpeed.Into(new(float64)))
	c.Subscribe("bus", VehicleSpeed.Into(new(float64))).Cancel()
	c.Subscribe("car", VehicleLeader(99).Into(new(Leader)), VehicleRouteIndex.Into(new(int)))
	c.Subscribe("", SimCollisions.Into(new([]Collision)))
	c.queue.addStep()
}

// decodeEveryKind takes body as the reply to queueEveryKind.
func decodeEveryKind(body []byte) error {
	c := &Conn{subs: map[subscriptionKey]*Subscription{}}
	queueEveryKind(c)
	c.reply = decoder{buf: body}
	return c.readReply(&c.queue)
}

// realReply is SUMO's answer to queueEveryKind, with a collision in it.
func realReply(t testing.TB) []byte {
	s := start(t, pair)
	s.step(1)
	s.Set("car", VehicleSpeedMode.To(0), VehicleSpeed.To(42))
	queueEveryKind(s.Conn)
	expect.NoError(t, s.send(t.Context()))
	if !bytes.Contains(s.reply.buf, []byte("saloon")) {
		t.Fatal("the reply holds no collision")
	}
	return s.reply.buf[len(okay(0xc4))*2:]
}

func TestEveryTruncationIsNoticed(t *testing.T) {
	t.Parallel()
	body := realReply(t)
	expect.NoError(t, decodeEveryKind(body))
	for n := range body {
		if _, ok := errors.AsType[*ProtocolError](decodeEveryKind(body[:n])); !ok {
			t.Errorf("no ProtocolError for %d of %d bytes", n, len(body))
		}
	}
}

func FuzzReply(f *testing.F) {
	body := realReply(f)
	f.Add(body)
	f.Add([]byte{})
	for i := 0; i < len(body); i += 7 {
		damaged := slices.Clone(body)
		damaged[i] ^= 0xff
		f.Add(damaged)
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		err := decodeEveryKind(body)
		if err == nil {
			err = decodeEveryKind(append(slices.Clip(body), 0))
		}
		if _, ok := errors.AsType[*ProtocolError](err); !ok {
			t.Errorf("got %v, want a ProtocolError for this reply or for it with a byte added", err)
		}
	})
}
