package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// roadCommand holds the flags in the units that users type.
type roadCommand struct {
	speed, minSpeed, maxSpeed float64
	smoothing                 float64
	truck                     string
	masses                    []float64
	policy                    string
	gap, length               float64
	controller                string
	nominalMass               float64
	gears, glide              bool
	swing, shiftTime          float64
	engine                    string
	figure                    string
	json                      bool
}

func newRoadCommand() *cobra.Command {
	var c roadCommand
	cmd := &cobra.Command{
		Use:   "road FILE",
		Short: "Find the cheapest way over the hills of a road, for a truck or a platoon",
		Long: "Find the cheapest way over the hills of a road, and set it beside cruise control.\n\n" +
			"FILE is a CSV of distance with altitude or grade, a GPX track, a VECTO .vdri or a FASTSim cycle.\n" +
			"The plan starts and ends at --speed, and averages it.",
		Example: `  slipstream plan road hills.csv --speed 80 --min 68 --max 90 --figure plan.png
  slipstream plan road LongHaul.vdri --masses 40,35 --controller mpc`,
		Args: cobra.ExactArgs(1),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Float64Var(&c.speed, "speed", 80, "mean speed, km/h")
	flags.Float64Var(&c.minSpeed, "min", 0, "least speed, km/h, where the hills allow (default 85 % of --speed)")
	flags.Float64Var(&c.maxSpeed, "max", 0, "greatest speed, km/h (default 10 above --speed)")
	flags.StringVar(&c.truck, "truck", vehicle.DefaultPreset, "truck preset")
	flags.Float64SliceVar(&c.masses, "masses", nil,
		"`TONNES` of each truck of a platoon, from the front, with commas (default: one truck, as in the preset)")
	flags.Lookup("masses").DefValue = ""
	flags.StringVar(&c.policy, "gap-policy", string(platoon.PolicyTime),
		"how the gap changes with speed: time, headway or space")
	flags.Float64Var(&c.gap, "gap", 0, "bumper gap at --speed, m (default 2 m and 1 s)")
	flags.Float64Var(&c.length, "length", 16.5, "of a truck, m")
	flags.StringVar(&c.controller, "controller", "",
		"drive in closed loop with a platoon.controller, such as cacc, mpc or dob (default: exactly as planned)")
	flags.Float64Var(&c.nominalMass, "nominal-mass", 0,
		"with --controller, the tonnes that plan and controller take each truck for (default: the true ones)")
	flags.BoolVar(&c.gears, "gears", false, "give the trucks gears, and plan those too")
	flags.BoolVar(&c.glide, "glide", false, "as --gears, and allow gliding in neutral")
	flags.Float64Var(&c.swing, "swing", 0,
		"with --glide, the km/h that the speed may swing over (default: from --min to --max)")
	flags.Float64Var(&c.shiftTime, "shift-time", 1, "with gears, the seconds that a shift takes")
	flags.StringVar(&c.engine, "engine", "",
		"with gears: generic, willans, extended-willans, mean-value, or a fuel map's file (default: the preset's)")
	flags.Float64Var(&c.smoothing, "smoothing", road.DefaultSmoothing,
		"m over which altitudes are smoothed; grades never are")
	flags.StringVar(&c.figure, "figure", "", "draw road, speed and power into a .png or .svg `FILE`")
	flags.BoolVar(&c.json, "json", false, "print every point of the plan as JSON")
	return cmd
}

func (c *roadCommand) run(cmd *cobra.Command, args []string) error {
	if !cmd.Flags().Changed("min") {
		c.minSpeed = 0.85 * c.speed
	}
	if !cmd.Flags().Changed("max") {
		c.maxSpeed = c.speed + 10
	}
	if !cmd.Flags().Changed("gap") {
		defaults := platoon.DefaultSettings()
		c.gap = defaults.MinGap + defaults.Following.TimeGap*c.speed*units.KMH
	}
	comparison, err := c.compare(cmd, args[0])
	if err != nil {
		return badInput{err}
	}
	if c.json {
		if err := report.PrintComparisonJSON(cmd.OutOrStdout(), comparison); err != nil {
			return err
		}
		for _, warning := range report.ComparisonWarnings(comparison) {
			newLog().Warn(warning)
		}
	} else {
		report.PrintComparison(cmd.OutOrStdout(), comparison)
	}
	if c.figure == "" {
		return nil
	}
	return report.WriteComparisonFigure(c.figure, comparison)
}

// validate negates its conditions, so that NaN fails them too.
func (c *roadCommand) validate() error {
	const maxKMH, maxTonnes, maxTrucks = 200, 500, 50
	badMass := func(tonnes float64) bool { return !(tonnes > 0 && tonnes <= maxTonnes) }
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	switch {
	case !(c.speed >= 1 && c.speed <= maxKMH):
		return fmt.Errorf("--speed must be from 1 to %d km/h, not %g", maxKMH, c.speed)
	case !(c.minSpeed >= 0):
		return fmt.Errorf("--min must be zero or more km/h, not %g", c.minSpeed)
	case !(c.maxSpeed <= 2*maxKMH):
		return fmt.Errorf("--max must be at most %d km/h, not %g", 2*maxKMH, c.maxSpeed)
	case c.speed < c.minSpeed || c.speed > c.maxSpeed:
		return fmt.Errorf("--speed, %g km/h, must lie between --min, %g, and --max, %g",
			c.speed, c.minSpeed, c.maxSpeed)
	case slices.ContainsFunc(c.masses, badMass) || len(c.masses) > maxTrucks:
		return fmt.Errorf("--masses takes tonnes for up to %d trucks, such as 40,35, not %g", maxTrucks, c.masses)
	case !(c.nominalMass >= 0 && c.nominalMass <= maxTonnes):
		return fmt.Errorf("--nominal-mass takes tonnes, such as 40, not %g", c.nominalMass)
	case c.nominalMass != 0 && c.controller == "":
		return errors.New("--nominal-mass is what a controller believes; give --controller too")
	case c.swing != 0 && !(positive(c.swing) && c.glide):
		return fmt.Errorf("--swing takes --glide, and km/h above zero, not %g", c.swing)
	case !positive(c.gap) || !positive(c.length) || c.gap+c.length > 1000:
		return fmt.Errorf("--gap and --length must be above zero metres and below 1000 together, not %g and %g",
			c.gap, c.length)
	case !(c.smoothing >= 0 && c.smoothing <= 10*units.KM):
		return fmt.Errorf("--smoothing must be from 0 to 10000 m, not %g", c.smoothing)
	case c.figure != "" && !pathname.HasExtension(c.figure, report.FigureFormats...):
		return fmt.Errorf("--figure must end in %s, not %q", strings.Join(report.FigureFormats, " or "), c.figure)
	}
	return nil
}

func (c *roadCommand) compare(cmd *cobra.Command, path string) (*track.Comparison, error) {
	spacing := track.Spacing{Policy: platoon.GapPolicy(c.policy), Gap: c.gap, Speed: c.speed * units.KMH}
	if err := c.validate(); err != nil {
		return nil, err
	}
	preset, err := vehicle.Preset(c.truck)
	if err != nil {
		return nil, err
	}
	loop := &track.Loop{Settings: spacing.Settings(c.controller, c.length), Step: 0.1}
	loop.Settings.Nominal.Mass = c.nominalMass * units.Tonne
	if err := loop.Settings.Validate(); err != nil {
		return nil, err
	}
	gears, err := c.fitGears(cmd, &preset)
	if err != nil {
		return nil, err
	}
	loop.Settings.Lookahead.Glide = c.glide
	loop.Settings.Lookahead.Swing = c.swing * units.KMH
	trucks := slices.Repeat([]vehicle.Truck{preset}, max(len(c.masses), 1))
	for i, tonnes := range c.masses {
		trucks[i].Mass = tonnes * units.Tonne
	}
	if c.controller == "" {
		loop = nil // the trucks drive exactly as planned
	}
	slopes, err := road.ReadProfile(path, c.smoothing)
	if err != nil {
		return nil, err
	}
	course := track.Course{Slopes: slopes, Min: c.minSpeed * units.KMH, Speed: spacing.Speed, Max: c.maxSpeed * units.KMH}
	return course.Compare(cmd.Context(), c.length, trucks, spacing, loop, gears)
}

// fitGears returns nil if the trucks are to have none.
func (c *roadCommand) fitGears(cmd *cobra.Command, truck *vehicle.Truck) (*track.Gears, error) {
	if !c.gears && !c.glide && !truck.HasGears() {
		controller, _ := platoon.LookupController(c.controller) // there may be none
		if c.engine != "" || cmd.Flags().Changed("shift-time") || controller.NeedsGears {
			return nil, fmt.Errorf("--engine, --shift-time and --controller %s are for trucks with gears; give --gears too",
				strings.Join(controllersForGears(), " or "))
		}
		return nil, nil
	}
	truck.Powertrain = cmp.Or(truck.Powertrain, vehicle.GenericPowertrain())
	truck.Powertrain.ShiftTime = c.shiftTime
	if c.engine != "" {
		model, err := spec.FindEngine(c.engine, filepath.Clean)
		if err != nil {
			return nil, fmt.Errorf("--engine: %w", err)
		}
		truck.Powertrain.Engine = model
	}
	truck.Power = engine.PeakPower(truck.Powertrain.Engine)
	return &track.Gears{Glide: c.glide, Swing: c.swing * units.KMH}, nil
}

func controllersForGears() (names []string) {
	for _, controller := range platoon.Controllers() {
		if controller.NeedsGears {
			names = append(names, controller.Name)
		}
	}
	return names
}
