package spec

import (
	"fmt"
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/sumo"
)

func tonnesByType(t *testing.T, s *Study, types []sumo.VehicleType) (tonnes []float64) {
	t.Helper()
	trucks, err := s.SelectTrucks(types)
	expect.NoError(t, err)
	for _, kind := range types {
		tonnes = append(tonnes, trucks[kind.ID].Mass/1000)
	}
	return tonnes
}

func TestAStatedMassHoldsUnlessTheStudySetsOneAndSoDoesItInARepeat(t *testing.T) {
	types := []sumo.VehicleType{
		{ID: "rigid", Class: "truck", Mass: 12000, Distributions: []string{"mix"}},
		{ID: "bare", Class: "truck", Distributions: []string{"mix"}},
		{ID: "semi", Class: "trailer", Mass: 33000},
	}
	for _, c := range []struct {
		overrides []string
		tonnes    [][]float64 // at each point
	}{
		{nil, [][]float64{{12, 40, 33}}},
		{[]string{"truck.preset=na2019"}, [][]float64{{12, 40, 33}}},
		{[]string{"truck.mass_t=40"}, [][]float64{{40, 40, 40}}},
		{[]string{"trucks.by_type.mix.mass_t=18"}, [][]float64{{18, 18, 33}}},
		{[]string{"trucks.by_type.mix.power_kw=200"}, [][]float64{{12, 40, 33}}},
		{[]string{"truck.mass_t=30", "trucks.by_type.mix.power_kw=200"}, [][]float64{{30, 30, 30}}},
		{[]string{"truck.mass_t=30", "trucks.by_type.mix.mass_t=Scenario"}, [][]float64{{12, 40, 30}}},
		{[]string{"truck.mass_t=30", "trucks.by_type.mix=na2019"}, [][]float64{{12, 40, 30}}},
		{[]string{"sweep.truck.mass_t=scenario,40", "trucks.by_type.mix.power_kw=200"},
			[][]float64{{12, 40, 33}, {40, 40, 40}}},
		{[]string{"sweep.trucks.by_type.semi.mass_t=20,25"}, [][]float64{{12, 40, 20}, {12, 40, 25}}},
		{[]string{"sweep.truck.preset=na2019,turri2017"}, [][]float64{{12, 40, 33}, {12, 40, 33}}},
		{[]string{"sweep.trucks.types=bare,semi"}, [][]float64{{0, 40, 0}, {0, 0, 33}}},
	} {
		study := read(t, "congestion-ahead", c.overrides...)
		var resolved []*Study
		for i, point := range study.Points() {
			expect.Equal(t, fmt.Sprint(c.overrides), tonnesByType(t, point, types), c.tonnes[i])
			resolved = append(resolved, new(*point))
			_, err := resolved[i].ResolveMasses(types)
			expect.NoError(t, err)
		}
		again, err := ParseRecorded("folder", study.Resolved(resolved, "folder"))
		expect.NoError(t, err)
		for i, point := range again.Points() {
			expect.Equal(t, fmt.Sprint(c.overrides, " repeated"), tonnesByType(t, point, types), c.tonnes[i])
		}
	}
}

func TestAReleasedResultFolderKeepsItsMass(t *testing.T) {
	study := read(t, "testdata/released.yaml", "trucks={}")
	types := []sumo.VehicleType{{ID: "rigid", Class: "truck", Mass: 12000}}
	expect.Equal(t, "tonnes", tonnesByType(t, study, types), []float64{study.Truck.Tonnes()})
	masses, err := study.ResolveMasses(types)
	expect.NoError(t, err)
	expect.Equal(t, "replaced", masses.Replaced, map[string]float64{"rigid": 12000})
}

func TestAnImpossibleMassIsRefusedIfItWouldBeUsed(t *testing.T) {
	for want, mass := range map[string]float64{"of 40 kg": 40, "of 40000000 kg": 4e7, "not a number": math.NaN()} {
		types := []sumo.VehicleType{{ID: "car", Class: "passenger", Mass: 1}, {ID: "a.b", Class: "truck", Mass: mass}}
		_, err := read(t, "congestion-ahead").SelectTrucks(types)
		expect.Error(t, err, want, `trucks.by_type."a.b".mass_t`)
		expect.Equal(t, "tonnes", tonnesByType(t, read(t, "congestion-ahead", "truck.mass_t=30"), types), []float64{0, 30})
	}
}
