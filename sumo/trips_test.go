package sumo

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// endings has one vehicle or person for each way that a trip can end by 60 s.
const endings = `<routes>
	<vType id="car" sigma="0" speedDev="0"/>
	<vType id="bare"><param key="has.emissions.device" value="false"/></vType>
	<route id="over" edges="up down"/>
	<vehicle id="arrives" type="car" route="over" depart="0" departPos="0" departSpeed="max"/>
	<person id="walks" depart="0"><walk edges="home" arrivalPos="5"/></person>
	<person id="walksOn" depart="0"><walk edges="back home"/></person>
	<trip id="removed" type="car" from="back" to="home" depart="1"/>
	<vehicle id="bare" type="bare" route="over" depart="5"/>
	<vehicle id="cutOff" type="car" route="over" depart="55" departLane="0" departSpeed="0">
		<stop lane="up_0" endPos="10" duration="99"/></vehicle>
	<vehicle id="waits" type="car" route="over" depart="56" departLane="0" departSpeed="0"/>
</routes>`

func endingsConfig(t *testing.T) string {
	t.Helper()
	return hill(t, t.TempDir(), files{
		"hill.rou.xml": endings,
		"remove.xml":   `<additional><vaporizer id="home" begin="0" end="60"/></additional>`,
		"hill.sumocfg": hillConfig(`<a v="remove.xml"/><e v="60"/>`),
	})
}

func TestTrips(t *testing.T) {
	s := load(t, endingsConfig(t), "--tripinfo-output.write-undeparted")
	trips := map[string]Trip{}
	finished := map[string]bool{}
	for _, trip := range simulate(t, s, Run{Dir: t.TempDir(), End: 60}) {
		trips[trip.ID], finished[trip.ID] = trip, trip.Finished
	}
	expect.Equal(t, "finished", finished, map[string]bool{
		"arrives": true, "bare": true, "removed": false, "cutOff": false,
	})
	expect.Equal(t, "cut off", []float64{trips["cutOff"].Depart, trips["cutOff"].Duration}, []float64{55, 5})
	if bare := trips["bare"]; !math.IsNaN(bare.Fuel) || !math.IsNaN(bare.CO2) {
		t.Errorf("got %+v, want NaN without a device", bare)
	}
	// A car burns some 50 g of petrol a kilometre.
	expect.Equal(t, "a whole trip", trips["arrives"],
		Trip{ID: "arrives", Type: "car", Duration: 22, Length: 600, Fuel: 0.033, CO2: 0.1, Finished: true},
		cmpopts.EquateApprox(0.25, 0), cmpopts.IgnoreFields(Trip{}, "TimeLoss"))
}

func TestTripsAreInSIWhateverSUMOPrints(t *testing.T) {
	config := hill(t, t.TempDir(), nil)
	want := simulate(t, load(t, config), Run{Dir: t.TempDir(), End: 60, StepLength: 0.25})
	got := simulate(t, load(t, config, "-H", "--emissions.volumetric-fuel"),
		Run{Dir: t.TempDir(), End: 60, StepLength: 0.25})
	expect.Equal(t, "trips", got, want, cmpopts.EquateApprox(0, 1e-5)) // SUMO rounds to 0.01 ml.
}

func TestTheUsersTripinfoIsWhatPlainSUMOWrites(t *testing.T) {
	for _, extra := range [][]string{
		nil, {"-H"}, {"--tripinfo-output.write-unfinished"}, {"--tripinfo-output.write-undeparted"},
	} {
		t.Run(strings.Join(extra, ""), func(t *testing.T) {
			config := endingsConfig(t)
			options := append([]string{"--tripinfo", "mine.xml", "--device.emissions.probability", "1"}, extra...)
			run := Run{Dir: t.TempDir(), Seed: 1, End: 60}
			simulate(t, load(t, config, options...), run)
			plainSUMO(t, config, append(options, "--seed", "1")...)
			expect.Equal(t, "tripinfo", body(t, run.Dir, "mine.xml"), body(t, filepath.Dir(config), "mine.xml"))
		})
	}
}

func TestTheUsersTripinfoMayBeGzipped(t *testing.T) {
	run := Run{Dir: t.TempDir(), End: 60}
	s := load(t, hill(t, t.TempDir(), nil), "--tripinfo", "mine.xml.gz", "--device.emissions.probability", "1")
	all := simulate(t, s, run)
	expect.Equal(t, "magic number", read(t, run.Dir, "mine.xml.gz")[:2], "\x1f\x8b")
	theirs, _, err := readTrips(filepath.Join(run.Dir, "mine.xml.gz"), false)
	expect.NoError(t, err)
	expect.Equal(t, "trips", theirs, slices.DeleteFunc(all, func(trip Trip) bool { return !trip.Finished }),
		cmpopts.IgnoreFields(Trip{}, "LaneChanges"))
}
