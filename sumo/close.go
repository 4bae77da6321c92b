package sumo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/slipstream-sim/slipstream/traci"
)

// brokenGrace is how long SUMO may take to end and log its error after the connection broke.
const brokenGrace = 10 * time.Second

// Close asks SUMO to complete its outputs and end, and waits until it has. It
// kills SUMO after the timeout or when ctx is done. If SUMO failed or hung, now
// or earlier, the error is an [*ExitError], so call Close to learn why a
// connection broke. Further calls return the same result.
func (p *Process) Close(ctx context.Context) error {
	p.closing.Do(func() {
		p.closeErr = p.stop(ctx)
		if p.closeErr == nil {
			p.closeErr = cmp.Or(p.layout.checkComplete(), p.appendErrorLog())
		}
		if p.closeErr == nil {
			volumetric := p.scenario.enabled("emissions.volumetric-fuel")
			p.trips, p.waiting, p.tripsErr = readTrips(p.layout.outputPath(p.layout.trips), volumetric)
			p.tripsErr = cmp.Or(p.tripsErr, p.layout.countLaneChanges(p.trips))
			p.closeErr = restoreOutputs(p.scenario, p.layout)
		}
		if err := p.layout.clean(); p.closeErr == nil {
			p.closeErr = err
		}
	})
	return p.closeErr
}

func (p *Process) stop(ctx context.Context) error {
	p.watchdog.stop()
	defer limitWait(p.timeout, func() {
		p.kill(timeoutError{p.timeout, "after it was told to end"})
		p.socket.Close()
	})()
	defer context.AfterFunc(ctx, func() { p.kill(context.Cause(ctx)) })()
	// An error of the close command is dropped, because SUMO's exit status and log say more.
	_ = p.conn.Close(ctx)
	broken := p.conn.Flush(ctx) // sends nothing now, but says how the connection ended
	p.socket.Close()
	if ctx.Err() != nil {
		p.kill(context.Cause(ctx)) // at once, or SUMO might be blamed for our hanging up
	}
	if errors.Is(broken, net.ErrClosed) || errors.Is(broken, context.Canceled) ||
		errors.Is(broken, context.DeadlineExceeded) {
		return p.reap(nil)
	}
	if bad, ok := errors.AsType[*traci.ProtocolError](broken); ok {
		broken = bad
	}
	defer limitWait(min(brokenGrace, p.timeout/2), func() { p.kill(broken) })()
	return p.reap(broken)
}

// reap waits for SUMO to end and says why it failed, if it did. It is told what
// broke the connection, if anything did.
func (p *Process) reap(broken error) error {
	defer p.kill(nil)
	err := p.child.wait()
	exit, exited := errors.AsType[*exec.ExitError](err)
	if !exited {
		return err
	}
	failure := &ExitError{Status: exit.ExitCode(), Log: p.layout.logPath(), state: exit.String()}
	if log, err := os.Open(failure.Log); err == nil {
		defer log.Close()
		for _, message := range errorMessages(log) {
			failure.Messages = append(failure.Messages, p.layout.restoreNames(message))
		}
	}
	reason := context.Cause(p.life)
	switch _, hung := errors.AsType[timeoutError](reason); {
	case failure.hasOwnError(): // SUMO's own error is reported, as it may have caused the cancellation.
	case hung, reason != nil && errors.Is(reason, broken):
		failure.cause, failure.Messages = reason, nil
	case reason != nil:
		return fmt.Errorf("SUMO was killed: %w", reason)
	case broken != nil && failure.Messages != nil: // SUMO says only that we hung up.
		failure.cause, failure.Messages = broken, nil
	}
	return failure
}

// Trips returns a record of each vehicle that entered the network, in the order
// of their ends. It is valid after a Close that succeeded.
func (p *Process) Trips() ([]Trip, error) { return slices.Clone(p.trips), p.tripsErr }

// Waiting returns the vehicles that were due and still had no room to enter at the
// end. Only ID, Type and DepartDelay are set. It is valid when [Process.Trips] is.
func (p *Process) Waiting() []Trip { return slices.Clone(p.waiting) }
