//go:build unix

package optimizer

import (
	"syscall"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// cpuTime is that of the whole process, so it holds the garbage collector's and not that of other programs.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	expect.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// meanTimes runs some tasks in turns until each has had a second, and returns the milliseconds that each takes.
func meanTimes(b *testing.B, tasks ...func()) []float64 {
	const turns, turn = 10, 100 * time.Millisecond
	spent, runs := make([]time.Duration, len(tasks)), make([]float64, len(tasks))
	for round := range time.Duration(turns) {
		for i, task := range tasks {
			for start := cpuTime(b) - spent[i]; spent[i] < (round+1)*turn; spent[i] = cpuTime(b) - start {
				task()
				runs[i]++
			}
		}
	}
	for i := range runs {
		runs[i] = 1e3 * spent[i].Seconds() / runs[i]
	}
	b.ReportMetric(0, "ns/op")
	return runs
}

func (c contest) run(b *testing.B) {
	for b.Loop() {
		var plain, tuned float64
		ms := meanTimes(b, func() { plain = c.plain() }, func() { tuned = c.tuned() })
		b.ReportMetric(ms[0], "plain-ms")
		b.ReportMetric(ms[1], "tuned-ms")
		b.ReportMetric(ms[0]/ms[1], "times-faster")
		b.ReportMetric(100*(tuned/plain-1), "%-more-cost")
	}
}

// runGrids keeps both to the paper's nodes first. The default grid, which runs use, also
// coasts between nodes: it does more work for a cheaper plan, which a plain DP nears only on a fine grid.
func runGrids(b *testing.B, contestOn func(t rapid.TB, step float64, grid Grid) contest) {
	b.Run("nodes", func(b *testing.B) { contestOn(b, 0.1, johanssonGrid).run(b) })
	b.Run("default", func(b *testing.B) { contestOn(b, 0.1, Grid{}).run(b) })
	b.Run("default-against-fine", func(b *testing.B) { contestOn(b, 0.02, Grid{}).run(b) })
}

func BenchmarkAgainstPlainSlowdown(b *testing.B) { runGrids(b, slowdownContest) }

func BenchmarkAgainstPlainCLAC(b *testing.B) { runGrids(b, clacContest) }

func BenchmarkAgainstPlainGeared(b *testing.B) {
	for _, c := range leaderCases {
		b.Run(c.name, func(b *testing.B) { gearedContest(b, c.leader(b, 10000)).run(b) })
	}
}

func BenchmarkAgainstPlainALAC(b *testing.B) {
	for _, c := range followerCases {
		b.Run(c.name, func(b *testing.B) { gearedContest(b, c.follower(b, 10000)).run(b) })
	}
}

// BenchmarkGrowthOfPlanning sets a road beside one of ten times its length.
func BenchmarkGrowthOfPlanning(b *testing.B) {
	for _, c := range []struct {
		name   string
		length float64
		solver func(length float64) func() (Profile, error)
	}{
		{"slowdown", 1000, func(length float64) func() (Profile, error) {
			p := paperCase(b)
			p.Distance = length
			return p.Solve
		}},
		{"CLAC", 5000, func(length float64) func() (Profile, error) { return clacProblem(b, length).Solve }},
		{"geared", 5000, func(length float64) func() (Profile, error) { return hillyCase.leader(b, length).Solve }},
		{"ALAC", 2500, func(length float64) func() (Profile, error) { return hillyCase.follower(b, length).Solve }},
	} {
		task := func(b *testing.B, length float64) func() {
			solve := c.solver(length)
			return func() {
				_, err := solve()
				expect.NoError(b, err)
			}
		}
		b.Run(c.name, func(b *testing.B) {
			short, long := task(b, c.length), task(b, 10*c.length)
			for b.Loop() {
				ms := meanTimes(b, short, long)
				b.ReportMetric(ms[0], "short-ms")
				b.ReportMetric(ms[1], "long-ms")
				b.ReportMetric(ms[1]/ms[0], "times-as-long")
			}
		})
	}
}
