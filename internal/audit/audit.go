// Package audit finds what a scenario asks for that a study cannot honour.
//
// What would make every figure wrong is refused. What Slipstream's driver replaces gets a warning or a note,
// if it concerns the study's trucks. docs/scenarios.md lists each feature.
package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// ErrRefused is wrapped by the error for a scenario that cannot be driven or measured.
var ErrRefused = errors.New("this scenario cannot be studied")

// Subject is what is audited.
type Subject struct {
	Scenario *sumo.Scenario
	Types    []sumo.VehicleType
	Trucks   map[string]vehicle.Truck // by type
	// StepLength is that of the runs, in s.
	StepLength float64
	// Driven says that some strategy takes the trucks from SUMO's driver.
	Driven bool
	// Attached is set for a SUMO that someone else has started. It holds the values of its [AttachedOptions],
	// which take the place of the scenario's.
	Attached map[string]string
}

// Audit holds what was found in a scenario. It is safe for concurrent use.
type Audit struct {
	subject   Subject
	inventory *inventory
	trucks    []cohort
}

// Read reads through a scenario's files. It refuses a scenario that cannot be driven or measured.
func Read(ctx context.Context, subject Subject) (*Audit, error) {
	a := &Audit{subject: subject}
	if err := a.refuseMesoscopic(); err != nil {
		return nil, err
	}
	var err error
	if a.inventory, err = takeInventory(ctx, &a.subject); err != nil {
		return nil, err
	}
	cohorts := a.inventory.cohorts()
	if err := errors.Join(a.refuseMissingTrips(cohorts), a.refuseReplayedTrucks(), a.refuseMesoState()); err != nil {
		return nil, err
	}
	a.trucks = slices.DeleteFunc(cohorts, func(c cohort) bool { return !subject.isTruck(c.ID) })
	return a, nil
}

// Caveats says where a run departs from the scenario. Control is nil if SUMO drives the trucks.
func (a *Audit) Caveats(control *tactics.Control) record.Caveats {
	caveats := record.Caveats{Warnings: a.optionWarnings()}
	if control != nil && a.subject.hasOtherClients() {
		caveats.Notes = append(caveats.Notes, otherClients)
	}
	for _, f := range a.features(control) {
		text := f.describe(a.trucks)
		switch {
		case text == "":
		case f.isNote:
			caveats.Notes = append(caveats.Notes, text)
		default:
			caveats.Warnings = append(caveats.Warnings, text)
		}
	}
	return caveats
}

func (s *Subject) option(name string) string {
	if s.Attached != nil {
		return s.Attached[name]
	}
	return s.Scenario.Option(name)
}

func (s *Subject) isTruck(vehicleType string) bool {
	_, isTruck := s.Trucks[vehicleType]
	return isTruck || vehicleType == unknownType
}

func (s *Subject) hasOtherClients() bool {
	return s.Attached != nil && number(s.option("num-clients"), 1) > 1
}

// isTrue reports whether a text is one of SUMO's spellings of true.
func isTrue(text string) bool {
	return slices.Contains([]string{"true", "t", "yes", "on", "1", "x"}, strings.ToLower(text))
}

// number returns the fallback for a text that is no number, which is either unset or for SUMO to complain about.
func number(text string, fallback float64) float64 {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
		return x
	}
	return fallback
}

// splitList splits the value of an option that SUMO takes as a list.
func splitList(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// quoteList quotes the first few of some names. A distribution can hold thousands of types.
func quoteList(names []string) string {
	const maxListed = 3
	var quoted []string
	for _, name := range names[:min(len(names), maxListed)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	text := strings.Join(quoted, ", ")
	if more := len(names) - maxListed; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}
