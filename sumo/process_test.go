package sumo

import (
	"context"
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// reaped fails the test unless SUMO has ended and been waited for.
func reaped(t *testing.T, p *Process) {
	t.Helper()
	select {
	case <-p.child.exited:
	default:
		t.Error("SUMO has not been reaped")
	}
}

func TestARunIsIdenticalToPlainSUMO(t *testing.T) {
	// Driver state changes how a vehicle moves, so the positions show who drew it.
	const lots = `<device.driverstate.probability v="0.5"/><device.driverstate.initialAwareness v="0.3"/>
		<device.rerouting.probability v="0.5"/>
		<fcd-output v="fcd.xml"/><e v="60"/>`
	routes := read(t, "testdata/hill/hill.rou.xml")
	for name, changes := range map[string]files{
		"our emissions device": {"hill.sumocfg": hillConfig(lots)},
		"theirs by option":     {"hill.sumocfg": hillConfig(lots + `<device.emissions.probability v="0.5"/>`)},
		"theirs by type": {
			"hill.sumocfg": hillConfig(lots),
			"hill.rou.xml": strings.Replace(routes, `<vType id="car"/>`,
				`<vType id="car"><param key="device.emissions.probability" value="0.5"/></vType>`, 1),
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			config := hill(t, dir, changes)
			run := Run{Dir: t.TempDir(), Seed: 7, End: 60}
			simulate(t, load(t, config), run)
			plainSUMO(t, config, "--seed", "7")
			if body(t, run.Dir, "fcd.xml") != body(t, dir, "fcd.xml") {
				t.Error("the vehicles moved differently")
			}
		})
	}
	t.Run("a probability alone would differ", func(t *testing.T) {
		dir := t.TempDir()
		config := hill(t, dir, files{"hill.sumocfg": hillConfig(lots)})
		plainSUMO(t, config)
		plainSUMO(t, config, "--device.emissions.probability", "1", "--fcd-output", "shifted.xml")
		if body(t, dir, "shifted.xml") == body(t, dir, "fcd.xml") {
			t.Error("the scenario cannot show a shift in the devices' lots")
		}
	})
}

func TestTheRunsOptionsWin(t *testing.T) {
	run := Run{Dir: t.TempDir(), Seed: 3, End: 20, StepLength: 0.5}
	want := simulate(t, load(t, hill(t, t.TempDir(), nil)), run)

	config := hill(t, t.TempDir(), files{"hill.sumocfg": hillConfig(
		`<remote-port v="1"/><num-clients v="3"/><srand v="9"/><random v="true"/><e v="5"/><step-length v="2"/>`)})
	s := load(t, config, "--remote-port", "2", "--num-clients=2",
		"--seed", "8", "--abs-rand", "-e", "6", "--step-length", "3")
	p := start(t, s, run)
	expect.Equal(t, "steps", stepTo(t, p, run.End), 40)
	expect.NoError(t, p.Close(t.Context()))
	got, err := p.Trips()
	expect.NoError(t, err)
	expect.Equal(t, "trips", got, want)
	if log := read(t, run.Dir, logName); strings.Contains(log, "Step #") {
		t.Errorf("the log holds steps:\n%s", log)
	}
}

func TestParallelRunsReachTheirOwnSUMO(t *testing.T) {
	s := load(t, hill(t, t.TempDir(), nil))
	for n := 1; n <= 8; n++ {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			p := start(t, s, Run{Dir: t.TempDir(), StepLength: float64(n) / 8})
			expect.Equal(t, "steps", stepTo(t, p, float64(n)), 8)
			expect.NoError(t, p.Close(t.Context()))
		})
	}
}

func TestAPortIsLockedOnce(t *testing.T) {
	lock, err := lockFreePort()
	expect.NoError(t, err)
	if _, err := lockPort(lock.port); err == nil {
		t.Error("a locked port was locked again")
	}
	server, err := net.Listen("tcp4", lock.address())
	expect.NoError(t, err)
	defer server.Close()
	lock.release()
	if _, err := lockPort(lock.port); err == nil {
		t.Error("a port with a server on it was locked")
	}
}

func TestFailureWhileLoading(t *testing.T) {
	dir := t.TempDir()
	config := hill(t, dir, files{
		"lane.xml":   `<additional><inductionLoop id="d" lane="nowhere_0" pos="1" freq="9" file="NUL"/></additional>`,
		"syntax.xml": "<additional>" + loop("d", "d.xml") + "\n<edgeData id='a' id='b' file='NUL'/></additional>",
	})
	for _, c := range []struct{ name, option, value, want string }{
		{"before it listens", "--begin", "100", "after the begin time"},
		{"after it accepts", "-a", "lane.xml", "nowhere_0"},
		{
			"in a rewritten file", "-a", "syntax.xml",
			regexp.QuoteMeta(filepath.Join(dir, "syntax.xml")) + `'\n At line/column 3/`,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			run := Run{Dir: t.TempDir()}
			_, err := installed(t).Start(t.Context(), load(t, config, "-v", c.option, c.value), run)
			exit := asExitError(t, err)
			expect.Equal(t, "status", exit.Status, 1)
			expect.Equal(t, "log", exit.Log, filepath.Join(run.Dir, logName))
			if !regexp.MustCompile(c.want).MatchString(exit.Error()) {
				t.Errorf("got %v, want %s", exit, c.want)
			}
			if left := strings.Join(names(t, run.Dir), " "); strings.HasPrefix(left, ".") {
				t.Errorf("working files remain: %s", left)
			}
		})
	}
}

func TestFailureWhileRunning(t *testing.T) {
	config := hill(t, t.TempDir(), files{
		"hill.rou.xml": `<routes><vehicle id="lost" depart="3"><route edges="down up"/></vehicle></routes>`,
	})
	p := start(t, load(t, config), Run{Dir: t.TempDir()})
	var err error
	for step := 0; step < 10 && err == nil; step++ {
		err = p.Conn().Step(t.Context())
	}
	if err == nil {
		t.Fatal("SUMO drove an impossible route")
	}
	err = p.Close(t.Context())
	expect.Error(t, asExitError(t, err), "Error: Vehicle 'lost' has no valid route")
	if again := p.Close(t.Context()); !errors.Is(again, err) {
		t.Errorf("the second Close gave %v, want the first one's error", again)
	}
	_, err = p.Trips()
	expect.Error(t, err, "without an error")
	reaped(t, p)
}

func TestCancellingKillsSUMO(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p, err := installed(t).Start(ctx, load(t, hill(t, t.TempDir(), nil)), Run{Dir: t.TempDir()})
	expect.NoError(t, err)
	cancel()
	<-p.child.exited
	if err := p.Close(t.Context()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func TestErrorMessages(t *testing.T) {
	log := "Warning: w\n more\nLoading ... Error: one\r\n In file 'f'\r\nError: two\nQuitting (on error).\n stray"
	expect.Equal(t, "messages", errorMessages(strings.NewReader(log)), []string{"Error: one\n In file 'f'", "Error: two"})
	expect.Equal(t, "messages kept of many",
		len(errorMessages(strings.NewReader(strings.Repeat("Error: e\n", 99)))), maxMessages)
}
