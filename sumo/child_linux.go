package sumo

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// tieToParent makes the child die with this process. Cancelling kills its whole
// process group, because "sumo" may be a script that wraps the real program.
func tieToParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	cmd.Cancel = func() error {
		err := syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		if errors.Is(err, syscall.ESRCH) {
			return os.ErrProcessDone
		}
		return err
	}
}
