package cosim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

func (o outcome) first(id string, mode platoon.Mode) record.TracePoint {
	o.t.Helper()
	trace := o.trace(id)
	i := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Mode == mode })
	if i < 0 {
		o.t.Fatalf("%s was never in mode %s", id, mode)
	}
	return trace[i]
}

func TestATruckLearnsOfAStandingQueueInTimeAndStopsBehindIt(t *testing.T) {
	t.Parallel()
	// Ten cars stand from 2002 m on, until the first drives off at 130 s.
	routes := `<vehicle id="c0" route="r" depart="0" departPos="2070">
		<stop lane="road_0" endPos="2070" until="130"/></vehicle>`
	for i := 1; i < 10; i++ {
		routes += fmt.Sprintf(`<vehicle id="c%d" route="r" depart="0" departPos="%g"/>`, i, 2070-7.55*float64(i))
	}
	config := straightRoad(routes + line(1, "r", 0, 0)).Write(t)
	approach := func(control *tactics.Control) (outcome, float64) {
		c := configure(t, config)
		zone, err := netgeom.NewZone(c.Network, []string{"road"}, 0, 1990)
		expect.NoError(t, err)
		c.Measure.Zones = []netgeom.Zone{zone}
		run := simulate(t, c, control)
		run.wantNoHarm(2.1)
		at := run.trace("t0")[1250]
		expect.Near(t, "speed behind the queue", at.Speed, 0, 0.2)
		expect.Between(t, "gap behind the queue", at.Gap, 2, 5)
		return run, run.vehicle("t0").Zones[0].Fuel
	}
	_, unplanned := approach(cruising())

	// The truck starts at 20 m, and the first queued cell at 2000 m.
	for _, c := range []struct{ reach, period, delay, receivesAt float64 }{
		{1000, 1, 0, 40},
		{600, 1, 0, 56},
		{1000, 25, 0, 50},
		{1000, 25, 8, 58},
	} {
		control := lookingAhead()
		control.Settings.Lookahead.Range, control.ReportPeriod, control.ReportDelay = c.reach, c.period, c.delay
		run, fuel := approach(control)
		received := run.first("t0", platoon.ModeQueue)
		expect.Near(t, fmt.Sprintf("when it learns of the queue with %+v", c), received.Time, c.receivesAt, 0.2)
		// It saves the traction, 0.157 g/m, from there to where cruise control would brake.
		expect.Between(t, "fuel saved", unplanned-fuel, 0.157e-3*(1650-received.Distance), 0.157e-3*(1800-received.Distance))
	}
}

func TestVariableSignsArePlannedForAndMetInComfort(t *testing.T) {
	t.Parallel()
	scenario := twoRoads("", "", `<route id="all" edges="road onward last"/>`+line(2, "all", 0, 27))
	scenario.Nodes = strings.Replace(scenario.Nodes, "4000", "3400", 1) + `<node id="d" x="4000" y="0"/>`
	scenario.Edges += `<edge id="last" from="c" to="d" speed="30"/>`
	scenario.Additional = `<variableSpeedSign id="a" lanes="onward_0"><step time="30" speed="19"/></variableSpeedSign>
		<variableSpeedSign id="b" lanes="last_0"><step time="30" speed="11"/></variableSpeedSign>`
	config := scenario.Write(t)
	for name, control := range map[string]*tactics.Control{"cruise": cruising(), "lookahead": lookingAhead()} {
		run := simulate(t, configure(t, config), control)
		run.wantNoHarm(1.8)
		for _, p := range run.trace("t0") {
			if limit, signed := map[string]float64{"onward_0": 19, "last_0": 11}[p.Lane]; signed {
				expect.Between(t, name+": speed past a sign", p.Speed, 10, limit+0.01)
			}
		}
		if name == "lookahead" {
			expect.Near(t, "where the plan starts", run.first("t0", platoon.ModePlan).Distance, 2000-63.5, 5)
		}
	}
}

// SUMO's own trajectories say where the car was, and how fast, at the time that a report claims.
func TestAReportShowsACarAsItWasAtTheReportsTime(t *testing.T) {
	t.Parallel()
	config := straightRoad(`<vType id="car" sigma="0" speedDev="0" accel="0.5"/>
		<vehicle id="car" type="car" route="r" depart="0" departPos="900"/>` + line(1, "r", 0, 0)).Write(t)
	for _, c := range []struct{ step, period, delay float64 }{{1, 5, 1}, {0.1, 5, 0}, {0.5, 2.5, 2}, {0.3, 4, 1}} {
		control := lookingAhead()
		control.ReportPeriod, control.ReportDelay = c.period, c.delay
		options := append([]string{"--end", "25", "--step-length", fmt.Sprint(c.step)}, withTrajectories...)
		var last *platoon.Report
		cells := map[int]platoon.Cell{} // by the step that they claim to show
		run := meddle(t, configure(t, config, options...), control, func(s *snapshot.Snapshot, _ *traci.Conn) {
			if report := s.Trucks[0].Situation.Traffic; report != last {
				last = report
				expect.Near(t, "age", report.Age, max(c.delay, c.step), c.step/2)
				cells[int(math.Round((s.Now-report.Age)/c.step))] = report.Cells[0]
			}
		})
		expect.Between(t, "reports", float64(len(cells)), 20/c.period, 25/c.period+1)
		steps := trajectories(t, run.dir)
		for step, cell := range cells {
			car := steps[step].Vehicles[0]
			expect.Near(t, fmt.Sprintf("%+v: speed of %s in step %d", c, car.ID, step), cell.Speed, car.Speed, 1e-5)
			expect.Between(t, "its place", car.X, cell.Start, cell.Start+50)
		}
	}
}
