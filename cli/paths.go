package cli

import (
	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/pathname"
)

// pathFlags are those that name a file or a folder, in any command.
var pathFlags = []string{"out", "sumo", "figure", "engine"}

// expandPaths replaces ~ and ${NAME} in a command's paths. A shell does not in --out=~/results, or on Windows.
// What follows -- is left to SUMO's own rules.
func expandPaths(cmd *cobra.Command, args []string) {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args = args[:dash]
	}
	for i := range args {
		args[i] = pathname.Expand(args[i])
	}
	for _, name := range pathFlags {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed {
			_ = flag.Value.Set(pathname.Expand(flag.Value.String())) // A flag of text takes any.
		}
	}
}
