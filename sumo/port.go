package sumo

import (
	"fmt"
	"math/rand/v2"
	"net"
)

// Ports come from below the ranges that Linux, macOS and Windows hand out to
// outgoing connections and to programs that ask for any free port, as SUMO's
// own clients do. So nobody is given ours while SUMO starts.
const (
	firstPort = 20000
	lastPort  = 32767
)

var loopback = net.IPv4(127, 0, 0, 1)

// A portLock reserves a TCP port against all other runs, in any process, by
// holding the UDP port of the same number. The system frees it if we die.
type portLock struct {
	port int
	udp  *net.UDPConn
}

func lockFreePort() (lock portLock, err error) {
	for range 100 {
		if lock, err = lockPort(firstPort + rand.IntN(lastPort-firstPort+1)); err == nil {
			return lock, nil
		}
	}
	return portLock{}, fmt.Errorf("find a free port for SUMO between %d and %d: %w", firstPort, lastPort, err)
}

func lockPort(port int) (portLock, error) {
	udp, err := net.ListenUDP("udp4", &net.UDPAddr{IP: loopback, Port: port})
	if err != nil {
		return portLock{}, err
	}
	// The probe binds every interface because SUMO will.
	probe, err := net.ListenTCP("tcp4", &net.TCPAddr{Port: port})
	if err != nil {
		udp.Close()
		return portLock{}, err
	}
	probe.Close()
	return portLock{port, udp}, nil
}

func (l portLock) address() string { return (&net.TCPAddr{IP: loopback, Port: l.port}).String() }

func (l portLock) release() { l.udp.Close() }
