package cli

import (
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/scenarios"
)

// A test holds these lists to those that the commands name when they refuse a value.
var (
	presetNames     = []string{"glide-thesis", "johansson2017", "longhaul-40t", "na2019", "turri2017"}
	controllerNames = []string{"acc", "alac", "cacc", "dob", "eacc", "mpc", "path", "ploeg"}
	policyNames     = []string{"headway", "space", "time"}
	engineNames     = []string{"extended-willans", "generic", "mean-value", "willans"}
)

// attachCompletions tells the shell what a command and those below it take.
// What is not named here is a number or the like, for which files would be no help.
func attachCompletions(cmd *cobra.Command) {
	folders := cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	anyFile := cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	arguments := map[string]cobra.CompletionFunc{
		"run":       namesOrFiles(scenarios.Names(), slices.Concat([]string{".sumocfg"}, spec.FileExtensions, spec.ProfileExtensions)...),
		"init":      namesOrFiles(nil, ".sumocfg"),
		"road":      namesOrFiles(nil, spec.ProfileExtensions...),
		"report":    folders,
		"reproduce": oneOf(paperNames()),
	}
	flags := map[string]cobra.CompletionFunc{
		"strategies": completeStrategies,
		"set":        completePresetKey,
		"sweep":      completePresetKey,
		"truck":      oneOf(presetNames),
		"controller": oneOf(controllerNames),
		"gap-policy": oneOf(policyNames),
		"engine":     namesOrFiles(engineNames),
		"figure":     namesOrFiles(nil, report.FigureFormats...),
		"sumo":       anyFile,
		"out":        anyFile,
	}
	if cmd.Name() == "run" {
		flags["out"] = folders
	}

	cmd.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)
	if first := arguments[cmd.Name()]; first != nil {
		cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			switch {
			case cmd.Name() == "run" && slices.Contains(os.Args, "--"): // cobra adds a dash of its own, so it cannot tell
				return anyFile(cmd, args, typed)
			case len(args) > 0:
				return cobra.NoFileCompletions(cmd, args, typed)
			}
			return first(cmd, args, typed)
		}
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if complete := flags[flag.Name]; complete != nil {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, complete))
		}
	})
	for _, child := range cmd.Commands() {
		attachCompletions(child)
	}
}

func startingWith(typed string, names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, typed) })
}

func oneOf(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return startingWith(typed, names), cobra.ShellCompDirectiveNoFileComp
	}
}

// namesOrFiles offers built-in names, folders, and the files with some extensions, or else with any.
func namesOrFiles(names []string, extensions ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		offers := startingWith(typed, names)
		switch {
		case len(offers) == 0 && len(extensions) == 0:
			return nil, cobra.ShellCompDirectiveDefault
		case len(offers) == 0:
			for _, extension := range extensions {
				offers = append(offers, extension[1:]) // shells want them without the dot
			}
			return offers, cobra.ShellCompDirectiveFilterFileExt
		}
		// A shell lists either our names or its own files. What fits a name lies in the working folder.
		entries, _ := os.ReadDir(".") // one that cannot be read has nothing to offer
		for _, entry := range entries {
			switch name := entry.Name(); {
			case !strings.HasPrefix(name, typed) || name[0] == '.':
			case entry.IsDir():
				offers = append(offers, name+"/")
			case len(extensions) == 0 || pathname.HasExtension(name, extensions...):
				offers = append(offers, name)
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

// completeStrategies continues a list, with the built-in strategies and the study's own.
func completeStrategies(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	names := slices.Clone(spec.BuiltInStrategies)
	source := defaultStudy
	if len(args) > 0 {
		source = args[0]
	}
	if s, err := spec.Read(source, nil); err == nil {
		names = append(names, slices.Sorted(maps.Keys(s.Custom))...)
	}
	return continueList(typed, typed[:strings.LastIndex(typed, ",")+1], names)
}

func completePresetKey(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	if !strings.HasPrefix(typed, "truck=") {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return continueList(typed, typed[:strings.LastIndexAny(typed, "=,")+1], presetNames)
}

// continueList offers, after the items that are complete, each name that is not among them.
func continueList(typed, complete string, names []string) (offers []string, _ cobra.ShellCompDirective) {
	listed := strings.FieldsFunc(complete, func(r rune) bool { return r == ',' || r == '=' })
	for _, name := range names {
		if !slices.Contains(listed, name) {
			offers, listed = append(offers, complete+name), append(listed, name)
		}
	}
	return startingWith(typed, offers), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
