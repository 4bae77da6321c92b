package traci

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// The mock's replies are spelt out here, without the package's encoder.

func word(n int) []byte { return []byte{byte(n >> 24), byte(n >> 16), byte(n >> 8), byte(n)} }

func text(s string) []byte { return append(word(len(s)), s...) }

func framed(id byte, parts ...[]byte) []byte {
	content := slices.Concat(parts...)
	return slices.Concat([]byte{0}, word(6+len(content)), []byte{id}, content)
}

func okay(id byte) []byte { return []byte{7, id, 0, 0, 0, 0, 0} }

func whole(parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(word(4+len(body)), body...)
}

func greeting(api int) []byte { return whole(okay(0), framed(0, word(api), text("SUMO mock"))) }

// mock answers each message with the next reply, and then calls last and hangs up.
func mock(t *testing.T, last func(net.Conn), replies ...[]byte) net.Conn {
	client, server := net.Pipe()
	t.Cleanup(func() { _ = client.Close() })
	go func() {
		defer server.Close()
		for _, reply := range replies {
			if _, err := readMessage(server, nil); err != nil {
				return
			}
			_, _ = server.Write(reply)
		}
		last(server)
	}()
	return client
}

func hangUp(net.Conn) {}

func staySilent(nc net.Conn) { _, _ = io.Copy(io.Discard, nc) }

// checkBroken checks that every later call fails with the first error.
func checkBroken(t *testing.T, c *Conn, first error) {
	t.Helper()
	ctx := t.Context()
	for _, err := range []error{c.Flush(ctx), c.Step(ctx)} {
		if !errors.Is(err, first) {
			t.Errorf("later call: got %v, want %v", err, first)
		}
	}
	expect.NoError(t, c.Close(ctx))
	if _, err := c.nc.Read(make([]byte, 1)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("the socket is still open: %v", err)
	}
}

func TestVersions(t *testing.T) {
	for _, api := range []int{20, 21, 22, 99} {
		c, err := NewConn(t.Context(), mock(t, hangUp, greeting(api)))
		expect.NoError(t, err)
		equal(t, "version", c.Version(), Version{api, "SUMO mock"})
	}
	nc := mock(t, staySilent, greeting(19))
	_, err := NewConn(t.Context(), nc)
	if old, ok := errors.AsType[*VersionError](err); !ok || old.Version.API != 19 {
		t.Errorf("got %v, want a VersionError", err)
	}
	if _, err := nc.Write([]byte{0}); err == nil {
		t.Error("the socket is still open")
	}
}

func TestBadRepliesBreakTheConnection(t *testing.T) {
	// Each answers a Get of VehicleRoute for "v", and a step.
	route := func(variable byte, id string, value ...[]byte) []byte {
		return slices.Concat(okay(0xa4), framed(0xb4, []byte{variable}, text(id), slices.Concat(value...)))
	}
	list := []byte{0x0e}
	good := route(0x54, "v", list, word(1), text("e"))
	step := slices.Concat(okay(2), word(0))
	refusal := framed(0xa4, []byte{0xff}, text("no"))
	try := func(t *testing.T, reply []byte) (*Conn, error) {
		c, err := NewConn(t.Context(), mock(t, hangUp, greeting(20), reply))
		expect.NoError(t, err)
		c.Get("v", VehicleRoute.Into(new([]string)))
		return c, c.Step(t.Context())
	}
	_, err := try(t, whole(good, step))
	expect.NoError(t, err)

	for name, reply := range map[string][]byte{
		"cut in the header":   {0, 0},
		"cut after it":        word(20),
		"cut in the body":     whole(good, step)[:20],
		"oversized":           word(maxReply + 1),
		"negative size":       word(-1),
		"undersized":          word(3),
		"empty":               whole(),
		"not TraCI":           []byte("HTTP/1.1 400 Bad Request\r\n"),
		"another command":     whole(okay(0xa3), good[7:], step),
		"no response":         whole(okay(0xa4), step),
		"another variable":    whole(route(0x53, "v", list, word(0)), step),
		"another object":      whole(route(0x54, "w", list, word(0)), step),
		"another type":        whole(route(0x54, "v", []byte{0x0c}, word(0)), step),
		"huge list":           whole(route(0x54, "v", list, word(1<<30)), step),
		"negative string":     whole(route(0x54, "v", list, word(1), word(-1)), step),
		"padded response":     whole(route(0x54, "v", list, word(0), word(0)), step),
		"no step":             whole(good),
		"missing result":      whole(good, okay(2), word(1)),
		"trailing byte":       whole(good, step, []byte{0}),
		"fault after refusal": whole(refusal, okay(2)),
	} {
		t.Run(name, func(t *testing.T) {
			c, err := try(t, reply)
			if _, ok := errors.AsType[*ProtocolError](err); !ok {
				t.Fatalf("got %v, want a ProtocolError", err)
			}
			if _, ok := errors.AsType[*CommandError](err); ok {
				t.Errorf("%v passes for a refusal", err)
			}
			checkBroken(t, c, err)
		})
	}
}

func TestHangUpBreaksTheConnection(t *testing.T) {
	c, err := NewConn(t.Context(), mock(t, func(nc net.Conn) { _, _ = readMessage(nc, nil) }, greeting(20)))
	expect.NoError(t, err)
	err = c.Step(t.Context())
	if !errors.Is(err, io.EOF) {
		t.Fatalf("got %v, want EOF", err)
	}
	checkBroken(t, c, err)
}

func TestContextBreaksTheConnection(t *testing.T) {
	breaks := func(ctx context.Context, t *testing.T, server func(net.Conn), want error) {
		c, err := NewConn(t.Context(), mock(t, server, greeting(20)))
		expect.NoError(t, err)
		if err := c.Step(ctx); !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
		checkBroken(t, c, want)
	}
	t.Run("cancelled before", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		breaks(ctx, t, staySilent, context.Canceled)
	})
	t.Run("cancelled while writing", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		breaks(ctx, t, func(nc net.Conn) {
			_, _ = nc.Read(make([]byte, 1))
			cancel()
			<-t.Context().Done()
		}, context.Canceled)
	})
	t.Run("deadline while waiting", func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		breaks(ctx, t, staySilent, context.DeadlineExceeded)
	})
}

func TestContextOfAnEarlierCallHasNoHold(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c, err := NewConn(ctx, mock(t, hangUp, greeting(20), whole(okay(2), word(0))))
	cancel()
	expect.NoError(t, err)
	expect.NoError(t, c.Step(t.Context()))
}
