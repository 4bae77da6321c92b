// Package socket opens the connection to SUMO, which carries tens of thousands
// of short exchanges a second, one after the other.
package socket

import (
	"context"
	"net"
)

// Dial connects over TCP. Closing the connection ends a Read or Write that
// waits. The connection may not support deadlines.
func Dial(ctx context.Context, network, address string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return waitInKernel(conn), nil
}
