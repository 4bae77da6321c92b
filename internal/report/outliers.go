package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// maxLocated is the number of runs for which the warnings say where to look. A large sweep can have many more.
const maxLocated = 5

// oddRun is a run that makes its seed stand far from the others.
type oddRun struct {
	dir   string
	point int
	// outliers holds the changes that show it, at that point of the sweep. The farthest is first.
	outliers []analysis.Outlier
}

// oddRuns lists each run once, though a baseline's run spoils every comparison with it. The farthest is first.
func oddRuns(o *resultdir.Outcome) (runs []*oddRun) {
	var all []oddRun
	for i, p := range o.Points {
		for _, outlier := range p.Outliers {
			worse, _ := outlier.Sides()
			all = append(all, oddRun{p.RunDir(worse, outlier.Seed), i, []analysis.Outlier{outlier}})
		}
	}
	slices.SortStableFunc(all, func(a, b oddRun) int { return cmp.Compare(b.outliers[0].Gap(), a.outliers[0].Gap()) })
	for _, next := range all {
		i := slices.IndexFunc(runs, func(run *oddRun) bool { return run.dir == next.dir })
		if i < 0 {
			runs = append(runs, &next)
		} else if runs[i].point == next.point {
			runs[i].outliers = append(runs[i].outliers, next.outliers...)
		}
	}
	return runs
}

// outlierWarnings names the seeds that stand far from the others, with where and when to look.
func outlierWarnings(o *resultdir.Outcome) (warnings sentences) {
	runs := oddRuns(o)
	for _, run := range runs[:min(len(runs), maxLocated)] {
		text := run.describe(o.Points[run.point])
		if len(o.Points) > 1 {
			text = "With " + o.Study.Sweep.Describe(run.point) + ": " + text
		}
		warnings = append(warnings, text)
	}
	if len(runs) > maxLocated {
		var dirs []string
		for _, run := range runs[maxLocated:] {
			dirs = append(dirs, run.dir)
		}
		warnings.add("These runs also stand out from those of the other seeds, though less: %s.", strings.Join(dirs, ", "))
	}
	return warnings
}

func (run *oddRun) describe(p *resultdir.Point) string {
	first := run.outliers[0]
	var text sentences
	text.add("Seed %d stands far from the others.", first.Seed)
	text.add("Under %s, the %s changed by %s %% in it, and by %s to %s %% in the others.", first.Strategy,
		changeName(first), signed(first.Change, 1), signed(first.Lowest, 1), signed(first.Highest, 1))
	var more []string
	for _, o := range run.outliers[1:] {
		more = append(more, fmt.Sprintf("the %s under %s (%s %%)", changeName(o), o.Strategy, signed(o.Change, 1)))
	}
	if more != nil {
		text.add("It also stands out in %s.", list(more))
	}
	text.add("It counts in every result.")
	text.add("Look at the run %s.", run.dir)

	where, start := locateLoss(p, first)
	text = append(text, where...)
	command := commandMark + "watch " + shellWord(run.dir)
	if start > 0 {
		command += " --at " + strconv.FormatFloat(math.Floor(start), 'f', 0, 64)
	}
	text.add("To watch it:%s", command)
	return strings.Join(text, " ")
}

func changeName(o analysis.Outlier) string {
	return string(o.Group) + "' " + strings.ReplaceAll(string(o.Metric), "_", " ")
}

// locateLoss says what the files of the two runs show, and returns the time from which to watch.
// It leaves out what they lack, as the runs of earlier releases lack the delays.
func locateLoss(p *resultdir.Point, o analysis.Outlier) (text sentences, start float64) {
	worse, better := o.Sides()
	worseRun, errWorse := p.ReadWholeRun(worse, o.Seed)
	betterRun, errBetter := p.ReadWholeRun(better, o.Seed)
	if cmp.Or(errWorse, errBetter) != nil {
		return nil, 0
	}
	if losers := o.Losers(worseRun, betterRun); losers.IDs != nil {
		const maxNamed = 3
		var names []string
		for _, id := range losers.IDs[:min(len(losers.IDs), maxNamed)] {
			names = append(names, strconv.Quote(id))
		}
		if more := len(losers.IDs) - maxNamed; more > 0 {
			names = append(names, fmt.Sprintf("%d more", more))
		}
		text.add("Most of the loss fell on %s, on the road from about %.0f to %.0f s.", list(names), losers.From, losers.To)
		start = losers.From
	}

	worseDelays, errWorse := record.ReadEdgeDelays(p.RunDir(worse, o.Seed))
	betterDelays, errBetter := record.ReadEdgeDelays(p.RunDir(better, o.Seed))
	d, found := analysis.LocateDelay(o.Group, worseDelays, betterDelays)
	// Fuel can be lost without any delay, as when no platoon forms. A few seconds by chance would then mislead.
	const minDelay = 30 // s
	if cmp.Or(errWorse, errBetter) != nil || !found || o.Metric == analysis.MetricFuel && d.Seconds < minDelay {
		return text, start
	}
	text.add("The %s lost most time on edge %q, from %.0f to %.0f s: together %.0f s more than under %s.",
		o.Group, d.Edge, d.From, d.To, d.Seconds, better)
	if d.FirstEdge != d.Edge {
		text.add("The delay began on edge %q, from %.0f s on.", d.FirstEdge, d.Start)
	}
	return text, d.Start
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./@+:-]+$`)

// shellWord makes a path one argument of a command, which no shell expands and no program takes for a flag.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if runtime.GOOS == "windows" { // Its shells do not agree on single quotes, and its paths hold no double ones.
		return `"` + path + `"`
	}
	if plainWord.MatchString(path) {
		return path
	}
	return pathname.Quote(path)
}
