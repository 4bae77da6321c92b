package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  slipstream version",
		Args:    cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			fmt.Fprintln(cmd.OutOrStdout(), versionLine())
		},
	}
}

func versionLine() string {
	return fmt.Sprintf("slipstream %s, %s, %s/%s", resultdir.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
