package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/study"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			fmt.Fprintf(cmd.OutOrStdout(), "slipstream %s, %s, %s/%s\n", study.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}
