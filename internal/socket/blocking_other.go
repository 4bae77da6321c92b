//go:build !linux

package socket

import "net"

func waitInKernel(conn net.Conn) net.Conn { return conn }
