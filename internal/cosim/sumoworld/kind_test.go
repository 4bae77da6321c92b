package sumoworld

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEmissionClassesThatBurnNoPetrol(t *testing.T) {
	t.Parallel()
	for class, want := range map[string]bool{
		"HBEFA3/PC_G_EU4":                    false,
		"HBEFA4/default":                     false,
		"HBEFA4/PC_petrol_Euro-4":            false,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(P)":  false,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(El)": true,
		"HBEFA4/PC_FuelCell":                 true,
		"HBEFA4/PC_BEV":                      true,
		"HBEFA4/zero":                        true,
		"Zero/default":                       true,
		"Energy/default":                     true,
	} {
		reading := kindReading{class: "passenger", emissionClass: class}
		expect.Equal(t, class+" is electric", reading.isElectric(), want)
	}
}
