package traci

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

const pair = "testdata/pair.rou.xml"

// A server is a real SUMO on the test network.
type server struct {
	address string
	done    chan struct{}
	err     error // of the process, once done
}

// launching keeps parallel tests from taking each other's port.
var launching sync.Mutex

// launch starts SUMO and returns it with its first client's socket.
func launch(t testing.TB, routes string, options ...string) (*server, net.Conn) {
	t.Helper()
	launching.Lock()
	defer launching.Unlock()
	l, err := net.Listen("tcp", "127.0.0.1:0")
	expect.NoError(t, err)
	s := &server{address: l.Addr().String(), done: make(chan struct{})}
	port := strconv.Itoa(l.Addr().(*net.TCPAddr).Port)
	expect.NoError(t, l.Close())

	cmd := exec.Command(sumotest.Binary(t, "sumo"), append([]string{
		"-n", "testdata/road.net.xml", "-r", routes, "--remote-port", port,
		"--xml-validation", "never", "--no-step-log", "--precision", "6",
	}, options...)...)
	var log bytes.Buffer
	cmd.Stdout, cmd.Stderr = &log, &log
	expect.NoError(t, cmd.Start())
	go func() {
		s.err = cmd.Wait()
		close(s.done)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		<-s.done
		if t.Failed() {
			t.Logf("SUMO said:\n%.2000s", log.String())
		}
	})
	for {
		if nc, err := net.Dial("tcp", s.address); err == nil {
			t.Cleanup(func() { _ = nc.Close() })
			return s, nc
		}
		select {
		case <-s.done:
			t.Fatalf("SUMO exited: %v", s.err)
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// A sim is a connection to a real SUMO, with shorthands that fail the test.
type sim struct {
	*Conn
	t      testing.TB
	server *server
	socket *spy
}

// A spy keeps count of what is written to a socket.
type spy struct {
	net.Conn
	writes int
}

func (s *spy) Write(b []byte) (int, error) {
	s.writes++
	return s.Conn.Write(b)
}

func start(t testing.TB, routes string, options ...string) *sim {
	t.Helper()
	server, nc := launch(t, routes, options...)
	socket := &spy{Conn: nc}
	c, err := NewConn(t.Context(), socket)
	expect.NoError(t, err)
	return &sim{c, t, server, socket}
}

func (s *sim) flush() {
	s.t.Helper()
	expect.NoError(s.t, s.Flush(s.t.Context()))
}

func (s *sim) step(n int) {
	s.t.Helper()
	for range n {
		expect.NoError(s.t, s.Step(s.t.Context()))
	}
}

// finish closes the connection and waits until SUMO has written its outputs.
func (s *sim) finish() {
	s.t.Helper()
	expect.NoError(s.t, s.Close(s.t.Context()))
	<-s.server.done
	expect.NoError(s.t, s.server.err)
}

// writesOf returns the number of messages that a call sends.
func (s *sim) writesOf(call func(context.Context) error) int {
	s.t.Helper()
	before := s.socket.writes
	expect.NoError(s.t, call(s.t.Context()))
	return s.socket.writes - before
}

func get[T any](s *sim, id string, v Var[T]) T {
	s.t.Helper()
	var x T
	s.Get(id, v.Into(&x))
	s.flush()
	return x
}

// check reads a variable by both ways, which SUMO encodes differently.
func check[T any](s *sim, id string, v Var[T], want T) {
	s.t.Helper()
	equal(s.t, "Get", get(s, id, v), want)
	var x T
	sub := s.Subscribe(id, v.Into(&x))
	s.flush()
	sub.Cancel()
	equal(s.t, "Subscribe", x, want)
}

// equal allows numbers to differ by the rounding in SUMO's output files.
func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-5), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func writeRoutes(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.rou.xml")
	expect.NoError(t, os.WriteFile(path, []byte("<routes>"+content+"</routes>"), 0o600))
	return path
}

func readXML[T any](t testing.TB, path string, dst *T) {
	t.Helper()
	data, err := os.ReadFile(path)
	expect.NoError(t, err)
	expect.NoError(t, xml.Unmarshal(data, dst))
}

// refusals takes apart the error of a call in which SUMO refused commands.
func refusals(t testing.TB, err error) []CommandError {
	t.Helper()
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		t.Fatalf("got %v, want refusals", err)
	}
	var all []CommandError
	for _, err := range joined.Unwrap() {
		var refusal *CommandError
		if !errors.As(err, &refusal) {
			t.Fatalf("got %v, want a refusal", err)
		}
		all = append(all, *refusal)
	}
	return all
}
