package sumo

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// wrapper returns a SUMO that first runs a shell script in the run's folder.
func wrapper(t *testing.T, script string) Installation {
	t.Helper()
	in := installed(t)
	dir := write(t, t.TempDir(), files{"sumo": fmt.Sprintf("#!/bin/sh\n%s\nexec '%s' \"$@\"\n", script, in.Binary)})
	in.Binary = filepath.Join(dir, "sumo")
	return in
}

// awaitLine waits until a wrapper has written a line to a file.
func awaitLine(path string) string {
	for ; ; time.Sleep(time.Millisecond) {
		if content, _ := os.ReadFile(path); strings.HasSuffix(string(content), "\n") {
			return strings.TrimSpace(string(content))
		}
	}
}

// awaitDeath waits until a process that is not our child is gone or a zombie.
func awaitDeath(t *testing.T, pid string) {
	t.Helper()
	for range 3000 {
		if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err != nil || strings.Contains(string(stat), ") Z ") {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Errorf("process %s lives on", pid)
}

// startFrozen returns a SUMO that has stopped answering, and its process id.
func startFrozen(t *testing.T, config, dir string) (*Process, int) {
	t.Helper()
	p, err := wrapper(t, "echo $$ > pid").Start(t.Context(), load(t, config), Run{Dir: dir})
	expect.NoError(t, err)
	pid, err := strconv.Atoi(awaitLine(filepath.Join(dir, "pid")))
	expect.NoError(t, err)
	expect.NoError(t, syscall.Kill(pid, syscall.SIGSTOP))
	return p, pid
}

func TestCancellingAHangingStart(t *testing.T) {
	s := load(t, hill(t, t.TempDir(), nil))
	run := Run{Dir: t.TempDir()}
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		awaitLine(filepath.Join(run.Dir, "pid"))
		cancel()
	}()
	_, err := wrapper(t, "sleep 100 & echo $! > pid; wait").Start(ctx, s, run)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
	awaitDeath(t, awaitLine(filepath.Join(run.Dir, "pid")))
}

func TestCloseKillsAFrozenSUMO(t *testing.T) {
	config := hill(t, t.TempDir(), nil)
	t.Run("after the timeout", func(t *testing.T) {
		p, _ := startFrozen(t, config, t.TempDir())
		p.timeout = time.Millisecond
		expect.Error(t, p.Close(t.Context()), "no answer for 1ms after it was told to end")
		reaped(t, p)
	})
	t.Run("when the context is done", func(t *testing.T) {
		p, _ := startFrozen(t, config, t.TempDir())
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := p.Close(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want the cancellation", err)
		}
		reaped(t, p)
	})
}

func TestCloseReportsACrash(t *testing.T) {
	p, pid := startFrozen(t, hill(t, t.TempDir(), nil), t.TempDir())
	expect.NoError(t, syscall.Kill(pid, syscall.SIGKILL))
	exit := asExitError(t, p.Close(t.Context()))
	expect.Equal(t, "status", exit.Status, -1)
	expect.Error(t, exit, "signal: killed")
}

func TestStartTriesAnotherPort(t *testing.T) {
	s := load(t, hill(t, t.TempDir(), nil))
	run := Run{Dir: t.TempDir()}
	// The first SUMO waits until a server that never answers has taken its port.
	in := wrapper(t, `[ -e taken ] || { echo "$@" > args; until [ -e taken ]; do sleep 0.01; done; }`)
	taken := make(chan error, 1)
	go func() {
		_, rest, _ := strings.Cut(awaitLine(filepath.Join(run.Dir, "args")), "--remote-port ")
		server, err := net.Listen("tcp4", "127.0.0.1:"+strings.Fields(rest)[0])
		if err == nil {
			context.AfterFunc(t.Context(), func() { server.Close() })
		}
		taken <- errors.Join(err, os.WriteFile(filepath.Join(run.Dir, "taken"), nil, 0o666))
	}()
	p, err := in.Start(t.Context(), s, run)
	expect.NoError(t, err)
	expect.NoError(t, <-taken)
	expect.Equal(t, "steps", stepTo(t, p, 3), 3)
	expect.NoError(t, p.Close(t.Context()))
}

// The test runs itself as the parent that gets killed. Its SUMO is frozen, so
// that a closed connection cannot be what ends it.
func TestSUMODiesWithItsParent(t *testing.T) {
	const variable = "SLIPSTREAM_TEST_PARENT_DIR"
	if dir := os.Getenv(variable); dir != "" {
		_, pid := startFrozen(t, "testdata/hill/hill.sumocfg", dir)
		fmt.Println(pid)
		time.Sleep(time.Minute)
		return
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), variable+"="+t.TempDir(), "TMPDIR="+t.TempDir())
	// Without a parent, a stopped process group is sent SIGHUP, which must not be the cause either.
	signal.Ignore(syscall.SIGHUP)
	defer signal.Reset(syscall.SIGHUP)
	stdout, err := parent.StdoutPipe()
	expect.NoError(t, err)
	expect.NoError(t, parent.Start())
	var pid int
	_, err = fmt.Fscan(bufio.NewReader(stdout), &pid)
	expect.NoError(t, err)
	expect.NoError(t, parent.Process.Kill())
	expect.Error(t, parent.Wait(), "killed")
	awaitDeath(t, strconv.Itoa(pid))
}
