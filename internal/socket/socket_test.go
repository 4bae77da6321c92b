package socket

import (
	"errors"
	"io"
	"net"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func connect(t *testing.T) (ours, peer net.Conn) {
	t.Helper()
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	expect.NoError(t, err)
	defer listener.Close()
	ours, err = Dial(t.Context(), "tcp4", listener.Addr().String())
	expect.NoError(t, err)
	peer, err = listener.Accept()
	expect.NoError(t, err)
	t.Cleanup(func() { ours.Close(); peer.Close() })
	return ours, peer
}

func TestCloseEndsCallsThatWait(t *testing.T) {
	ours, peer := connect(t)
	errs := make(chan error)
	go func() {
		_, err := ours.Read(make([]byte, 1))
		errs <- err
	}()
	go func() {
		_, err := ours.Write(make([]byte, 64<<20)) // more than the kernel takes
		errs <- err
	}()
	_, err := peer.Read(make([]byte, 1))
	expect.NoError(t, err)
	expect.NoError(t, ours.Close())
	for range 2 {
		if err := <-errs; !errors.Is(err, net.ErrClosed) {
			t.Errorf("got %v, want %v", err, net.ErrClosed)
		}
	}
}

func TestThePeersCloseEndsTheStream(t *testing.T) {
	ours, peer := connect(t)
	_, err := io.WriteString(peer, "last words")
	expect.NoError(t, errors.Join(err, peer.Close()))
	got, err := io.ReadAll(ours)
	expect.NoError(t, err)
	expect.Equal(t, "the stream", string(got), "last words")
}
