package socket

import (
	"errors"
	"net"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"
)

// blocking is a socket that Go's poller does not know. Most replies come within
// microseconds, and waking the poller's thread for each costs more than the exchange.
type blocking struct {
	*os.File
	local, remote net.Addr
	closed        atomic.Bool
	yielded       time.Time
}

// waitInKernel turns a TCP connection into a blocking one. If that fails, it returns the connection unchanged.
func waitInKernel(conn net.Conn) net.Conn {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return conn
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return conn
	}
	var copied uintptr
	var errno syscall.Errno
	err = raw.Control(func(fd uintptr) {
		copied, _, errno = syscall.Syscall(syscall.SYS_FCNTL, fd, syscall.F_DUPFD_CLOEXEC, 0)
	})
	if err != nil || errno != 0 {
		return conn
	}
	_ = conn.Close()                            // the copy keeps the connection
	_ = syscall.SetNonblock(int(copied), false) // otherwise the poller takes the copy, which is only slower
	return &blocking{File: os.NewFile(copied, "socket"), local: conn.LocalAddr(), remote: conn.RemoteAddr()}
}

func (b *blocking) LocalAddr() net.Addr  { return b.local }
func (b *blocking) RemoteAddr() net.Addr { return b.remote }

// Read is for one goroutine at a time.
func (b *blocking) Read(p []byte) (int, error) {
	// Go's runtime checks every 20 µs on a goroutine that has not yielded for 10 ms, which costs CPU time.
	if time.Since(b.yielded) > 5*time.Millisecond {
		runtime.Gosched()
		b.yielded = time.Now()
	}
	n, err := b.File.Read(p)
	return n, b.explain(err)
}

func (b *blocking) Write(p []byte) (int, error) {
	n, err := b.File.Write(p)
	return n, b.explain(err)
}

// explain returns net.ErrClosed for an error that our own Close caused, so that it is not taken for the peer's.
func (b *blocking) explain(err error) error {
	if err != nil && b.closed.Load() {
		return net.ErrClosed
	}
	return err
}

func (b *blocking) Close() error {
	if b.closed.Swap(true) {
		return net.ErrClosed
	}
	// Closing alone would not wake a call that waits. This fails if the peer has already gone.
	raw, err := b.SyscallConn()
	if err == nil {
		err = raw.Control(func(fd uintptr) { _ = syscall.Shutdown(int(fd), syscall.SHUT_RDWR) })
	}
	return errors.Join(err, b.File.Close())
}
