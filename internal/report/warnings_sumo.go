package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/sumolog"
)

// A sumoWording says what a kind of SUMO's warnings is about, and what follows from it.
type sumoWording struct {
	kind            sumolog.Kind
	subject, advice string
}

// sumoWordings has the gravest kinds first.
var sumoWordings = []sumoWording{
	{sumolog.Unsorted, "SUMO ignored vehicles or whole flows, as a route file is not sorted by departure time",
		"Their traffic is missing from every figure. Sort the file, or add -- --route-steps 0."},
	{sumolog.NoRoute, "SUMO warned of missing routes",
		"Such a vehicle is left out, cut short or sent another way."},
	{sumolog.NotInserted, "SUMO could not let vehicles depart as the scenario says",
		"They may be missing from the results."},
	{sumolog.Removed, "SUMO took vehicles off the road before their arrival",
		"That shortens their trips, and any queue."},
	{sumolog.Stuck, "SUMO removed vehicles that had waited too long",
		"That shortens their trips, and any queue."},
	{sumolog.SkippedStop, "SUMO skipped or moved scheduled stops",
		"Those trips are not the ones that the scenario describes."},
	{sumolog.EmergencyStop, "SUMO warned of emergency stops",
		"It halts such a vehicle at once, which no brakes can."},
	{sumolog.EmergencyBraking, "SUMO warned of emergency braking",
		"If a strategy has more of it than its baseline, look at those places."},
	{sumolog.Adjusted, "SUMO let vehicles depart or arrive otherwise than the scenario says", ""},
	{sumolog.UnsafeType, "SUMO warned of vehicle types whose settings may cause collisions", ""},
	{sumolog.Signals, "SUMO warned of faults in the programs of traffic lights", ""},
}

// sumoWarnings has a line for each kind of warning in SUMO's logs, with its count under each strategy.
func sumoWarnings(p *resultdir.Point) (warnings sentences) {
	var all []sumolog.Group
	for _, strategy := range p.Study.Strategies {
		for _, g := range warningsUnder(p, strategy) {
			all = sumolog.Add(all, g)
		}
	}
	describe := func(subject string, g sumolog.Group) string {
		return fmt.Sprintf("%s. Warnings over all seeds (see %s): %s. The first: “%s”",
			subject, sumolog.FileName, countsByStrategy(p, g), g.Example)
	}
	for _, w := range sumoWordings {
		if i := slices.IndexFunc(all, func(g sumolog.Group) bool { return g.Kind == w.kind }); i >= 0 {
			warnings = append(warnings, strings.TrimSpace(describe(w.subject, all[i])+" "+w.advice))
			all = slices.Delete(all, i, i+1)
		}
	}

	const maxUnknown = 6
	slices.SortStableFunc(all, func(a, b sumolog.Group) int { return b.Count - a.Count })
	for _, g := range all[:min(len(all), maxUnknown)] {
		warnings = append(warnings, describe("SUMO gave a warning whose effect Slipstream cannot judge", g))
	}
	if more := len(all) - maxUnknown; more > 0 {
		warnings.add("Further kinds of warning in SUMO's logs: %d. Each run's %s lists them.", more, resultdir.RunFile)
	}
	return warnings
}

// warningsUnder leaves out vehicles that waited too long if they were teleported, as that has its own warning.
// Under time-to-teleport.remove SUMO logs the same words, but tells a client of no teleport.
func warningsUnder(p *resultdir.Point, strategy string) []sumolog.Group {
	return slices.DeleteFunc(slices.Clone(p.SUMOWarnings[strategy]), func(g sumolog.Group) bool {
		return g.Kind == sumolog.Stuck && p.Total(strategy).Teleports >= g.Count
	})
}

func countsByStrategy(p *resultdir.Point, like sumolog.Group) string {
	var counts []string
	for _, strategy := range p.Study.Strategies {
		count := 0
		for _, g := range warningsUnder(p, strategy) {
			if g.Key() == like.Key() {
				count += g.Count
			}
		}
		counts = append(counts, fmt.Sprintf("%s %d", strategy, count))
	}
	return strings.Join(counts, ", ")
}

func sumoLogNotes(p *resultdir.Point) (notes sentences) {
	if p.LacksSUMOLog {
		notes.add("SUMO's own warnings, such as of ignored flows, are not among these: an attached SUMO " +
			"prints them where it was started.")
	}
	return notes
}
