// Package scaffold drafts a commented study file that is fitted to a scenario.
package scaffold

import (
	"context"
	"fmt"
	"path/filepath"
	"unicode/utf8"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// Draft is a study file, with what its user should be told.
type Draft struct {
	Text     []byte
	Warnings []string // what affects whether the study is worth running as it is; the text has them too
	Runnable bool     // false if the user must first choose the trucks
	QuickEnd float64  // s, an end for a first look; 0 if the scenario is short enough
}

// survey holds what is known of the scenario that a draft is fitted to.
type survey struct {
	defaults *spec.Study
	control  *tactics.Control // that of the strategy platoon, by default
	scenario *sumo.Scenario
	network  *sumo.Network
	fleet    *fleet
	roads    *roads
	caveats  record.Caveats
	unsorted []string // the ids that SUMO will ignore
}

// New drafts the study of a SUMO configuration, for a file that will lie in dir.
// Its errors are the user's to fix.
func New(ctx context.Context, in sumo.Installation, config, dir string) (*Draft, error) {
	s, err := newSurvey(ctx, in, config)
	if err != nil {
		return nil, err
	}
	path, err := pathFrom(dir, s.scenario.Config)
	if err != nil {
		return nil, err
	}
	var p yamlWriter
	p.note("A Slipstream study. Its comments were fitted to the scenario by slipstream init.")
	p.note("A # with no space after it marks an example: delete the # to use it. docs/study-files.md lists every key.")
	p.blank()
	p.set("format: 1")
	p.set("scenario: %s", quote(path))
	s.writeUnsorted(&p)
	times := s.fitTimes()
	s.writeTimes(&p, times)
	s.writeStep(&p)
	s.writeTrucks(&p)
	s.writeRoads(&p)
	s.writeCaveats(&p)
	s.writeExperiment(&p)
	return &Draft{
		Text:     p.text.Bytes(),
		Warnings: p.warnings,
		Runnable: s.fleet.trucksDepart(),
		QuickEnd: times.quickEnd,
	}, nil
}

func newSurvey(ctx context.Context, in sumo.Installation, config string) (s *survey, err error) {
	s = &survey{}
	if s.scenario, err = in.Load(ctx, config, nil, "."); err != nil {
		return nil, err
	}
	if s.scenario.End > 0 && s.scenario.End <= s.scenario.Begin {
		return nil, fmt.Errorf("%s begins at %s s and ends at %s s; give it a later end", config, number(s.scenario.Begin),
			number(s.scenario.End))
	}
	if s.defaults, err = spec.Read(s.scenario.Config, nil); err != nil {
		return nil, err
	}
	if s.network, err = s.scenario.ReadNetwork(); err != nil {
		return nil, err
	}
	types, err := s.scenario.VehicleTypes()
	if err != nil {
		return nil, err
	}
	demand, err := s.scenario.Demand(ctx)
	if err != nil {
		return nil, err
	}
	s.fleet = newFleet(types, demand)
	s.unsorted = demand.Unsorted
	s.control = s.defaults.ControlFor(spec.StrategyPlatoon)
	s.roads = newRoads(s.network, s.fleet.classes(), s.fleet.truckStream().Routes, s.control.MinLimit)
	s.caveats, err = s.audit(ctx, types)
	return s, err
}

// pathFrom returns the path from a folder to a file, with slashes that every system reads.
func pathFrom(dir, file string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	// There is no relative path to another drive, and one that leaves a linked folder may lead elsewhere.
	if relative, err := filepath.Rel(dir, file); err == nil && pathname.Resolve(dir, relative) == file {
		file = relative
	}
	if !utf8.ValidString(file) {
		return "", fmt.Errorf("the path %q is not UTF-8, so a study file cannot hold it; rename it", file)
	}
	return filepath.ToSlash(file), nil
}

func (s *survey) writeUnsorted(p *yamlWriter) {
	if len(s.unsorted) == 0 {
		return
	}
	p.warn("A route file is not sorted by departure time, so SUMO will ignore these vehicles or flows (%d in all): %s. "+
		"Sort it, or have SUMO read it at once with the option --route-steps 0.", len(s.unsorted), listInProse(s.unsorted))
	p.example("sumo_options: [--route-steps, 0]")
}

func (s *survey) writeExperiment(p *yamlWriter) {
	p.section("The experiment")
	p.note("Every strategy runs once for each seed. More seeds give narrower intervals.")
	p.set("seeds: %d", s.defaults.Seeds)
	p.note("Without a list, sumo, cruise, platoon and lookahead all run. Keep cruise: it is the fair baseline.")
	p.example("strategies: [cruise, platoon, lookahead]")
	p.note("The most trucks in a platoon, and their gap in s.")
	p.example("platoon: {max_size: 4, time_gap: 0.8}")
	p.note("Run the study for each value of any key. Another key worth sweeping is demand_scale.")
	p.example("sweep: {trucks.share: [0.25, 0.5, 1]}")
	p.note("Add seeds until the main changes are known to plus or minus this many percentage points.")
	p.example("precision: {points: 0.5}")
	p.note("Write the trucks' traces as Parquet rather than CSV.")
	p.example("trace_format: parquet")
}
