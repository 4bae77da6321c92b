package audit

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

const plainRoutes = `<vType id="car"/><vType id="lorry" vClass="truck"/>
	<vehicle id="c" type="car" route="r" depart="0"/><vehicle id="t" type="lorry" route="r" depart="0"/>`

func param(key, value string) string { return fmt.Sprintf(`<param key=%q value=%q/>`, key, value) }

func wantOne(t *testing.T, c record.Caveats, parts ...string) {
	t.Helper()
	texts := slices.Concat(c.Warnings, c.Notes)
	if len(texts) != 1 || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(texts[0], part) }) {
		t.Errorf("want one caveat with %q, got %q", parts, texts)
	}
}

func TestAFeatureIsNamedOnlyIfATruckHasIt(t *testing.T) {
	r := newRoad(t)
	scenario := r.load(t)
	for _, c := range []struct {
		name, attributes, inType, inVehicle string
		underSUMO                           bool
	}{
		{name: "toc device", inType: param("has.toc.device", "true")},
		{name: "toc device", inVehicle: param("has.toc.device", "on")},
		{name: "driverstate device", inType: param("device.driverstate.probability", "0.1")},
		{name: "bluelight device", inVehicle: param("has.bluelight.device", "true")},
		{name: "battery device", inType: param("has.battery.device", "true"), underSUMO: true},
		{name: "elechybrid device", inType: param("has.elechybrid.device", "true"), underSUMO: true},
		{name: "airDragCoefficient", inType: param("airDragCoefficient", "0.5"), underSUMO: true},
		{name: "jump", inVehicle: `<stop lane="road_0" jump="10"/>`, underSUMO: true},
		{name: "carFollowModel CACC", attributes: `carFollowModel="CACC"`},
		{name: "carFollowModel W99", inType: `<carFollowing-W99/>`},
		{name: "tau above 1.4 s", attributes: `tau="2"`},
		{name: "tau above 1.4 s", inType: `<carFollowing-Krauss tau="2"/>`},
		{name: "emergencyDecel", attributes: `emergencyDecel="5"`},
		{name: "lcCooperative", attributes: `lcCooperative="0"`},
		{name: "actionStepLength", attributes: `actionStepLength="2"`},
		{name: "ignoreIDs", inVehicle: param("carFollowModel.ignoreIDs", "c")},
	} {
		routes := func(class, used string) string {
			return plainRoutes + fmt.Sprintf(`<vTypeDistribution id="mix"><vType id="odd" vClass=%q %s>%s</vType>
				</vTypeDistribution><vehicle id="first" type=%[4]q route="r" depart="0"/>
				<flow id="f" type=%[4]q route="r" number="2">%s</flow>`, class, c.attributes, c.inType, used, c.inVehicle)
		}
		r.setRoutes(t, routes("trailer", "mix"))
		wantOne(t, caveatsOf(t, scenario, spec.StrategyCruise), c.name, `"odd"`)
		if left := caveatsOf(t, scenario, spec.StrategySUMO); c.underSUMO {
			wantOne(t, left, c.name)
		} else {
			expect.Equal(t, c.name+" under sumo", left, record.Caveats{})
		}
		r.setRoutes(t, routes("passenger", "mix"))
		expect.Equal(t, c.name+" in a car", caveatsOf(t, scenario, spec.StrategyCruise), record.Caveats{})
		r.setRoutes(t, routes("trailer", "car"))
		expect.Equal(t, c.name+" in an unused type", caveatsOf(t, scenario, spec.StrategyCruise), record.Caveats{})
	}

	r.setRoutes(t, plainRoutes+`<container id="box" depart="0"><transport from="road" to="road" lines="t"/></container>`)
	wantOne(t, caveatsOf(t, scenario, spec.StrategySUMO), "containers", `type "lorry" have`)
	for name, routes := range map[string]string{
		"tau": `<vType id="base" tau="3"/><vType id="odd" refId="base" vClass="truck"/>
			<calibrator id="c" edge="road"><flow begin="0" end="9" type="odd"/></calibrator>`,
		"jump": `<vType id="odd" vClass="truck"/><route id="j" edges="road"><stop lane="road_0" jump="1"/></route>
			<routeDistribution id="d"><route refId="j"/></routeDistribution><vehicle id="v" type="odd" route="d"/>`,
		"lcStrategic": `<vType id="odd" vClass="truck" lcStrategic="-1"/><vehicle id="v" type="odd" route="r"/>`,
	} {
		r.setRoutes(t, plainRoutes+routes)
		wantOne(t, caveatsOf(t, scenario, spec.StrategyPlatoon), name, `type "odd" have`)
	}
}

