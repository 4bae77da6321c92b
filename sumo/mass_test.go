package sumo

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// The totals are those by which SUMO 1.29 works out a vehicle's energy.
func TestStatedMasses(t *testing.T) {
	config := hill(t, t.TempDir(), files{
		"a.xml": `<additional><vType id="plain" mass="12000"/><include href="b.xml"/></additional>`,
		"b.xml": `<additional><vType id="loaded" mass="9000"><param key="loading" value="3500"/></vType></additional>`,
		"hill.rou.xml": `<routes><vType id="none"><param key="mass" value="1"/></vType>
			<vType id="old"><param key="vehicleMass" value="13000"/></vType>
			<vType id="both" mass="9000"><param key="vehicleMass" value="15000"/></vType>
			<vType id="load"><param key="loading" value="3000"/></vType>
			<vTypeDistribution id="d"><vType id="heir" refId="loaded" mass="1e4"/><vType id="same" refId="old"/>
				<vType refId="plain"><param key="loading" value="1"/></vType></vTypeDistribution>
			<vType id="text" mass="12t"/><vType id="zero" mass="0"/>
			<trip id="v" type="zero" depart="0" from="up" to="up"><param key="vehicleMass" value="5"/></trip></routes>`,
	})
	types, err := load(t, config, "-a", "a.xml").VehicleTypes()
	expect.NoError(t, err)
	masses := map[string]float64{}
	for _, kind := range types {
		masses[kind.ID] = kind.Mass
	}
	expect.Equal(t, "masses", masses, map[string]float64{
		"plain": 12000, "loaded": 12500, "none": 0, "old": 13000, "both": 9000, "load": 0, "heir": 13500, "same": 13000,
		"text": math.NaN(), "zero": math.NaN(),
	}, cmpopts.EquateNaNs())
}
