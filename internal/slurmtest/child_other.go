//go:build !linux

package slurmtest

import "os/exec"

// tieToParent does nothing here, where Slurm's daemons do not run.
func tieToParent(*exec.Cmd) {}
