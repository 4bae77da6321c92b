package cosim

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
)

func TestEmissionClassesThatBurnNoPetrol(t *testing.T) {
	t.Parallel()
	for class, want := range map[string]record.Group{
		"HBEFA3/PC_G_EU4":                    record.GroupCar,
		"HBEFA4/default":                     record.GroupCar,
		"HBEFA4/PC_petrol_Euro-4":            record.GroupCar,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(P)":  record.GroupCar,
		"HBEFA4/PC_PHEV_petrol_Euro-6d_(El)": record.GroupOther,
		"HBEFA4/PC_FuelCell":                 record.GroupOther,
		"HBEFA4/PC_BEV":                      record.GroupOther,
		"HBEFA4/zero":                        record.GroupOther,
		"Zero/default":                       record.GroupOther,
		"Energy/default":                     record.GroupOther,
	} {
		expect.Equal(t, class, new(run).groupOf(&kind{class: "passenger", emissionClass: class}), want)
	}
}
