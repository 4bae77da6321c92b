package examples

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/slurmtest"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/platoon"
)

const slipstreamModule = "github.com/slipstream-sim/slipstream"

// run wants an exit status, and returns all that the program printed.
func run(t *testing.T, dir string, env []string, status int, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%s %q: %v, want exit status %d:\n%s", program, args, err, status, output)
	}
	return string(output)
}

func readFile(t *testing.T, elem ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elem...))
	expect.NoError(t, err)
	return string(content)
}

// buildOutside copies an example into a new module that requires this checkout, and returns the built program.
// The module starts from our own requirements, which are in the module cache, so it needs no network.
func buildOutside(t *testing.T, example string) string {
	t.Helper()
	repository, err := filepath.Abs("..")
	expect.NoError(t, err)
	dir := t.TempDir()
	expect.NoError(t, os.CopyFS(dir, os.DirFS(example)))
	for _, name := range []string{"go.mod", "go.sum"} {
		expect.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(readFile(t, repository, name)), 0o666))
	}
	offline := []string{"GOPROXY=off", "GOWORK=off"}
	run(t, dir, offline, 0, "go", "mod", "edit", "-module=example.org/mine",
		"-require="+slipstreamModule+"@v0.0.0", "-replace="+slipstreamModule+"="+repository)
	program := filepath.Join(dir, "mine.exe")
	run(t, dir, offline, 0, "go", "build", "-o", program)
	return program
}

func lines(t *testing.T, path string) float64 { return float64(strings.Count(readFile(t, path), "\n")) }

// wantFollowing checks that a platoon's controller, and no limit or filter, decided most of the followers' steps.
func wantFollowing(t *testing.T, runDir string) {
	t.Helper()
	var following, decided float64
	expect.NoError(t, record.ReadTraces(runDir, func(p *record.TracePoint) {
		if p.Role == record.RoleFollower {
			following++
			if p.Mode == platoon.ModeFollow {
				decided++
			}
		}
	}))
	expect.Between(t, "seconds of following", following, 50, 1e4)
	expect.Between(t, "share of them that the controller decided", decided/following, 0.5, 1)
}

// gapDecayRate returns how fast, in 1/s, the first follower's gap nears a wanted one, while its leader holds 25 m/s.
func gapDecayRate(t *testing.T, runDir string, wantedGap float64) float64 {
	t.Helper()
	const from, to = 18, 48 // s
	gapError := map[float64]float64{}
	expect.NoError(t, record.ReadTraces(runDir, func(p *record.TracePoint) {
		if p.ID == "second.0" {
			gapError[p.Time] = p.Gap - wantedGap
		}
	}))
	return math.Log(gapError[from]/gapError[to]) / (to - from)
}

// followersFuel returns that of the strategy "platoon" in kg/km, by the value of linear.gain if that is swept.
func followersFuel(t *testing.T, dir string) map[string]float64 {
	t.Helper()
	fuel := map[string]float64{}
	expect.NoError(t, cell.Read(filepath.Join(dir, "summary.csv"), func(row *cell.Row) {
		key := []string{row.Text("strategy"), row.Text("scope"), row.Text("group"), row.Text("metric")}
		if strings.Join(key, " ") != "platoon trip followers fuel" {
			return
		}
		gain := ""
		if row.Has("linear.gain") {
			gain = row.Text("linear.gain")
		}
		fuel[gain] = row.Number("mean")
	}))
	return fuel
}

