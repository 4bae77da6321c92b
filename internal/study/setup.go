package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// setup is one point of a study, checked against its scenario.
type setup struct {
	spec.Study
	*workshop
	shared   cosim.Config // what all its runs have in common
	findings findings
	types    []sumo.VehicleType
	config   string // the scenario's, wherever that is
	profile  *road.Profile
	edges    []string // under the profile
	files    []string // the inputs that are not SUMO's
	content  string   // the hash of all inputs as they were read
}

// findings is what preparing a study showed that bears on its results. Each run keeps a copy.
type findings struct {
	Level         bool     `json:"level_road"`
	EarlierSlopes bool     `json:"earlier_slopes,omitempty"`
	OnRamps       []string `json:"on_ramps,omitempty"`
	// If the profile and the edges under it differ in length.
	ProfileLength float64 `json:"profile_m,omitempty"`
	EdgesLength   float64 `json:"edges_under_profile_m,omitempty"`
}

func (w *workshop) setUp(ctx context.Context, s *spec.Study, options []string, attached bool) (*setup, error) {
	p := &setup{Study: *s, workshop: w, shared: cosim.Config{SUMO: w.installation, TracePeriod: s.TracePeriod, Parquet: s.TraceFormat == spec.FormatParquet}}
	for _, step := range []func() error{
		p.readProfile,
		p.readEngines,
		func() error { return p.loadScenario(ctx, options) },
		p.checkOptions,
		func() error { return p.resolveTimes(attached) },
		func() error { return p.resolveTrucks(attached) },
		p.layZones,
		p.layRamps,
		p.layProfile,
		p.readSlopeStore,
		func() (err error) { p.content, err = p.hashContent(); return err },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// locate returns where a path in the study leads.
func (p *setup) locate(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if p.Origin().BuiltIn != nil {
		return filepath.Join(p.scratch, path)
	}
	path = filepath.Join(p.Origin().Dir, path)
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// unpacked reports whether a file is among those that a result folder gets a copy of.
func (p *setup) unpacked(path string) bool {
	return p.scratch != "" && strings.HasPrefix(path, p.scratch+string(filepath.Separator))
}

func (p *setup) loadScenario(ctx context.Context, typed []string) (err error) {
	config := cmp.Or(p.config, p.locate(p.Scenario))

	// The file's options start from its folder, and typed ones from the working folder.
	var scenario *sumo.Scenario
	if len(p.SUMOOptions) > 0 || len(typed) == 0 {
		if scenario, err = p.load(ctx, config, p.SUMOOptions, p.Origin().Dir); err != nil {
			return err
		}
		p.SUMOOptions = scenario.Options
	}
	if len(typed) > 0 {
		if scenario, err = p.load(ctx, config, slices.Concat(p.SUMOOptions, typed), "."); err != nil {
			return err
		}
	}
	p.shared.Scenario, p.SUMOOptions = scenario, scenario.Options
	if !p.unpacked(config) {
		p.Scenario = scenario.Config
	}
	p.shared.Network, err = p.network(scenario.NetFile)
	return err
}

// checkOptions refuses those that would be overruled without a word.
func (p *setup) checkOptions() error {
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

func (p *setup) resolveTimes(attached bool) error {
	scenario := p.shared.Scenario
	if attached {
		p.shared.Run.End = p.End
		return require(p.DemandScale == 1, "demand_scale: an attached SUMO is already running; give --scale to whoever starts it")
	}
	p.End, p.StepLength = cmp.Or(p.End, max(scenario.End, 0)), cmp.Or(p.StepLength, scenario.StepLength)
	p.shared.Run = sumo.Run{End: p.End, StepLength: p.StepLength, Scale: p.DemandScale, Reserved: []string{record.VehiclesFile, record.WaitingFile, record.ZonesFile, slopesFile, factsFile}}
	controlled := slices.ContainsFunc(p.Strategies, func(name string) bool { return p.Strategy(name).Base != spec.StrategySUMO })
	return cmp.Or(
		require(p.End == 0 || p.End > scenario.Begin,
			"end: the scenario begins at %g s, so it cannot end at %g s; the end is a time on SUMO's clock, not a duration", scenario.Begin, p.End),
		require(p.End == 0 || p.End > scenario.Begin+p.Warmup,
			"the warm-up of %g s leaves nothing to measure before the end at %g s; give a later --end, or --set warmup=0", p.Warmup, p.End),
		require(!controlled || p.StepLength <= cosim.MaxStep,
			"trucks cannot be driven at steps of %g s; give --step-length %g or less", p.StepLength, cosim.MaxStep),
	)
}

func (p *setup) resolveTrucks(attached bool) (err error) {
	if p.types, err = p.shared.Scenario.VehicleTypes(); err != nil {
		return err
	}
	p.shared.IDM = cosim.IDMTypes(p.types)
	if physics := p.Truck.Physics(); len(p.Trucks.Types) == 0 {
		p.shared.ByClass = &physics
	}
	if attached { // another client may define types that no file has
		for _, name := range slices.Concat(p.Trucks.Types, slices.Sorted(maps.Keys(p.Trucks.ByType))) {
			if len(spec.TypesNamed(p.types, name)) == 0 {
				p.types = append(p.types, sumo.VehicleType{ID: name, Class: "truck"})
			}
		}
	}
	if p.shared.Trucks, err = p.SelectTrucks(p.types); attached && errors.Is(err, spec.ErrNoTruckClass) {
		return nil
	}
	return err
}

func (p *setup) layZones() error {
	for _, z := range p.Zones {
		zone, err := cosim.NewZone(p.shared.Network, z.Edges, z.Start, z.End)
		if err != nil {
			return fmt.Errorf("zone %q: %w", z.Name, err)
		}
		p.shared.Zones = append(p.shared.Zones, zone)
	}
	return nil
}

func (p *setup) layRamps() (err error) {
	impact := &p.shared.Impact
	impact.HardBraking, impact.TimeToCollision, impact.MeetingRange = p.Impact.HardBraking, p.Impact.TimeToCollision, p.Impact.MeetingRange
	if len(p.Impact.OnRamps) == 0 {
		impact.Ramps = cosim.FindRamps(p.shared.Network)
	} else if impact.Ramps, err = cosim.NamedRamps(p.shared.Network, p.Impact.OnRamps); err != nil {
		return fmt.Errorf("impact.on_ramps: %w", err)
	}
	p.findings.OnRamps = impact.Ramps.IDs
	return nil
}

func require(ok bool, message string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(message, args...)
}

func (p *setup) readEngines() error {
	files, err := p.ReadEngines(p.locate)
	p.files = append(p.files, files...)
	return err
}