func TestOptionsThatSkewAStudyAreNamed(t *testing.T) {
	r := newRoad(t)
	r.setRoutes(t, plainRoutes)
	r.write(t, "long.xml", `<snapshot type="micro"><rngState default="12" insertionControl="5489 1301868182 2938499221"/>
		</snapshot>`)
	for name, options := range map[string][]string{
		"thread-rngs":        {"--threads", "4", "--thread-rngs", "2"},
		"precision":          {"--precision", "0"},
		"save-state.rng":     {"--load-state", "long.xml"},
		"toc device":         {"--device.toc.explicit", "t"},
		"carFollowModel IDM": {"--carfollow.model", "IDM"},
	} {
		wantOne(t, caveatsOf(t, r.load(t, options...), spec.StrategyCruise), name)
	}

	// A state from early in a run holds only counts, and the device is a car's.
	sumotest.Run(t, filepath.Dir(r.config), "sumo", "-c", r.config,
		"--save-state.times", "5", "--save-state.files", "short.xml", "--save-state.rng")
	harmless := r.load(t, "--load-state", "short.xml", "--threads", "2", "--device.toc.explicit", "c")
	expect.Equal(t, "caveats", caveatsOf(t, harmless, spec.StrategyPlatoon), record.Caveats{})
}

func wantRefusal(t *testing.T, scenario *sumo.Scenario, parts ...string) {
	t.Helper()
	subject, _ := subjectOf(t, scenario)
	_, err := Read(t.Context(), subject)
	expect.Error(t, err, parts...)
	if !errors.Is(err, ErrRefused) {
		t.Errorf("%v is no refusal", err)
	}
}

func TestWhatCannotBeMeasuredIsRefused(t *testing.T) {
	r := newRoad(t)
	r.setRoutes(t, plainRoutes)
	wantRefusal(t, r.load(t, "--mesosim"), "mesosim", "--mesosim false")
	wantRefusal(t, r.load(t, "--mesosim=X"), "mesosim")
	wantRefusal(t, r.load(t, "--device.tripinfo.explicit", "t"), "tripinfo", `type "car" may`)
	sumotest.Run(t, filepath.Dir(r.config), "sumo", "-c", r.config,
		"--mesosim", "--save-state.times", "5", "--save-state.files", "meso.xml")
	wantRefusal(t, r.load(t, "--load-state", "meso.xml"), "saved under mesosim")

	r.write(t, "s.sumocfg", `<configuration><n v="s.net.xml"/><r v="s.rou.xml"/><mesosim>yes</mesosim></configuration>`)
	wantRefusal(t, r.load(t), "mesosim")
	overruled := r.load(t, "--mesosim", "false", "--device.tripinfo.probability", "1")
	expect.Equal(t, "caveats", caveatsOf(t, overruled, spec.StrategyCruise), record.Caveats{})
}

func TestTheOptionsOfNewerReleases(t *testing.T) {
	if sumotest.Version(t, "sumo") < "1.28" {
		t.Skip("this SUMO may lack meso-ltm and fcd-replay")
	}
	r := newRoad(t)
	r.setRoutes(t, plainRoutes)
	wantRefusal(t, r.load(t, "--meso-ltm"), "meso-ltm")

	const recording = `<fcd-export><timestep time="0"><vehicle id="x" type=%q/></timestep></fcd-export>`
	r.write(t, "fcd.xml", fmt.Sprintf(recording, "lorry"))
	replay := r.load(t, "--device.fcd-replay.file", "fcd.xml")
	wantRefusal(t, replay, "fcd-replay", `"lorry"`)
	r.write(t, "fcd.xml", fmt.Sprintf(recording, "car"))
	wantOne(t, caveatsOf(t, replay, spec.StrategyCruise), "fcd-replay", "react to no truck")
}

func TestRealScenariosAreQuiet(t *testing.T) {
	installation := newRoad(t).installation
	of := func(config string) record.Caveats {
		return caveatsOf(t, road{installation, sumotest.Shared(t, "scenarios", config)}.load(t), spec.StrategyPlatoon)
	}
	for _, config := range []string{"a9-simpla/A9_noport.sumocfg", "monaco-a8/most.sumocfg"} {
		expect.Equal(t, "caveats of "+config, of(config), record.Caveats{})
	}
	// Its 300 types of truck all have a model that holds platoons back.
	wantOne(t, of("geneva-dtgm/DT_GM_workday_dynamic_flow.sumocfg"), "EIDM", "and 297 more")
}
