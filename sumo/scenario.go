package sumo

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
)

// Scenario is a SUMO configuration together with extra command-line options.
// Its fields report what [Installation.Load] found: changing them changes no
// run. It is safe for concurrent use.
type Scenario struct {
	Config  string   // absolute path
	NetFile string   // absolute path
	Options []string // the extra options, with input paths made absolute and their commas written as %2C

	Begin      float64 // s
	End        float64 // s; negative if there is none
	StepLength float64 // s

	options map[string]option // the configuration's and the extra ones, by main name
	survey  survey
}

// Load reads a .sumocfg and the options that would follow it on SUMO's command
// line, whose relative input paths start from optionsDir. It reads through the
// network, route and additional files once, to find the outputs that they name.
// Options that SUMO refuses give an [*ExitError], and a SUMO that is too old or
// out of order gives [ErrUnusable].
func (in Installation) Load(
	ctx context.Context, config string, options []string, optionsDir string,
) (*Scenario, error) {
	s := &Scenario{Config: absolute(".", config), End: -1, StepLength: 1, options: map[string]option{}}
	known, err := in.queryOptions(ctx)
	if err != nil {
		return nil, err
	}
	configured, err := known.readConfig(s.Config)
	if err != nil {
		return nil, fmt.Errorf("read the SUMO configuration: %w", err)
	}
	var extra []option
	if extra, s.Options, err = known.parseArgs(options, optionsDir); err != nil {
		return nil, err
	}
	for _, o := range slices.Concat(configured, extra) {
		if err := s.set(o); err != nil {
			return nil, err
		}
	}
	// SUMO checks names and types on its way to saving, and loads nothing.
	check := append([]string{"--save-configuration", "stdout", "-c", filepath.Base(s.Config)}, s.Options...)
	if _, err := in.query(ctx, filepath.Dir(s.Config), check...); err != nil {
		if exit, ok := errors.AsType[*ExitError](err); !ok || exit.Status < 0 || exit.cause != nil {
			err = unusable(err)
		}
		return nil, fmt.Errorf("load %s: %w", config, err)
	}
	if err := cmp.Or(s.summarise(), s.checkFormats(known)); err != nil {
		return nil, fmt.Errorf("load %s: %w", config, err)
	}
	if err := s.survey.scanOptions(ctx, s); err != nil {
		return nil, fmt.Errorf("load %s: %w", config, err)
	}
	return s, nil
}

// queryOptions asks SUMO for its version and its options at once, as each answer takes a start of the program.
func (in Installation) queryOptions(ctx context.Context) (optionTable, error) {
	age := make(chan error, 1)
	go func() { age <- in.checkAge(ctx) }()
	known, err := in.optionTable(ctx)
	if err != nil {
		err = unusable(err)
	}
	return known, cmp.Or(<-age, err)
}

// set records an option, over any earlier value.
func (s *Scenario) set(o option) error {
	switch o.name {
	case "configuration-file", "save-configuration", "save-template", "save-schema", "help", "version":
		if o.kind == boolOption && !isTrue(o.value) {
			return nil
		}
		return fmt.Errorf("the SUMO option --%s would keep %s from running: leave it out", o.name, filepath.Base(s.Config))
	}
	if earlier, ok := s.options[o.name]; ok && o.adds {
		o.value = earlier.value + "," + o.value
		o.paths = slices.Concat(earlier.paths, o.paths)
	}
	s.options[o.name] = o
	return nil
}

// summarise fills in the exported fields, and the defaults that SUMO would look
// for beside the configuration.
func (s *Scenario) summarise() error {
	networks := s.options["net-file"].paths
	if len(networks) == 0 {
		return errors.New("it names no network: give a .sumocfg that sets net-file")
	}
	s.NetFile = networks[0]
	times := map[string]*float64{"begin": &s.Begin, "end": &s.End, "step-length": &s.StepLength}
	for _, name := range slices.Sorted(maps.Keys(times)) {
		if o, ok := s.options[name]; ok {
			var err error
			if *times[name], err = parseTime(o.value); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	if s.StepLength < 0.001 {
		return fmt.Errorf("step-length is %g s: SUMO needs at least 0.001", s.StepLength)
	}
	phem := filepath.Join(filepath.Dir(s.Config), "PHEMlight")
	if _, err := os.Stat(phem); err == nil && s.options["phemlight-path"].name == "" {
		return s.set(option{name: "phemlight-path", kind: inputOption, paths: []string{phem}})
	}
	return nil
}

func (s *Scenario) enabled(name string) bool { return isTrue(s.options[name].value) }

// assignsEmissions reports whether the scenario itself chooses, by name or by
// lot, which vehicles carry the emissions device.
func (s *Scenario) assignsEmissions() bool {
	probability := s.options["device.emissions.probability"].value
	return probability != "" && !strings.HasPrefix(probability, "-") ||
		s.options["device.emissions.explicit"].value != "" ||
		s.survey.drawsEmissions
}
