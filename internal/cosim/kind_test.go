package cosim

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEmissionClassesThatBurnNoPetrol(t *testing.T) {
	t.Parallel()
	for class, want := range map[string]Group{
		"HBEFA3/PC_G_EU4":                    GroupCar,
		"HBEFA4/default":                     GroupCar,
		"HBEFA4/PC_petrol_Euro-4":            GroupCar,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(P)":  GroupCar,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(El)": GroupOther,
		"HBEFA4/PC_FuelCell":                 GroupOther,
		"HBEFA4/PC_BEV":                      GroupOther,
		"HBEFA4/zero":                        GroupOther,
		"Zero/default":                       GroupOther,
		"Energy/default":                     GroupOther,
	} {
		expect.Equal(t, class, new(run).groupOf(&kind{class: "passenger", emissionClass: class}), want)
	}
}
