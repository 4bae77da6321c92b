package sumo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"time"
)

// command prepares a SUMO that works in dir and is killed when ctx is done.
func (in Installation) command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, in.Binary, args...)
	cmd.Dir = dir
	cmd.WaitDelay = 5 * time.Second // a killed wrapper script may leave a child that holds its output open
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
	life, kill := context.WithCancelCause(ctx)
	defer kill(nil)
	defer limitWait(in.timeout(), func() { kill(timeoutError{in.timeout(), "to " + args[0]}) })()
	var stdout, stderr bytes.Buffer
	cmd := in.command(life, dir, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	c, err := startChild(cmd)
	if err != nil {
		return nil, err
	}
	err = c.wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	exit, failed := errors.AsType[*exec.ExitError](err)
	if !failed {
		return stdout.Bytes(), err
	}
	failure := &ExitError{Status: exit.ExitCode(), state: exit.String(), cause: context.Cause(life)}
	failure.Messages = errorMessages(bytes.NewReader(stderr.Bytes()))
	if failure.Messages == nil {
		failure.Messages = firstLines(stderr.String()) // the loader's, a wrapper's, or SUMO's in another language
	}
	return nil, failure
}
