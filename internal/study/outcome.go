package study

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// Outcome is what a whole study found.
type Outcome struct {
	Study  *spec.Study // as the result folder records it
	Dir    string
	Seeds  []int
	Points []*Results // in the order of [Study.Points]

	leftOut         []int // seeds of which some run is missing
	edited          bool  // study.yaml, since the runs
	encodingGuessed bool
}

// ErrUnfinished is wrapped by the error for a result folder that lacks runs.
var ErrUnfinished = errors.New("run the study again with the same --out to make them")

func gather(s *spec.Study, dir string, where places, seeds []int) (*Outcome, error) {
	o := &Outcome{Study: s, Dir: dir, Seeds: seeds}
	for i, point := range s.Points() {
		r := &Results{Study: point, Dir: dir, Seeds: seeds, places: where[i]}
		if err := r.summarise(); err != nil {
			return nil, err
		}
		o.Points = append(o.Points, r)
	}
	return o, nil
}

// Gather takes the results from the runs in a result folder, and needs neither SUMO nor the scenario.
// With partial it leaves out the seeds that lack a run. It writes nothing.
func Gather(dir string, partial bool) (*Outcome, error) {
	if !pathname.Exists(filepath.Join(dir, spec.FileName)) {
		return nil, fmt.Errorf("%s is no result folder, as it has no %s; name the folder that a study was written to", dir, spec.FileName)
	}
	settings, edited, err := readRecord(dir)
	if err != nil {
		return nil, err
	}
	s, err := spec.ParseRecorded(dir, settings)
	if err != nil {
		return nil, err
	}
	where := placesOf(s)
	var o *Outcome
	for seeds, wanted := 0, s.FirstSeeds(); wanted > seeds; wanted = o.seedsNeeded() {
		seeds = wanted
		complete, leftOut := where.splitSeeds(dir, seeds)
		switch {
		case complete == nil:
			return nil, fmt.Errorf("%s has no seed with all its runs; %w", dir, ErrUnfinished)
		case leftOut != nil && !partial:
			return nil, fmt.Errorf("%s lacks runs of %d of its %d seeds; %w, or add --partial to leave those seeds out", dir, len(leftOut), seeds, ErrUnfinished)
		}
		if o, err = gather(s, dir, where, complete); err != nil {
			return nil, err
		}
		if o.leftOut = leftOut; leftOut != nil {
			break
		}
	}
	o.edited = edited
	return o, nil
}

func (p places) splitSeeds(dir string, count int) (complete, leftOut []int) {
	for _, seed := range upTo(count) {
		lacks := slices.ContainsFunc(p, func(point map[string]string) bool {
			for _, place := range point {
				if !pathname.Exists(filepath.Join(dir, placeOfRun(place, seed), factsFile)) {
					return true
				}
			}
			return false
		})
		if lacks {
			leftOut = append(leftOut, seed)
		} else {
			complete = append(complete, seed)
		}
	}
	return complete, leftOut
}

// Settings returns the text of the study file that the runs were made with.
func (o *Outcome) Settings() (string, error) {
	content, _, err := readRecord(o.Dir)
	return string(content), err
}

// Warnings says what happened that bears on the results. In a sweep, one that holds at every point is given once.
func (o *Outcome) Warnings() (warnings []string) {
	if o.leftOut != nil {
		warnings = append(warnings, fmt.Sprintf("The study is not finished: seeds %v lack runs and are left out. If those failed because of a jam, the rest flatter.", o.leftOut))
	}
	if p, margin := o.Study.Precision, o.widestMargin(); p.Points > 0 && math.IsNaN(margin) {
		warnings = append(warnings, "None of precision.metrics has a change with an interval, so no seeds were added.")
	} else if p.Points > 0 && margin > p.Points {
		warnings = append(warnings, fmt.Sprintf("The precision of ± %g points was not reached: after %d seeds the widest interval is ± %.2g. It would take about %.0f (precision.max_seeds).",
			p.Points, len(o.Seeds), margin, seedsForMargin(p, len(o.Seeds), margin)))
	}
	if o.edited {
		warnings = append(warnings, "The folder's study.yaml has changed since the runs were made. These results are for the settings of the runs, which the report lists.")
	}
	if o.encodingGuessed {
		warnings = append(warnings, "The study file is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.")
	}
	var texts []string
	points := map[string][]string{}
	for i, r := range o.Points {
		for _, text := range r.Warnings() {
			if points[text] == nil {
				texts = append(texts, text)
			}
			points[text] = append(points[text], o.Study.Sweep.Describe(i))
		}
	}
	for _, text := range texts {
		if len(points[text]) < len(o.Points) {
			text = "With " + strings.Join(points[text], "; ") + ": " + text
		}
		warnings = append(warnings, text)
	}
	return warnings
}
