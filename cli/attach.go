package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/study"
	"github.com/slipstream-sim/slipstream/traci"
)

// attachment is the part of `run` that joins someone else's SUMO.
type attachment struct {
	address string
	order   int
	conn    *traci.Conn
}

func (a *attachment) validate(cmd *cobra.Command, forSUMO []string) error {
	flags := cmd.Flags()
	if a.address == "" {
		if flags.Changed("order") || flags.Changed("attach") {
			return errors.New("give --attach HOST:PORT and --order N together")
		}
		return nil
	}
	if _, _, err := net.SplitHostPort(a.address); err != nil {
		return fmt.Errorf("--attach takes HOST:PORT, such as localhost:8813, not %q", a.address)
	}
	if flags.Changed("gui") || flags.Changed("step-length") || len(forSUMO) > 0 {
		return errors.New("an attached SUMO is already running; give --gui, --step-length and SUMO's options to whoever starts it")
	}
	return nil
}

func (a *attachment) connect(ctx context.Context) (err error) {
	if a.conn == nil {
		newLog().Info().Str("address", a.address).Int("order", a.order).Msg("waiting for SUMO and its other clients")
		a.conn, err = study.Attach(ctx, a.address, a.order)
	}
	return err
}

// close leaves SUMO to its other clients.
func (a *attachment) close(ctx context.Context) {
	if a.conn != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer cancel()
		_ = a.conn.Close(ctx) // the results are complete whether or not SUMO answers
		a.conn = nil
	}
}
