package sumolog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func read(t *testing.T, lines ...string) []Group {
	t.Helper()
	groups, err := Read(strings.NewReader(strings.Join(lines, "\r\n")))
	expect.NoError(t, err)
	return groups
}

func TestKinds(t *testing.T) {
	for kind, lines := range map[Kind][]string{
		Unsorted: {"Warning: Route file should be sorted by departure time, ignoring 'deprecated SSM'!"},
		NoRoute: {
			"Warning: No route for vehicle 'v' found.", "Warning: No connection between edge 'a' and edge 'b' found.",
			"Warning: Removing vehicle 'v' which has no valid route.",
		},
		NotInserted: {"Error: Vehicle 'v' will not be able to depart using the given velocity (slow lane ahead)!"},
		Adjusted:    {"Warning: Choosing new speed factor 1.20 for vehicle 'v' to match departure speed 30.00."},
		Removed:     {"Warning: Clearing jam at calibrator 'c' at time=12.00."},
		Stuck:       {"Warning: Teleporting vehicle 'v'; waited too long (jam), lane='a_0', time=301.00."},
		EmergencyBraking: {
			"[2026-01-02T03:04:05] [PID: 7] Warning: Vehicle 'v' performs emergency braking on lane 'a_0' with decel=9.00",
		},
		EmergencyStop: {"Warning: Vehicle 'v' performs emergency stop at the end of lane 'a_0' because there is no " +
			"connection to the next edge (decel=-20.00, offset=0.10), time=00:01:02."},
		SkippedStop: {"Warning: Vehicle 'v' skips stop on lane 'a_0' time=3.00."},
		UnsafeType:  {"Warning: Value of tau=0.50 in vehicle type 't' lower than simulation step size may cause collisions."},
		Signals:     {"Loading net-file from 'n.xml' ... Warning: Unsafe green phase 2 in tlLogic 'a', program '0'."},
		Other:       {"Warning: Battery of vehicle 'v' is depleted, time=5.00.", "Warnung: Keine Route für 'v' gefunden."},
	} {
		for _, line := range lines {
			groups := read(t, line)
			if len(groups) != 1 || groups[0].Kind != kind || !strings.HasSuffix(line, ": "+groups[0].Example) {
				t.Errorf("%s gave %v, want one of the kind %s", line, groups, kind)
			}
		}
	}
}

func TestNoiseAndWhatARunCountsItselfAreDropped(t *testing.T) {
	expect.Equal(t, "groups", read(t,
		"Loading done.", " Emergency Braking: 3", "Warning:  And also set a vehicle mass!",
		"Warning: Environment variable SUMO_HOME is not set, using built in type maps.",
		"Warning: Vaporizers are deprecated. Use rerouters instead.",
		"Warning: Ignoring argument 'period' for E2Detector 'd' since argument 'tl' was given.",
		"Error: Answered with error to command 0xc4: Vehicle 'v' is not known",
		"Warning: Teleporting vehicle 'v'; collision with vehicle 'w', lane='a_0', gap=-1.00, time=3.00 stage=move.",
		"Warning: Vehicle 'v'; junction collision with vehicle 'w', lane='a_0', gap=-1.00, time=3.00 stage=move.",
		"Warning: Vehicle 'v' ends teleporting on edge 'b', time=4.00.",
	), []Group{})
}

func TestUnknownWarningsAreGroupedByWordingAndTotalsAreCountedOnce(t *testing.T) {
	expect.Equal(t, "groups", read(t,
		"Warning: Taxi 'a' doesn't like 'b' at time=1.00.", "Warning: Taxi 'c' doesn't like 'd' at time=-22.50.",
		"Warning: Bus 'a' is red.", "Warning: Bus 'b' is blue.",
		"Warning: 9 total messages of type: Bus '%' is %.",
		"Warning: Bus 'c' is red.", "Warning: 3 total messages of type: Bus '%' is %.",
		"Warning: 4 total messages of type: No route for vehicle '%' found.",
	), []Group{
		{Other, 2, "Taxi 'a' doesn't like 'b' at time=1.00."}, {Other, 11, "Bus 'a' is red."}, {Other, 1, "Bus 'b' is blue."},
		{NoRoute, 4, "No route for vehicle '%' found."},
	})
}

func TestAnyLogGivesFewShortAndPrintableGroupsThatLoseNoWarning(t *testing.T) {
	lines := []string{"Warning: \x1b[2J\xff" + strings.Repeat("x", 1e6)}
	for i := range 150 {
		lines = append(lines, fmt.Sprintf("Warning: Junction %s is odd.", strings.Repeat("j", i%100+1)))
	}
	groups, count := read(t, append(lines, "Warning: No route for vehicle 'v' found.")...), 0
	for _, g := range groups {
		count += g.Count
	}
	expect.Equal(t, "warnings", count, 152)
	expect.Equal(t, "groups", len(groups), maxGroups+2)
	expect.Equal(t, "example", groups[0].Example, "\ufffd[2J\ufffd"+strings.Repeat("x", 295)+"…")
	expect.Equal(t, "the last kind", groups[len(groups)-1].Kind, NoRoute)
}
