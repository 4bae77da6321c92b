package cli

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// A faultyStudy has two short runs. Its SUMO is the real one behind a script, which can spoil the second.
type faultyStudy struct {
	*testing.T
	dir    string
	cmd    *exec.Cmd
	stderr bytes.Buffer
}

// newFaultyStudy takes shell commands, to be run in SUMO's place if its arguments hold some words.
// They find the real program in $sumo. If they return, it is run.
func newFaultyStudy(t *testing.T, words, commands string) *faultyStudy {
	t.Parallel()
	s := &faultyStudy{T: t, dir: t.TempDir()}
	expect.NoError(t, os.CopyFS(s.dir, os.DirFS("../sumo/testdata/hill")))
	s.write("script", fmt.Sprintf(`sumo='%s' dir='%s'
echo $$ >> "$dir/pids"; echo " $* " >> "$dir/calls"
[ -e "$dir/fixed" ] || case " $* " in *" %s "*) %s ;; esac
exec "$sumo" "$@"`, sumotest.Binary(t, "sumo"), s.dir, words, commands))
	// A shell writes the program, since a file that this process has had open may be busy in a parallel test's child.
	const install = `{ echo '#!/bin/sh'; cat "$0/script"; } > "$0/sumo"; chmod +x "$0/sumo"`
	expect.NoError(t, exec.Command("sh", "-c", install, s.dir).Run())
	return s
}

const secondRun = "--seed 2"

func (s *faultyStudy) write(name, content string) {
	expect.NoError(s, os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o666))
}

func (s *faultyStudy) start(flags ...string) {
	s.stderr.Reset()
	args := strings.Fields("run hill.sumocfg --sumo ./sumo --strategies cruise --seeds 2 --jobs 1 --end 30 --out out")
	s.cmd = exec.CommandContext(s.Context(), "slipstream", append(args, flags...)...)
	s.cmd.Dir = s.dir
	s.cmd.Stderr = &s.stderr
	expect.NoError(s, s.cmd.Start())
}

