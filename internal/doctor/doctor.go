// Package doctor checks whether studies can run on this machine, and says how
// to fix what prevents that.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// DefaultTimeout is ample for a first start from a slow disk. A sound SUMO needs under a second.
const DefaultTimeout = 20 * time.Second

// Status is how a check came out.
type Status string

// Only Failed keeps a study from running.
const (
	OK      Status = "ok"
	Warning Status = "warning"
	Failed  Status = "failed"
)

// Check is the outcome of one check.
type Check struct {
	Name    string
	Status  Status
	Finding string
	Remedy  string // empty if the status is OK
}

// Doctor says what to examine.
type Doctor struct {
	SUMO    string        // the program or its folder; empty looks for it as a study does
	Timeout time.Duration // for each check that starts SUMO
	OS      string        // the GOOS that remedies are for
}

// Examine reports each check as soon as it is made, and returns whether a study
// can run. It leaves out the checks that a failed one makes pointless.
func (d Doctor) Examine(ctx context.Context, report func(Check)) (healthy bool) {
	healthy = true
	passes := func(c Check) bool {
		if ctx.Err() != nil { // an interruption is no fault of SUMO's
			healthy = false
			return false
		}
		report(c)
		healthy = healthy && c.Status != Failed
		return c.Status != Failed
	}

	in, found := d.find()
	usable := passes(found)
	if usable {
		version, started := d.start(ctx, in)
		usable = passes(started) && passes(d.checkVersion(version))
		passes(d.checkHome(in))
		passes(d.checkSchemas(in))
		passes(d.checkGUI(in))
	}
	hasScratch := passes(checkFolder("temporary folder", os.TempDir(), d.system().moveTemp))
	passes(checkFolder("working folder", ".",
		"Change to a folder of your own, or give slipstream run an --out folder elsewhere."))
	if usable && hasScratch {
		passes(d.checkTrial(ctx, in))
	}
	return healthy
}

var errTimeout = errors.New("no answer")

// withTimeout runs work with a timeout. It returns soon after the timeout even if work ignores its context.
func withTimeout[T any](ctx context.Context, timeout time.Duration, work func(context.Context) (T, error)) (T, error) {
	// A killed wrapper script can leave a child that holds its output open.
	const grace = 2 * time.Second
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work(ctx)
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		if o.err == nil || ctx.Err() == nil {
			return o.value, o.err
		}
	case <-time.After(timeout + grace):
	}
	var none T
	return none, fmt.Errorf("%w within %v", errTimeout, timeout)
}
