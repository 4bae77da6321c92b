package traci

import (
	"net"
	"syscall"
	"time"
)

// kernelWait bounds how late a deadline or a cancellation is noticed.
const kernelWait = 20 * time.Millisecond

// waitInKernel makes a socket block for a short while before Go's poller takes
// over. Most replies come within microseconds, and parking a goroutine for so
// short a time costs more than the whole exchange. If this fails, it is only slower.
func waitInKernel(nc net.Conn) {
	socket, ok := nc.(syscall.Conn)
	if !ok {
		return
	}
	raw, err := socket.SyscallConn()
	if err != nil {
		return
	}
	_ = raw.Control(func(fd uintptr) {
		limit := syscall.NsecToTimeval(kernelWait.Nanoseconds())
		for _, option := range []int{syscall.SO_RCVTIMEO, syscall.SO_SNDTIMEO} {
			if syscall.SetsockoptTimeval(int(fd), syscall.SOL_SOCKET, option, &limit) != nil {
				return
			}
		}
		_ = syscall.SetNonblock(int(fd), false)
	})
}
