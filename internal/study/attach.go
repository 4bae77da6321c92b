package study

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/slipstream-sim/slipstream/traci"
)

// startupTime is how long a SUMO that is starting gets to open its port.
const startupTime = 10 * time.Second

// Attach connects to someone else's SUMO, as the client of a given order. SUMO
// answers only when all its clients have connected.
func Attach(ctx context.Context, address string, order int) (*traci.Conn, error) {
	for giveUp := time.Now().Add(startupTime); ; {
		conn, err := traci.Dial(ctx, address)
		if err == nil {
			conn.SetOrder(order)
			if err := conn.Flush(ctx); err != nil {
				return nil, errors.Join(fmt.Errorf("--order %d: give each client a number of its own: %w", order, err), conn.Close(ctx))
			}
			return conn, nil
		}
		if failure, ok := errors.AsType[*net.OpError](err); !ok || failure.Op != "dial" || ctx.Err() != nil || time.Now().After(giveUp) {
			return nil, fmt.Errorf("no SUMO answers at %s; start it with --remote-port and --num-clients: %w", address, err)
		}
		time.Sleep(100 * time.Millisecond)
	}
}

// AttachedScenario returns the configuration that an attached SUMO was started with.
func AttachedScenario(ctx context.Context, conn *traci.Conn) (string, error) {
	var config string
	conn.Get("configuration-file", traci.SimOption.Into(&config))
	if err := conn.Flush(ctx); err != nil {
		return "", explainHangUp(err)
	}
	if _, err := os.Stat(config); err != nil {
		return "", fmt.Errorf("the network is read from a .sumocfg, and SUMO's (%q) cannot be found from here; name one before --attach", config)
	}
	return config, nil
}

// explainHangUp names the usual causes when someone else's SUMO is suddenly gone.
func explainHangUp(err error) error {
	if _, broken := errors.AsType[*net.OpError](err); broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("SUMO has quit, as it does when another client dies or two have the same --order; see its own messages: %w", err)
	}
	return err
}

// RunIn makes the study's one run take place in an attached SUMO.
func (p *Prepared) RunIn(conn *traci.Conn) { p.attached, p.occasion = conn, rand.Text() }

// Watch makes the runs take place in sumo-gui, even those that are finished.
func (p *Prepared) Watch() {
	p.occasion = rand.Text()
	for _, point := range p.points {
		point.shared.Run.GUI = true
	}
}
