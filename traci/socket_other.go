//go:build !linux

package traci

import "net"

func waitInKernel(net.Conn) {}
