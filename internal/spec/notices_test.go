package spec

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// resolvedIn returns a folder with the study.yaml that a study of the paper's truck writes.
func resolvedIn(t *testing.T, overrides ...string) string {
	t.Helper()
	s, dir := read(t, "congestion-ahead", overrides...), t.TempDir()
	expect.NoError(t, os.WriteFile(filepath.Join(dir, FileName), s.Resolved(s.Points(), dir), 0o666))
	return dir
}

func wantNotice(t *testing.T, s *Study, parts ...string) {
	t.Helper()
	expect.Error(t, errors.New(strings.Join(s.Notices(), "\n")), parts...)
}

func TestANewPresetReplacesAWrittenOutTruckWhateverWasSwept(t *testing.T) {
	const preset = "truck.preset=longhaul-40t"
	for _, sweep := range []string{
		"sweep=", "sweep.truck.mass_t=20,30", "sweep.truck.powertrain.final_drive=2,3",
		"sweep.truck.preset=turri2017,na2019",
	} {
		dir := resolvedIn(t, "truck.grip=0.45", sweep)
		s := read(t, dir, "sweep=", preset)
		expect.Equal(t, "the truck after "+sweep, s.Truck.Physics(), newStudy(nil).Truck.Physics())
		wantNotice(t, s, "the new truck.preset drops", "grip (0.45)")
		expect.Equal(t, "notices without an override", len(read(t, dir).Notices()), 0)
	}

	dir := resolvedIn(t, "sweep.truck.mass_t=20,30")
	expect.Equal(t, "the sweep stays", massAndPower(read(t, dir, preset).Points()[1].Truck),
		[2]float64{30e3, newStudy(nil).Truck.Physics().Power})
	content, err := os.ReadFile(filepath.Join(dir, FileName))
	expect.NoError(t, err)
	wantNotice(t, read(t, writeFile(t, "copy.yaml", strings.TrimPrefix(string(content), Header)), preset), "drops")
}

func TestANewPresetKeepsWhatTheUserGave(t *testing.T) {
	const preset = "truck.preset=longhaul-40t"
	power := newStudy(nil).Truck.Physics().Power
	s := read(t, resolvedIn(t), "truck.mass_t=25", preset)
	expect.Equal(t, "an earlier override", massAndPower(s.Truck), [2]float64{25e3, power})
	s = read(t, resolvedIn(t), "sweep.truck.mass_t=20,30", "sweep.truck.preset=longhaul-40t,na2019")
	expect.Equal(t, "an earlier swept key", massAndPower(s.Truck), [2]float64{20e3, power})

	swept := resolvedIn(t, "truck.mass_t=25", "sweep.truck.preset=longhaul-40t,na2019")
	expect.Equal(t, "one of the swept presets", massAndPower(read(t, swept, preset).Truck), [2]float64{25e3, power})

	own := writeFile(t, "s.yaml", "scenario: x\ntruck: {preset: na2019, mass_t: 32}\ntrucks: {by_type: {van: na2019}}\n")
	s = read(t, own, preset)
	expect.Equal(t, "a file's few keys", massAndPower(s.Truck), [2]float64{32e3, power})
	wantNotice(t, s, "keeps these keys of the study file, which overrule the preset: mass_t (32)",
		"trucks.by_type.van keeps its own keys")
	wantNotice(t, read(t, own, "truck=turri2017"), "the new truck drops", "mass_t (32)")
	wantNotice(t, read(t, own, "truck.grip=0.5", "sweep.truck=na2019,turri2017"), "truck.grip has no effect")
}

func TestSweepingAControllerThatIsNotChosenIsWarnedOf(t *testing.T) {
	const gain = "sweep.ploeg.gap_gain=0.2,0.3"
	const own = "custom_strategies.mine={base: platoon, platoon: {controller: ploeg}}"
	for overrides, warned := range map[string]bool{
		gain:                                  true,
		gain + "|platoon.controller=ploeg":    false,
		gain + "|" + own:                      false,
		gain + "|" + own + "|strategies=sumo": true,
		gain + "|sweep.platoon.controller=cacc,ploeg":                false,
		own + "|sweep.custom_strategies.mine.dob.gap_gain=0.2,0.3":   true,
		own + "|sweep.custom_strategies.mine.ploeg.gap_gain=0.2,0.3": false,
	} {
		notices := read(t, "congestion-ahead", strings.Split(overrides, "|")...).Notices()
		expect.Equal(t, overrides, len(notices) > 0, warned)
	}
}
