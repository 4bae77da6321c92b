package sumoworld

import (
	"encoding/binary"
	"io"
	"math"
	"net"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/traci"
)

// retypingSUMO stands in for SUMO 1.21 and later, with one truck whose type has
// speedDev="0". Each change of type, also to a copy, gives it the type's speed factor.
type retypingSUMO struct {
	typeFactor, factor float64
	hasCopy            bool
}

func (s *retypingSUMO) serve(socket net.Conn) {
	const getVersion, setVehicle = 0x00, 0xc4
	defer socket.Close()
	for {
		var size uint32
		if binary.Read(socket, binary.BigEndian, &size) != nil {
			return
		}
		request := make([]byte, size-4)
		if _, err := io.ReadFull(socket, request); err != nil {
			return
		}
		reply := make([]byte, 4)
		for ; len(request) > 0; request = request[request[0]:] {
			command := request[1:request[0]]
			reply = append(reply, 7, command[0], 0, 0, 0, 0, 0)
			switch command[0] {
			case getVersion:
				reply = append(reply, 10, getVersion, 0, 0, 0, 21, 0, 0, 0, 0)
			case setVehicle:
				s.set(command[1], command)
			}
		}
		binary.BigEndian.PutUint32(reply, uint32(len(reply)))
		if _, err := socket.Write(reply); err != nil {
			return
		}
	}
}

func (s *retypingSUMO) set(variable byte, command []byte) {
	const maxSpeed, tau, vehicleType, speedFactor = 0x41, 0x48, 0x4f, 0x5e
	switch {
	case variable == speedFactor:
		s.factor = math.Float64frombits(binary.BigEndian.Uint64(command[len(command)-8:]))
	case variable == vehicleType:
		s.factor, s.hasCopy = s.typeFactor, false
	case (variable == tau || variable == maxSpeed) && !s.hasCopy:
		s.factor, s.hasCopy = s.typeFactor, true
	}
}

func TestTheSpeedFactorOutlastsAChangeOfType(t *testing.T) {
	t.Parallel()
	own := settings{tau: 1, speedFactor: 0.95, maxSpeed: 25} // the vehicle's factor, not its type's
	server := &retypingSUMO{typeFactor: 0.9, factor: own.speedFactor}
	near, far := net.Pipe()
	defer near.Close()
	go server.serve(far)
	conn, err := traci.NewConn(t.Context(), near)
	expect.NoError(t, err)

	lorry := &agent{Vehicle: world.Vehicle{ID: "t", Kind: world.Kind{Type: "truck"}}, own: own, applied: own}
	for _, step := range []struct {
		name   string
		wanted settings
	}{
		{"a lower top speed", settings{tau: 1, speedFactor: 0.95, maxSpeed: 22}},
		{"its top speed back", own},
		{"leave to catch up", settings{tau: 1, speedFactor: 1, maxSpeed: 25}},
		{"a shorter gap", settings{tau: 0.3, speedFactor: 1, maxSpeed: 25}},
		{"its gap back", settings{tau: 1, speedFactor: 1, maxSpeed: 25}},
		{"all back", own},
	} {
		lorry.apply(conn, step.wanted)
		expect.NoError(t, conn.Flush(t.Context()))
		expect.Equal(t, "speed factor after "+step.name, server.factor, step.wanted.speedFactor)
	}
}
