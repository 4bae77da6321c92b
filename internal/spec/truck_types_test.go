package spec

import (
	"fmt"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/sumo"
)

func TestSelectTrucks(t *testing.T) {
	types := []sumo.VehicleType{
		{ID: "car", Class: "passenger"}, {ID: "van", Class: "delivery"},
		{ID: "rigid", Class: "truck", Distributions: []string{"heavy"}},
		{ID: "semi", Class: "trailer", Distributions: []string{"heavy"}},
	}
	for _, c := range []struct {
		overrides []string
		tonnes    map[string]float64
	}{
		{nil, map[string]float64{"rigid": 40, "semi": 40}},
		{[]string{"trucks.types=van,DEFAULT_VEHTYPE"}, map[string]float64{"van": 40, "DEFAULT_VEHTYPE": 40}},
		{[]string{"trucks.types=heavy", "trucks.by_type.heavy.mass_t=30", "trucks.by_type.rigid.mass_t=18"},
			map[string]float64{"rigid": 18, "semi": 30}},
	} {
		trucks, err := read(t, "congestion-ahead", c.overrides...).SelectTrucks(types)
		expect.NoError(t, err)
		tonnes := map[string]float64{}
		for id, truck := range trucks {
			tonnes[id] = truck.Mass / 1000
		}
		expect.Equal(t, fmt.Sprint(c.overrides), tonnes, c.tonnes)
	}

	const listed = "car (passenger), van (delivery)"
	_, err := read(t, "congestion-ahead").SelectTrucks(types[:2])
	expect.Error(t, err, "trucks.types=", listed)
	_, err = read(t, "congestion-ahead", "trucks.types=semi,lorry").SelectTrucks(types)
	expect.Error(t, err, `"lorry"`, listed, "heavy (a distribution of 2)")
	_, err = read(t, "congestion-ahead", "trucks.by_type.van.mass_t=3").SelectTrucks(types)
	expect.Error(t, err, `"van" is not among the truck types`, listed)
}
