package sumo

import (
	"cmp"
	"fmt"
	"net"
	"sync/atomic"
	"time"
)

// DefaultTimeout is far beyond the minutes that SUMO may rightly need to load a
// large network, or to route a day's trips in one step.
const DefaultTimeout = 30 * time.Minute

func (in Installation) timeout() time.Duration { return cmp.Or(in.Timeout, DefaultTimeout) }

// A timeoutError says that SUMO did not answer within the timeout.
type timeoutError struct {
	limit time.Duration
	when  string
}

func (h timeoutError) Error() string {
	return fmt.Sprintf("SUMO gave no answer for %v %s", h.limit, h.when)
}

// A watchdog calls a function once it has been armed for too long at a stretch.
// It counts ticks rather than set a deadline. So arming is cheap, and the time
// for which this process was suspended is not held against SUMO.
type watchdog struct {
	ticks atomic.Int32 // 0 while disarmed
	done  chan struct{}
}

// newWatchdog returns one that is disarmed. It must be stopped.
func newWatchdog(limit time.Duration, expired func()) *watchdog {
	const ticksInLimit = 10
	w := &watchdog{done: make(chan struct{})}
	go func() {
		ticker := time.NewTicker(max(limit/ticksInLimit, time.Millisecond))
		defer ticker.Stop()
		for {
			select {
			case <-w.done:
				return
			case <-ticker.C:
			}
			if n := w.ticks.Load(); n > 0 && w.ticks.CompareAndSwap(n, n+1) && n > ticksInLimit {
				expired()
				return
			}
		}
	}()
	return w
}

func (w *watchdog) arm()    { w.ticks.Store(1) }
func (w *watchdog) disarm() { w.ticks.Store(0) }
func (w *watchdog) stop()   { close(w.done) }

// limitWait times one wait, which lasts until the returned function is called.
func limitWait(limit time.Duration, expired func()) (stop func()) {
	w := newWatchdog(limit, expired)
	w.arm()
	return w.stop
}

// A watchedSocket arms a watchdog while it waits for SUMO, and not while the client computes.
type watchedSocket struct {
	net.Conn
	watchdog *watchdog
}

func (s watchedSocket) Read(b []byte) (int, error) {
	s.watchdog.arm()
	defer s.watchdog.disarm()
	return s.Conn.Read(b)
}

func (s watchedSocket) Write(b []byte) (int, error) {
	s.watchdog.arm()
	defer s.watchdog.disarm()
	return s.Conn.Write(b)
}
