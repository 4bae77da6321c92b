package experiment

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"time"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// startupTime is how long a SUMO that is starting gets to open its port.
	startupTime = 10 * time.Second
	// closingTime is how long SUMO gets to confirm that we leave.
	closingTime = 5 * time.Second
)

// Attached makes a study's single run in a SUMO that someone else has started, as one of its clients.
// It must be closed.
type Attached struct {
	Address string // HOST:PORT
	Order   int    // among SUMO's clients
	Log     *slog.Logger

	conn *traci.Conn
}

// Scenario returns the path of the configuration that SUMO was started with. Call [Attached.Connect] first.
func (a *Attached) Scenario(ctx context.Context) (string, error) {
	var config string
	a.conn.Get("configuration-file", traci.SimOption.Into(&config))
	if err := a.conn.Flush(ctx); err != nil {
		return "", explainHangUp(err)
	}
	if _, err := os.Stat(config); err != nil {
		return "", fmt.Errorf("the network is read from a .sumocfg, and SUMO's (%q) cannot be found from here; "+
			"name one before --attach", config)
	}
	return config, nil
}

// Connect does nothing if it is connected already. SUMO answers only when all its clients have connected.
func (a *Attached) Connect(ctx context.Context) (err error) {
	if a.conn == nil {
		a.Log.Info("waiting for SUMO and its other clients", "address", a.Address, "order", a.Order)
		a.conn, err = Dial(ctx, a.Address, a.Order)
	}
	return err
}

// Close leaves SUMO to its other clients. It may be called more than once.
func (a *Attached) Close(ctx context.Context) {
	if a.conn == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), closingTime)
	defer cancel()
	_ = a.conn.Close(ctx) // the results are complete whether or not SUMO answers
	a.conn = nil
}

func (*Attached) isLive() bool { return true }

func (a *Attached) start(ctx context.Context, w workload) error {
	if err := a.Connect(ctx); err != nil {
		return err
	}
	if err := a.audit(ctx, w.points[0]); err != nil {
		return err
	}
	return refuseActiveJobs(ctx, w.folder.Dir)
}

func (a *Attached) run(ctx context.Context, w workload, tasks []resultdir.Task) error {
	defer a.Close(ctx) // the other clients need not wait for the analysis
	stop := context.AfterFunc(ctx, func() {
		a.Log.Info("leaving at the end of this step; interrupt again to end at once, which makes SUMO quit")
	})
	defer stop()
	return runInProcess(ctx, w, tasks, 1, simulator{attached: a.conn})
}

// Dial connects to a SUMO that runs or is starting, as the client of a given order.
func Dial(ctx context.Context, address string, order int) (*traci.Conn, error) {
	deadline := time.Now().Add(startupTime)
	conn, err := traci.Dial(ctx, address)
	for isNotListening(err) && ctx.Err() == nil && time.Now().Before(deadline) {
		time.Sleep(100 * time.Millisecond)
		conn, err = traci.Dial(ctx, address)
	}
	if err != nil {
		return nil, fmt.Errorf("no SUMO answers at %s; start it with --remote-port and --num-clients: %w", address, err)
	}
	conn.SetOrder(order)
	if err := conn.Flush(ctx); err != nil {
		err = fmt.Errorf("--order %d: give each client a number of its own: %w", order, err)
		return nil, errors.Join(err, conn.Close(ctx))
	}
	return conn, nil
}

func isNotListening(err error) bool {
	failure, ok := errors.AsType[*net.OpError](err)
	return ok && failure.Op == "dial"
}

// explainHangUp adds the usual causes to the error of a connection that SUMO has dropped.
func explainHangUp(err error) error {
	_, broken := errors.AsType[*net.OpError](err)
	if broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("SUMO has quit, as it does when another client dies or two have the same --order; "+
			"see its own messages: %w", err)
	}
	return err
}