// wantLinearDrove checks a sweep of linear.gain over 0.02 and 0.2, at a time gap of 1.5 s.
func wantLinearDrove(t *testing.T, dir string) {
	t.Helper()
	// Under the examples' controller, an error of the gap decays with the slower root of s² + (0.6 + k·h)·s + k = 0,
	// where k is the gain and h the time gap.
	const k, h = 0.02, 1.5
	const damping, wantedGap = 0.6 + k*h, 2 + h*25
	rate := gapDecayRate(t, filepath.Join(dir, "runs", "platoon@0.02", "1"), wantedGap)
	expect.Within(t, "rate at which the gap settles, 1/s", rate, (damping-math.Sqrt(damping*damping-4*k))/2, 0.03)

	wantFollowing(t, filepath.Join(dir, "runs", "platoon@0.02", "1"))
	wantFollowing(t, filepath.Join(dir, "runs", "platoon@0.2", "1"))
	fuel := followersFuel(t, dir)
	t.Log("kg/km by gain:", fuel)
	expect.Between(t, "what the gain changes in the followers' fuel", math.Abs(fuel["0.2"]/fuel["0.02"]-1), 0.005, 0.5)
}

// sumoEnvironment leads a program to the SUMO that tests use.
func sumoEnvironment(t *testing.T) []string {
	installation := studytest.SUMO(t)
	path := filepath.Dir(installation.Binary) + string(os.PathListSeparator) + os.Getenv("PATH")
	return []string{"SUMO_HOME=" + installation.Home, "PATH=" + path}
}

func TestAnotherModuleRunsAStudyWithItsOwnController(t *testing.T) {
	t.Parallel()
	expect.Between(t, "lines", lines(t, "controller/main.go"), 1, 39)
	dir := t.TempDir()
	output := run(t, dir, sumoEnvironment(t), 0, buildOutside(t, "controller"))
	studytest.WantText(t, []string{output}, "Changes under platoon", "linear.gain")

	results := filepath.Join(dir, "results", "congestion-ahead")
	wantLinearDrove(t, results)
	studytest.WantText(t, []string{readFile(t, results, "report.html")}, "controller: linear")
	// The gain does not affect cruise, so both points share its runs.
	_, err := os.Stat(filepath.Join(results, "runs", "cruise", "2", "run.json"))
	expect.NoError(t, err)
}

func TestAnotherModuleOffersTheCommandWithItsOwnController(t *testing.T) {
	t.Parallel()
	expect.Between(t, "lines", lines(t, "command/main.go"), 1, 10)
	program, dir, env := buildOutside(t, "command"), t.TempDir(), sumoEnvironment(t)
	study := func(more ...string) []string {
		const args = "run --strategies platoon --seeds 1 --end 120 --set warmup=0 --set platoon.controller=linear " +
			"--set platoon.time_gap=1.5 --set platoon.enter_closed_up=false"
		return append(strings.Fields(args), more...)
	}

	run(t, dir, env, 0, program, study("--sweep", "linear.gain=0.02,0.2", "--out", "swept")...)
	swept := filepath.Join(dir, "swept")
	wantLinearDrove(t, swept)

	run(t, dir, env, 0, program, study("--set", "linear.gain=0.2", "--out", "set")...)
	expect.Equal(t, "fuel with --set", followersFuel(t, filepath.Join(dir, "set"))[""], followersFuel(t, swept)["0.2"])
	run(t, dir, env, 0, program, "report", "set")

	refusal := run(t, dir, env, 2, program, study("--set", "linear.gain=-1")...)
	studytest.WantText(t, []string{refusal}, "linear.gain", "not -1")

	t.Run("on Slurm", func(t *testing.T) {
		env := append(slurmtest.Start(t), env[0])
		run(t, dir, env, 0, program, study("--sweep", "linear.gain=0.02,0.2", "--out", "cluster", "--slurm")...)
		expect.Equal(t, "summary", readFile(t, dir, "cluster", "summary.csv"), readFile(t, swept, "summary.csv"))
	})
}

func TestTheManualShowsTheExamplesAsTheyAre(t *testing.T) {
	manual := readFile(t, "../docs/go-programs.md")
	for _, path := range []string{"controller/main.go", "command/main.go"} {
		expect.Equal(t, "the manual shows "+path, strings.Contains(manual, readFile(t, path)), true)
	}
}
