package traci

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestVersion(t *testing.T) {
	t.Parallel()
	if v := start(t, pair).Version(); v.API < 20 || !strings.HasPrefix(v.Name, "SUMO ") {
		t.Errorf("Version() = %+v", v)
	}
}

func TestStepIsOneMessage(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	equal(t, "messages of an empty Flush", s.writesOf(s.Flush), 0)
	var before, after, speed float64
	for i := range 5 {
		s.Get("", SimTime.Into(&before))
		s.Set("bus", VehicleSpeed.To(float64(i)))
		s.Subscribe("", SimTime.Into(&after))
		s.Subscribe("bus", VehicleSpeed.Into(&speed))
		equal(t, "messages", s.writesOf(s.Step), 1)
		equal(t, "time from Get", before, float64(i+1))
		equal(t, "time from Subscribe", after, float64(i+2))
		equal(t, "speed", speed, float64(i))
	}
}

func TestRefusalsLeaveTheRestIntact(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	var now, length, speed float64
	untouched := 7.0
	s.Subscribe("", SimTime.Into(&now))
	s.Set("ghost", VehicleSpeed.To(1))
	s.Get("bus", VehicleLength.Into(&length))
	s.Get("nowhere", LaneMaxSpeed.Into(&untouched))
	s.Subscribe("phantom", VehicleSpeed.Into(&untouched), VehicleLength.Into(&untouched))
	s.Set("bus", VehicleSpeed.To(1))
	s.Subscribe("bus", VehicleSpeed.Into(&speed))
	err := s.Step(t.Context())

	got := refusals(t, err)
	for i := range got {
		if !strings.Contains(got[i].Message, got[i].ID) || !strings.Contains(err.Error(), got[i].Message) {
			t.Errorf("SUMO's message is lost: %+v in %v", got[i], err)
		}
		got[i].Message = ""
	}
	equal(t, "refusals", got, []CommandError{
		{0xc4, 0x40, "ghost", ""}, {0xa3, 0x41, "nowhere", ""}, {0xd4, 0x40, "phantom", ""},
	})
	equal(t, "values", []float64{now, length, speed, untouched}, []float64{2, 12, 1, 7})
	s.step(1)
	equal(t, "time", now, 3)
}

func TestSenselessCallsAreReportedAndNotSent(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	var x float64
	speed := VehicleSpeed.Into(&x)
	for name, call := range map[string]func(){
		"nil destination": func() { s.Get("bus", VehicleSpeed.Into(nil)) },
		"zero variable":   func() { s.Subscribe("bus", Var[float64]{}.Into(&x)) },
		"zero setting":    func() { s.Set("bus", SettableVar[float64]{}.To(1)) },
		"NaN":             func() { s.Set("bus", VehicleSpeed.To(math.NaN())) },
		"no variables":    func() { s.Subscribe("bus").Cancel() },
		"mixed domains":   func() { s.Subscribe("bus", speed, LaneMaxSpeed.Into(&x)) },
		"variable twice":  func() { s.Subscribe("bus", speed, speed) },
	} {
		before := s.socket.writes
		call()
		if err := s.Flush(t.Context()); err == nil || s.socket.writes != before {
			t.Errorf("%s: error %v after %d messages", name, err, s.socket.writes-before)
		}
	}
	check(s, "bus", VehicleLength, 12)
}

func TestLongCommandsAndResponses(t *testing.T) {
	t.Parallel()
	// The lengths straddle 255 bytes for every command and response used.
	var ids []string
	var routes strings.Builder
	for n := 215; n <= 260; n++ {
		id := strings.Repeat("v", n)
		ids = append(ids, id)
		fmt.Fprintf(&routes,
			`<vehicle id="%s" depart="0" departLane="0" departSpeed="0" departPos="%d"><route edges="flat"/></vehicle>`,
			id, 8*(n-214))
	}
	s := start(t, writeRoutes(t, routes.String()))
	s.step(1)
	check(s, "", VehicleIDs, ids)
	for i, id := range ids {
		s.Set(id, VehicleTau.To(float64(i+1)))
		check(s, id, VehicleTau.Var, float64(i+1))
		check(s, id, VehicleType.Var, "DEFAULT_VEHTYPE@"+id)
	}
}

func TestIdentifiersGoBackAsReceived(t *testing.T) {
	t.Parallel()
	s := start(t,
		writeRoutes(t, `<vehicle id="Göteborg" depart="0" departLane="0" departSpeed="0"><route edges="flat"/></vehicle>`))
	s.step(1)
	ids := get(s, "", VehicleIDs)
	if len(ids) != 1 || ids[0] != "G\xf6teborg" && ids[0] != "Göteborg" {
		t.Fatalf("VehicleIDs = %q, want the name in Latin-1 or UTF-8", ids)
	}
	check(s, ids[0], VehicleLane, "flat_0")
}

