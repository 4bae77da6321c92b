//go:build unix

package optimizer

import (
	"syscall"
	"testing"
	"time"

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

func BenchmarkAgainstPlainSlowdown(b *testing.B) {
	b.Run("nodes", func(b *testing.B) { slowdownContest(b, johanssonGrid).run(b) })
	b.Run("default", func(b *testing.B) { slowdownContest(b, Grid{}).run(b) })
}

func BenchmarkAgainstPlainCLAC(b *testing.B) {
	b.Run("nodes", func(b *testing.B) { clacContest(b, johanssonGrid).run(b) })
	b.Run("default", func(b *testing.B) { clacContest(b, Grid{}).run(b) })
}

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
