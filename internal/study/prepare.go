package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// Prepared is a study that has been checked against its scenario. It must be closed.
type Prepared struct {
	Study
	shared   cosim.Config // what all runs have in common
	types    []sumo.VehicleType
	attached *traci.Conn
	scratch  string // holds a scenario that is built in, or built for a profile
	config   string // the scenario's, wherever that is
	profile  *road.Profile
	edges    []string // under the profile
}

// Prepare loads the scenario, with more options for SUMO as typed in the
// working folder. Its errors are the user's to mend. A study that will be
// attached takes its times from the running SUMO, and not from the files.
func (s *Study) Prepare(ctx context.Context, installation sumo.Installation, options []string, attached bool) (*Prepared, error) {
	p := &Prepared{Study: *s, shared: cosim.Config{SUMO: installation, TracePeriod: s.TracePeriod}}
	for _, step := range []func() error{
		p.unpackBuiltIn,
		p.readProfile,
		p.readEngines,
		func() error { return p.loadScenario(ctx, options) },
		p.checkOptions,
		func() error { return p.resolveTimes(attached) },
		func() error { return p.resolveTrucks(attached) },
		p.layZones,
		p.layProfile,
		p.readSlopeStore,
	} {
		if err := step(); err != nil {
			p.Close()
			return nil, err
		}
	}
	return p, nil
}

// Close removes what Prepare unpacked.
func (p *Prepared) Close() {
	if p.scratch != "" {
		_ = os.RemoveAll(p.scratch) // a leftover in the temporary folder harms no result
	}
}

func (p *Prepared) makeScratch() (err error) {
	if p.scratch == "" {
		p.scratch, err = os.MkdirTemp("", "slipstream-")
	}
	return err
}

func (p *Prepared) unpackBuiltIn() error {
	if p.origin.builtIn == nil {
		return nil
	}
	if err := p.makeScratch(); err != nil {
		return err
	}
	return os.CopyFS(p.scratch, p.origin.builtIn)
}

// locate returns where a path in the study leads.
func (p *Prepared) locate(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if p.origin.builtIn != nil {
		return filepath.Join(p.scratch, path)
	}
	path = filepath.Join(p.origin.dir, path)
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// unpacked reports whether a file is among those that a result folder gets a copy of.
func (p *Prepared) unpacked(path string) bool {
	return p.scratch != "" && strings.HasPrefix(path, p.scratch+string(filepath.Separator))
}

func (p *Prepared) loadScenario(ctx context.Context, typed []string) (err error) {
	config := cmp.Or(p.config, p.locate(p.Scenario))

	// The file's options start from its folder, and typed ones from the working folder.
	var scenario *sumo.Scenario
	if len(p.SUMOOptions) > 0 || len(typed) == 0 {
		if scenario, err = p.shared.SUMO.Load(ctx, config, p.SUMOOptions, p.origin.dir); err != nil {
			return err
		}
		p.SUMOOptions = scenario.Options
	}
	if len(typed) > 0 {
		if scenario, err = p.shared.SUMO.Load(ctx, config, slices.Concat(p.SUMOOptions, typed), "."); err != nil {
			return err
		}
	}
	p.shared.Scenario, p.SUMOOptions = scenario, scenario.Options
	if !p.unpacked(config) {
		p.Scenario = scenario.Config
	}
	p.shared.Network, err = sumo.ReadNetwork(scenario.NetFile)
	return err
}

// checkOptions refuses those that would be overruled without a word.
func (p *Prepared) checkOptions() error {
	scenario := p.shared.Scenario
	for _, option := range p.SUMOOptions {
		switch name, _, _ := strings.Cut(option, "="); {
		case name == "--seed" || name == "--random":
			return fmt.Errorf("SUMO's option %s has no effect, since --seeds N runs seeds 1 to N; leave it out", name)
		case (name == "--end" || name == "-e") && p.End != 0 && p.End != scenario.End,
			name == "--step-length" && p.StepLength != 0 && p.StepLength != scenario.StepLength:
			return fmt.Errorf("SUMO's option %s differs from the study's own; give it once, before the --", name)
		}
	}
	return nil
}

func (p *Prepared) resolveTimes(attached bool) error {
	scenario := p.shared.Scenario
	if attached {
		p.shared.Run.End = p.End
		return nil
	}
	p.End, p.StepLength = cmp.Or(p.End, max(scenario.End, 0)), cmp.Or(p.StepLength, scenario.StepLength)
	p.shared.Run = sumo.Run{End: p.End, StepLength: p.StepLength, Reserved: []string{vehiclesFile, zonesFile, slopesFile, factsFile}}
	controlled := slices.ContainsFunc(p.Strategies, func(name string) bool { return p.strategy(name).Base != StrategySUMO })
	return cmp.Or(
		require(p.End == 0 || p.End > scenario.Begin,
			"end: the scenario begins at %g s, so it cannot end at %g s; the end is a time on SUMO's clock, not a duration", scenario.Begin, p.End),
		require(p.End == 0 || p.End > scenario.Begin+p.Warmup,
			"the warm-up of %g s leaves nothing to measure before the end at %g s; give a later --end, or --set warmup=0", p.Warmup, p.End),
		require(!controlled || p.StepLength <= cosim.MaxStep,
			"trucks cannot be driven at steps of %g s; give --step-length %g or less", p.StepLength, cosim.MaxStep),
	)
}

func (p *Prepared) resolveTrucks(attached bool) (err error) {
	if p.types, err = p.shared.Scenario.VehicleTypes(); err != nil {
		return err
	}
	p.shared.IDM = cosim.IDMTypes(p.types)
	if physics := p.Truck.physics(); len(p.Trucks.Types) == 0 {
		p.shared.ByClass = &physics
	}
	if attached { // another client may define types that no file has
		for _, name := range slices.Concat(p.Trucks.Types, slices.Sorted(maps.Keys(p.Trucks.ByType))) {
			if len(typesNamed(p.types, name)) == 0 {
				p.types = append(p.types, sumo.VehicleType{ID: name, Class: "truck"})
			}
		}
	}
	if p.shared.Trucks, err = p.selectTrucks(p.types); attached && errors.Is(err, errNoTruckClass) {
		return nil
	}
	return err
}

func (p *Prepared) layZones() error {
	for _, z := range p.Zones {
		zone, err := cosim.NewZone(p.shared.Network, z.Edges, z.Start, z.End)
		if err != nil {
			return fmt.Errorf("zone %q: %w", z.Name, err)
		}
		p.shared.Zones = append(p.shared.Zones, zone)
	}
	return nil
}
