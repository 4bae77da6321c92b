package traci_test

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/slipstream-sim/slipstream/traci"
)

// A bus is held to 3 m/s, and the car behind it closes up.
func Example() {
	ctx := context.Background()
	sumo, conn := startSUMO(ctx, "-n", "testdata/road.net.xml", "-r", "testdata/pair.rou.xml")

	var (
		now, speed float64
		leader     traci.Leader
	)
	conn.Subscribe("", traci.SimTime.Into(&now))
	conn.Subscribe("car", traci.VehicleSpeed.Into(&speed), traci.VehicleLeader(100).Into(&leader))
	conn.Set("bus", traci.VehicleSpeed.To(3))
	for now < 30 {
		if err := conn.Step(ctx); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("At %v s the car follows the %s at %.1f m/s.\n", now, leader.ID, speed)

	if err := conn.Close(ctx); err != nil {
		log.Fatal(err)
	}
	if err := sumo.Wait(); err != nil {
		log.Fatal(err)
	}
	// Output: At 30 s the car follows the bus at 3.0 m/s.
}

// startSUMO runs SUMO on a free port, and dials until it listens.
func startSUMO(ctx context.Context, options ...string) (*exec.Cmd, *traci.Conn) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	address := l.Addr().(*net.TCPAddr)
	_ = l.Close()

	program, err := exec.LookPath(filepath.Join(os.Getenv("SUMO_HOME"), "bin", "sumo"))
	if err != nil {
		program = "sumo"
	}
	sumo := exec.Command(program,
		append(options, "--xml-validation", "never", "--remote-port", strconv.Itoa(address.Port))...)
	if err := sumo.Start(); err != nil {
		log.Fatal(err)
	}
	for range 1000 {
		var conn *traci.Conn
		if conn, err = traci.Dial(ctx, address.String()); err == nil {
			return sumo, conn
		}
		time.Sleep(10 * time.Millisecond)
	}
	_ = sumo.Process.Kill()
	log.Fatal(err)
	return nil, nil
}
