package slurmtest

import (
	"os/exec"
	"syscall"
)

// tieToParent ends a daemon even if the test times out, which skips its cleanups.
func tieToParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
