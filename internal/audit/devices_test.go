package audit

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// Each entry has a type of its own, and draws what it and its type say of the device. SUMO is asked who has one.
func TestDevicesGoToTheVehiclesThatSUMOGivesThem(t *testing.T) {
	const entries, flowSize = 40, 3
	r, random := newRoad(t), rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	has, lacks := param("has.driverstate.device", "Yes"), param("has.driverstate.device", "0")
	chance := func(p string) string { return param("device.driverstate.probability", p) }
	outcomes := map[share]int{}
	for _, options := range [][]string{
		nil,
		{"--device.driverstate.probability", "1"},
		{"--device.driverstate.probability", "0.5", "--device.driverstate.deterministic"},
		{"--device.driverstate.knownveh", "v0,v2, v4,v6,v8,v10,v1.0,v3.1,v5.2,v7.0"},
	} {
		var routes strings.Builder
		for i := range entries {
			fmt.Fprintf(&routes, `<vType id="t%d" vClass="truck">%s</vType>`, i,
				pick("", "", has, lacks, chance("0"), chance("1"), lacks+chance("1")))
			tag, times := "vehicle", `depart="0"`
			if i%2 == 1 {
				tag, times = "flow", fmt.Sprintf(`begin="0" period="1" number="%d"`, flowSize)
			}
			fmt.Fprintf(&routes, `<%s id="v%d" type="t%[2]d" route="r" departPos="free" %s>%s</%[1]s>`,
				tag, i, times, pick("", "", "", has, lacks))
		}
		r.setRoutes(t, routes.String())
		scenario := r.load(t, options...)
		carriers := askForCarriers(t, r, scenario)
		subject, _ := subjectOf(t, scenario)
		found, err := Read(t.Context(), subject)
		expect.NoError(t, err)
		expect.Equal(t, "cohorts", len(found.trucks), entries)
		for i := range found.trucks {
			c := &found.trucks[i]
			predicted, seen := subject.equipped(c, "driverstate", false), carriers[c.ID]
			outcomes[predicted]++
			if seen == "" || predicted == all && strings.Contains(seen, "false") ||
				predicted == none && strings.Contains(seen, "true") {
				t.Errorf("with %v, type %v and vehicle %v: share %d, but SUMO says %s",
					options, c.params, c.entry.params, predicted, seen)
			}
		}
	}
	expect.Between(t, "cohorts that are left to chance", float64(outcomes[some]), 1, entries/2)
}

// askForCarriers returns, by type, SUMO's "true" or "false" for each vehicle.
func askForCarriers(t *testing.T, r road, scenario *sumo.Scenario) map[string]string {
	t.Helper()
	process, err := r.installation.Start(t.Context(), scenario, sumo.Run{Dir: t.TempDir(), Seed: 1})
	expect.NoError(t, err)
	defer func() { expect.NoError(t, process.Close(t.Context())) }()
	conn := process.Conn()
	for range 20 {
		expect.NoError(t, conn.Step(t.Context()))
	}
	var ids []string
	conn.Get("", traci.VehicleIDs.Into(&ids))
	expect.NoError(t, conn.Flush(t.Context()))
	carriers := map[string]string{}
	for _, id := range ids {
		var vehicleType, has string
		conn.Get(id, traci.VehicleType.Into(&vehicleType), traci.VehicleParameter("has.driverstate.device").Into(&has))
		expect.NoError(t, conn.Flush(t.Context()))
		carriers[vehicleType] += has + " "
	}
	return carriers
}
