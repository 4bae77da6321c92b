package sumo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
)

// command prepares a SUMO that works in dir and is killed when ctx is done.
func (in Installation) command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, in.Binary, args...)
	cmd.Dir = dir
	if in.Home != "" {
		cmd.Env = append(cmd.Environ(), "SUMO_HOME="+in.Home)
	}
	tieToParent(cmd)
	return cmd
}

// A child is a command that is reaped as soon as it ends.
type child struct {
	exited chan struct{}
	err    error // valid once exited is closed
}

func startChild(cmd *exec.Cmd) (*child, error) {
	c := &child{exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// Linux kills the child when the thread that started it ends, so no
		// other goroutine may have that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		started <- err
		if err == nil {
			c.err = cmd.Wait()
			close(c.exited)
		}
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("start SUMO: %w", err)
	}
	return c, nil
}

func (c *child) wait() error {
	<-c.exited
	return c.err
}

// query returns the output of a SUMO that prints something and ends.
func (in Installation) query(ctx context.Context, dir string, args ...string) ([]byte, error) {
	var stdout, stderr bytes.Buffer
	cmd := in.command(ctx, dir, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	c, err := startChild(cmd)
	if err != nil {
		return nil, err
	}
	err = c.wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, &ExitError{Status: exit.ExitCode(), Messages: errorMessages(&stderr), state: exit.String()}
	}
	return stdout.Bytes(), err
}