func TestClose(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	var limit float64
	sub := s.Subscribe("flat_0", LaneMaxSpeed.Into(&limit))
	s.finish()
	equal(t, "what was queued", limit, 30)
	sub.Cancel()
	equal(t, "messages of a second Close", s.writesOf(s.Close), 0)
	if err := s.Step(t.Context()); !errors.Is(err, net.ErrClosed) {
		t.Errorf("Step after Close: %v", err)
	}
}

// subscribeAround queues what other clients often ask for: the speeds of all vehicles near a lane.
func subscribeAround(c *Conn, lane string) {
	b := &c.queue
	b.open(request{kind: kindSubscribe, command: 0x83, sub: &Subscription{subscriptionKey: subscriptionKey{lane, 0x83}}})
	b.buf = appendString(appendDouble(appendDouble(b.buf, Invalid), Invalid), lane)
	b.buf = append(appendDouble(append(b.buf, byte(domainVehicle)), 10), 1, VehicleSpeed.variable)
	b.close()
}

func TestTwoClientsActInOrder(t *testing.T) {
	t.Parallel()
	server, nc := launch(t, pair, "--num-clients", "2")
	const steps = 4
	// The first client sets a limit in each step, and the second reads it in the same.
	// Each subscribes to variables that the other must pass over.
	first := make(chan error, 1)
	go func() {
		first <- func(ctx context.Context) error {
			c, err := Dial(ctx, server.address)
			if err != nil {
				return err
			}
			c.SetOrder(1)
			c.Subscribe("bus", VehicleRoute.Into(new([]string)), VehicleLeader(9).Into(new(Leader)))
			c.Subscribe("hill_1", LaneMaxSpeed.Into(new(float64)))
			subscribeAround(c, "flat_0")
			for i := range steps {
				c.Set("hill_0", LaneMaxSpeed.To(float64(i+1)))
				err = errors.Join(err, c.Step(ctx))
			}
			return errors.Join(err, c.Close(ctx))
		}(t.Context())
	}()
	c, err := NewConn(t.Context(), nc)
	expect.NoError(t, err)
	c.SetOrder(2)
	expect.NoError(t, c.Step(t.Context()))
	var limit, speed float64
	c.Subscribe("bus", VehicleSpeed.Into(&speed))
	for i := 1; i < steps; i++ {
		c.Get("hill_0", LaneMaxSpeed.Into(&limit))
		expect.NoError(t, c.Step(t.Context()))
		equal(t, "limit", limit, float64(i+1))
		equal(t, "speed", speed, 1.2*float64(i))
	}
	if !bytes.Contains(c.reply.buf, []byte("car")) {
		t.Error("the other client's context subscription did not come")
	}
	for range 9 - steps { // the first client leaves on the way
		expect.NoError(t, c.Step(t.Context()))
	}
	equal(t, "speed", speed, 1.2*8)
	expect.NoError(t, <-first)
	expect.NoError(t, c.Close(t.Context()))
}

// convoy starts n vehicles, and returns a step that reads and steers them all.
func convoy(t testing.TB, n int) func() {
	var routes strings.Builder
	for i := range n {
		fmt.Fprintf(&routes,
			`<vehicle id="v%d" depart="0" departLane="0" departSpeed="0" departPos="%d"><route edges="flat"/></vehicle>`,
			i, 8*(i+1))
	}
	s := start(t, writeRoutes(t, routes.String()), "--time-to-teleport", "-1")
	s.step(1)
	ids := get(s, "", VehicleIDs)
	equal(t, "vehicles", len(ids), n)
	for _, id := range ids {
		s.Subscribe(id, VehicleSpeed.Into(new(float64)), VehicleLane.Into(new(string)),
			VehicleLeader(50).Into(new(Leader)), VehicleRoute.Into(new([]string)))
	}
	var now float64
	ctx := t.Context()
	return func() {
		s.Get("", SimTime.Into(&now))
		for _, id := range ids {
			s.Set(id, VehicleSpeed.To(0))
		}
		if err := s.Step(ctx); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStepAllocatesOnlyToWatchItsContext(t *testing.T) {
	step := convoy(t, 40)
	for range 3 {
		step()
	}
	if n := testing.AllocsPerRun(50, step); n > 3 {
		t.Errorf("a step with 200 variables and 40 settings makes %v allocations", n)
	}
}

func BenchmarkStep(b *testing.B) {
	for _, n := range []int{1, 40} {
		b.Run(fmt.Sprintf("vehicles=%d", n), func(b *testing.B) {
			step := convoy(b, n)
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
		})
	}
}
