package sumo

import (
	"context"
	"errors"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestOnlySUMOsSilenceIsTimed(t *testing.T) {
	const (
		greeting = "\x00\x00\x00\x15" + "\x07\x00\x00\x00\x00\x00\x00" + "\x0a\x00\x00\x00\x00\x14\x00\x00\x00\x00"
		step     = "\x00\x00\x00\x0f" + "\x07\x02\x00\x00\x00\x00\x00" + "\x00\x00\x00\x00"
	)
	for _, c := range []struct {
		name             string
		client, server   time.Duration // each takes over a step
		pausable, killed bool
	}{
		{name: "slow steps that add up", server: 59 * time.Second},
		{name: "a slow client", client: time.Hour},
		{name: "paused in the GUI", server: time.Hour, pausable: true},
		{name: "silent", server: 67 * time.Second, killed: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				client, server := net.Pipe()
				done := make(chan struct{})
				go func() {
					defer close(done)
					for reply := greeting; ; reply = step {
						if _, err := server.Read(make([]byte, 100)); err != nil {
							return
						}
						if reply == step {
							time.Sleep(c.server)
						}
						_, _ = server.Write([]byte(reply))
					}
				}()
				p := &Process{timeout: time.Minute}
				p.life, p.kill = context.WithCancelCause(t.Context())
				expect.NoError(t, p.handshake(t.Context(), client, c.pausable))
				var err error
				for range 3 {
					time.Sleep(c.client)
					err = p.conn.Step(t.Context())
				}
				_, killed := errors.AsType[timeoutError](context.Cause(p.life))
				expect.Equal(t, "killed, and the last step failed", []bool{killed, err != nil}, []bool{c.killed, c.killed})
				p.watchdog.stop()
				client.Close()
				<-done
			})
		})
	}
}
