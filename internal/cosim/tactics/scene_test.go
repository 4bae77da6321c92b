package tactics

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// laneDrop has two lanes for 5 km. Only the inner one goes on, for another 5 km.
const laneDrop = `<net>
	<edge id="a" from="0" to="1">
		<lane id="a_0" index="0" speed="25" length="5000" shape="0,0 5000,0"/>
		<lane id="a_1" index="1" speed="25" length="5000" shape="0,3 5000,3"/>
	</edge>
	<edge id="b" from="1" to="2">
		<lane id="b_0" index="0" speed="25" length="5000" shape="5000,3 10000,3"/>
	</edge>
	<connection from="a" to="b" fromLane="1" toLane="0" dir="s" state="M"/>
</net>`

const truckLength = 16.5

// scene is a snapshot that a test lays out by hand, with the tactics that read it. No simulator runs.
type scene struct {
	*Tactics
	t        *testing.T
	network  *sumo.Network
	s        *snapshot.Snapshot
	vehicles []*world.Vehicle
	events   []string
}

func platooning() *Control {
	control := DefaultControl()
	control.Settings.Following.Law = platoon.DefaultController
	return control
}

func newScene(t *testing.T, control *Control) *scene {
	t.Helper()
	path := filepath.Join(t.TempDir(), "road.net.xml")
	expect.NoError(t, os.WriteFile(path, []byte(laneDrop), 0o666))
	network, err := sumo.ReadNetwork(path)
	expect.NoError(t, err)

	routes := netgeom.NewRoutes(netgeom.NewSlopes(network, netgeom.Terrain{}))
	c := &scene{t: t, network: network, s: snapshot.New(routes, 0, 0.1)}
	c.s.Tick(&world.Report{Time: 0.1})
	c.Tactics = New(Setup{Control: control, Seed: 1, Log: func(e formation.Event) {
		c.events = append(c.events, e.ID+" "+e.Kind+" "+e.Reason)
	}})
	return c
}

// place puts a vehicle on edge a. It must be behind all that are in its lane.
func (c *scene) place(id, lane string, position, speed, length float64) *world.Vehicle {
	v := &world.Vehicle{
		ID: id, Number: len(c.vehicles), Length: length, Edges: []string{"a", "b"},
		MinGap: 2, MaxSpeed: 25, SpeedFactor: 1, AllowedSpeed: 25,
		OwnDriver: world.OwnDriver{TimeGap: 1, Decel: 4, Speed: speed},
	}
	v.Motion = world.Motion{LaneID: lane, Speed: speed}
	v.Place = netgeom.Place{Lane: c.network.Lanes[lane], LanePosition: position}
	for _, ahead := range c.vehicles {
		if ahead.Lane == v.Lane {
			v.Leader = world.Leader{ID: ahead.ID, Gap: ahead.LanePosition - ahead.Length - position, Vehicle: ahead}
		}
	}
	c.vehicles = append(c.vehicles, v)
	return v
}

func (c *scene) car(id, lane string, position, speed float64) *world.Vehicle {
	v := c.place(id, lane, position, speed, 5)
	c.s.AddOther(v)
	return v
}

func (c *scene) truck(id, lane string, position, speed float64) *snapshot.Truck {
	c.t.Helper()
	physics, err := vehicle.Preset(vehicle.DefaultPreset)
	expect.NoError(c.t, err)
	v := c.place(id, lane, position, speed, truckLength)
	v.Kind = world.Kind{Type: "truck", Class: "trailer", IsTruck: true}
	t := c.s.AddTruck(v, physics)
	c.Partners.Equip(t)
	expect.NoError(c.t, c.s.Update(&world.Report{Routed: []*world.Vehicle{v}}))
	return t
}

// decide runs the tactics that need no survey, and returns the commands by id.
func (c *scene) decide() map[string]world.Command {
	c.t.Helper()
	c.Obstacles.Update(c.s)
	expect.NoError(c.t, c.Transfer(c.s, c.Handover.Decide(c.s)))
	c.Partners.Update(c.s, true)
	commands, err := c.Driving.Commands(c.s)
	expect.NoError(c.t, err)
	byID := map[string]world.Command{}
	for _, command := range commands {
		byID[command.Truck.ID] = command
	}
	return byID
}

// hold lets time pass while every vehicle stays as it is, and returns the last commands.
func (c *scene) hold(steps int) (commands map[string]world.Command) {
	c.t.Helper()
	for range steps {
		c.s.Tick(&world.Report{Time: c.s.Now + 2*c.s.StepLength})
		commands = c.decide()
	}
	return commands
}

// pair returns a platoon of two that has formed, with its leader at a position.
func (c *scene) pair(lane string, position float64) (leader, follower *snapshot.Truck) {
	c.t.Helper()
	leader = c.truck("leader", lane, position, 25)
	follower = c.truck("follower", lane, position-truckLength-26.5, 25)
	c.hold(5)
	if !follower.Member.Linked() {
		c.t.Fatalf("no platoon has formed: %q", c.events)
	}
	return leader, follower
}
