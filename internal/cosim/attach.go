package cosim

import (
	"cmp"
	"context"
	"os"

	"github.com/slipstream-sim/slipstream/traci"
)

// Attach takes part in someone else's simulation, to its end, that of
// config.Run, or the context's. It then gives every truck back as it was, and leaves SUMO running.
// SUMO's own fuel is not known, since its trip records are not ours to read.
func Attach(ctx context.Context, conn *traci.Conn, config Config) (*Result, error) {
	if err := os.MkdirAll(config.Run.Dir, 0o777); err != nil {
		return nil, err
	}
	// Cancelling a call would break the connection, at which SUMO quits.
	lasting := context.WithoutCancel(ctx)
	r := &run{Config: config, conn: conn, attached: true}
	err := r.simulate(lasting, ctx.Done())
	for _, t := range r.trucks {
		if t.driver != nil {
			conn.Set(t.id, traci.VehicleSpeed.To(-1))
		}
		r.apply(t, t.own)
	}
	if err := cmp.Or(err, r.flush(lasting)); err != nil {
		return nil, err
	}
	return r.result(), nil
}