// ends wants an exit status and a message, and every SUMO gone.
func (s *faultyStudy) ends(status int, says ...string) {
	s.Helper()
	_ = s.cmd.Wait() // the status tells
	if got := s.cmd.ProcessState.ExitCode(); got != status {
		s.Fatalf("exit status %d, want %d:\n%s", got, status, &s.stderr)
	}
	for _, part := range says {
		if !strings.Contains(s.stderr.String(), part) {
			s.Errorf("the message lacks %q:\n%s", part, &s.stderr)
		}
	}
	pids, _ := os.ReadFile(filepath.Join(s.dir, "pids")) // there is none if SUMO was never found
	for pid := range strings.FieldsSeq(string(pids)) {
		s.await("process "+pid+" to end", func() bool {
			stat, err := os.ReadFile("/proc/" + pid + "/stat")
			return err != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}

// resumes wants the first run kept, so that a sound SUMO is asked only for the second.
func (s *faultyStudy) resumes() {
	s.Helper()
	s.write("fixed", "")
	s.start()
	s.ends(0)
	calls, err := os.ReadFile(filepath.Join(s.dir, "calls"))
	expect.NoError(s, err)
	starts := func(seed string) int { return strings.Count(string(calls), " --seed "+seed+" ") }
	expect.Equal(s, "starts of each run", []int{starts("1"), starts("2")}, []int{1, 2})
}

func (s *faultyStudy) await(what string, done func() bool) {
	s.Helper()
	for giveUp := time.Now().Add(time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(giveUp) {
			s.Fatal("waited in vain for", what)
		}
	}
}

// note waits for a number that the script writes to a file.
func (s *faultyStudy) note(name string) (number int) {
	s.Helper()
	s.await(name, func() bool {
		line, _ := os.ReadFile(filepath.Join(s.dir, name))
		_, err := fmt.Sscanf(string(line), "%d\n", &number)
		return err == nil && bytes.HasSuffix(line, []byte("\n"))
	})
	return number
}

// stall makes SUMO save its state twice in one step, the second time to a pipe that nobody reads.
const stall = `mkfifo state_10.00.xml.gz; echo $$ > "$dir/pid"
	exec "$sumo" "$@" --save-state.times 10 --save-state.files before.xml --save-state.period 10`

// stalled returns the process id of the second run's SUMO, once that has stalled.
func (s *faultyStudy) stalled() int {
	pid := s.note("pid")
	s.await("SUMO to stall", func() bool {
		_, err := os.Stat(fmt.Sprintf("/proc/%d/cwd/before.xml", pid))
		return err == nil
	})
	return pid
}

// shortTimeout leaves the sound parts of a study room on a busy machine.
const shortTimeout = "--sumo-timeout=3s"

func TestFaultSUMOIsMissing(t *testing.T) {
	s := newFaultyStudy(t, secondRun, ":")
	s.start("--sumo", "nowhere")
	s.ends(exitBadInput, "nowhere is neither", "apt install sumo")

	s.stderr.Reset()
	s.cmd = exec.Command("slipstream", "run")
	s.cmd.Dir = s.dir
	s.cmd.Stderr = &s.stderr
	s.cmd.Env = []string{"PATH="}
	expect.NoError(t, s.cmd.Start())
	s.ends(exitFailed, "cannot find SUMO", "SUMO_HOME")
}

func TestFaultBeforeAnyRun(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, words, commands string
		flags                 []string
		status                int
		says                  []string
	}{
		{
			"too old", "--version", "echo Eclipse SUMO sumo Version 1.8.0; exit", nil,
			exitFailed, []string{"1.8.0 is older than 1.15", "Downloads"},
		},
		{
			"lacks a library", "--version", "echo libxerces-c.so is missing >&2; exit 127", nil,
			exitFailed, []string{"libxerces-c.so", "slipstream doctor"},
		},
		{
			"hangs", "--version", "exec sleep 600", []string{"--sumo-timeout=100ms"},
			exitFailed, []string{"no answer for 100ms to --version", "--sumo-timeout"},
		},
		{
			"crashes on the options", "--save-configuration", "kill -SEGV $$", nil,
			exitFailed, []string{"segmentation fault", "slipstream doctor"},
		},
		{
			"refuses an option", secondRun, ":", []string{"--", "--bogus"},
			exitBadInput, []string{"No option with the name 'bogus'"},
		},
		{
			"has no time at all", secondRun, ":", []string{"--sumo-timeout=0"},
			exitBadInput, []string{"above zero"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newFaultyStudy(t, c.words, c.commands)
			s.start(c.flags...)
			s.ends(c.status, c.says...)
			if _, err := os.Stat(filepath.Join(s.dir, "out")); err == nil {
				t.Error("a result folder was made")
			}
		})
	}
}

func TestFaultInARun(t *testing.T) {
	t.Parallel()
	const loop = `echo '<a><inductionLoop id="d" lane="nowhere_0" pos="1" period="9" file="NUL"/></a>' > a.xml`
	const linger = `sleep 600 & echo $! >> "$dir/pids"; wait`
	for _, c := range []struct{ name, commands, says string }{
		{
			"refuses the scenario", loop + `; exec "$sumo" "$@" -a a.xml`,
			"Error: The lane with the id 'nowhere_0' is not known",
		},
		{"hangs at the start", linger, "no answer for 3s while it loaded the scenario"},
		{"hangs mid-run", stall, "no answer for 3s in the middle of the run"},
		{"hangs at the end", `"$sumo" "$@"; ` + linger, "no answer for 3s after it was told to end"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newFaultyStudy(t, secondRun, c.commands)
			s.start(shortTimeout)
			s.ends(exitFailed, "1 of 2 runs failed", c.says, "sumo.log")
			s.resumes()
		})
	}
}

func TestFaultSUMOIsKilled(t *testing.T) {
	s := newFaultyStudy(t, secondRun, stall)
	s.start()
	expect.NoError(t, syscall.Kill(s.stalled(), syscall.SIGKILL))
	s.ends(exitFailed, "signal: killed", "--jobs")
	s.resumes()
}

// SUMO is stalled, so that a closed connection cannot be what ends it.
func TestFaultWeAreKilled(t *testing.T) {
	s := newFaultyStudy(t, secondRun, stall)
	s.start()
	s.stalled()
	expect.NoError(t, s.cmd.Process.Kill())
	s.ends(-1)
	s.resumes()
}

// The script sends SUMO to another port, and the test passes the messages on until it cuts one short.
func TestFaultAReplyIsTruncated(t *testing.T) {
	s := newFaultyStudy(t, secondRun, `for word; do
		shift
		if [ "$last" = --remote-port ]; then
			echo $word > "$dir/port"
			until [ -s "$dir/detour" ]; do sleep 0.01; done
			word=$(cat "$dir/detour")
		fi
		set -- "$@" "$word"; last=$word
	done`)
	s.start()
	front, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(s.note("port")))
	expect.NoError(t, err)
	defer front.Close()
	back, err := net.Listen("tcp4", "127.0.0.1:0")
	expect.NoError(t, err)
	expect.NoError(t, back.Close())
	s.write("detour", strconv.Itoa(back.Addr().(*net.TCPAddr).Port))

	client, err := front.Accept()
	expect.NoError(t, err)
	var server net.Conn
	s.await("SUMO to listen", func() bool {
		server, err = net.Dial("tcp4", back.Addr().String())
		return err == nil
	})
	pass := func(to, from net.Conn, less int64) {
		var size uint32
		expect.NoError(t, binary.Read(io.TeeReader(from, to), binary.BigEndian, &size))
		_, err := io.CopyN(to, from, int64(size)-4-less)
		expect.NoError(t, err)
	}
	for range 10 {
		pass(server, client, 0)
		pass(client, server, 0)
	}
	pass(server, client, 0)
	pass(client, server, 1)
	client.Close()
	server.Close()
	s.ends(exitFailed, "the connection to SUMO broke", "closed in the middle of it")
	s.resumes()
}
