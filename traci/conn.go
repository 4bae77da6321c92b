package traci

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"

	"github.com/slipstream-sim/slipstream/internal/socket"
)

// Conn is a connection to SUMO. It and its subscriptions are for one goroutine
// at a time; to interrupt a call, cancel its context.
type Conn struct {
	nc        net.Conn
	in        *bufio.Reader
	interrupt func() // closes nc; made once, since every call needs it
	version   Version

	order batch // SUMO does not answer what shares a message with the first SetOrder
	queue batch
	reply decoder

	subs  map[subscriptionKey]*Subscription
	steps uint64 // replies to step commands so far

	shared   bool    // SUMO may have other clients
	refusals []error // not yet reported
	err      error   // why the connection is no longer usable
}

// Version describes the server.
type Version struct {
	API  int    // of the protocol, such as 20
	Name string // such as "SUMO 1.15.0"
}

var errClosed = fmt.Errorf("traci: %w", net.ErrClosed)

// Dial connects to a SUMO that listens at a TCP address such as
// "127.0.0.1:8813", as [NewConn] does. It tries once.
func Dial(ctx context.Context, address string) (*Conn, error) {
	nc, err := socket.Dial(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("traci: %w", err)
	}
	return NewConn(ctx, nc)
}

// NewConn takes over nc, closing it on failure, and asks the server for its
// version. One that is too old gives a [*VersionError]; no version is too new.
//
// SUMO answers only when it has loaded its scenario and all its clients have
// connected. The context bounds this call, and not the connection's life.
func NewConn(ctx context.Context, nc net.Conn) (*Conn, error) {
	c := newConn(nc)
	c.queue.addBare(request{kind: kindVersion, command: cmdVersion})
	err := c.Flush(ctx)
	if err == nil && c.version.API < oldestAPI {
		err = &VersionError{c.version}
	}
	if err != nil {
		c.interrupt()
		return nil, err
	}
	return c, nil
}

func newConn(nc net.Conn) *Conn {
	return &Conn{
		nc:        nc,
		in:        bufio.NewReaderSize(nc, 64<<10),
		interrupt: func() { _ = nc.Close() },
		subs:      make(map[subscriptionKey]*Subscription),
	}
}

// Version returns what the server said of itself.
func (c *Conn) Version() Version { return c.version }

// Flush sends the queued commands, if any, in one message and reads the reply.
func (c *Conn) Flush(ctx context.Context) error {
	return c.report(c.send(ctx))
}

// Step sends the queued commands and one simulation step in one message, and
// then fills the destinations of all subscriptions. The commands act before
// the step.
//
// Only [Conn.SetOrder] costs a further message.
func (c *Conn) Step(ctx context.Context) error {
	var err error
	if c.shared { // SUMO would send these commands' replies to the next client in turn.
		err = c.send(ctx)
	}
	if err == nil {
		c.queue.addStep()
		err = c.send(ctx)
	}
	return c.report(err)
}

// Close sends the queued commands and the close command, and closes the socket.
// SUMO then finishes its outputs and exits, unless it has other clients.
// On a closed or broken connection, Close does nothing and returns nil.
func (c *Conn) Close(ctx context.Context) error {
	if c.err != nil {
		return nil //nolint:nilerr // the call that failed has reported it
	}
	c.queue.addBare(request{command: cmdClose})
	err := c.send(ctx)
	if err == nil {
		c.shut(errClosed)
	}
	return c.report(err)
}

// report ends a call, with the error that broke the connection if there is
// one, or else with the refusals gathered.
func (c *Conn) report(err error) error {
	if err == nil {
		err = errors.Join(c.refusals...)
	}
	c.refusals = nil
	return err
}

// shut closes the socket, and makes later calls fail with err.
func (c *Conn) shut(err error) {
	c.err = err
	c.interrupt()
	for _, s := range c.subs {
		s.end()
	}
}
