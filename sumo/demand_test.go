package sumo

import (
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestDemand(t *testing.T) {
	config := hill(t, t.TempDir(), files{
		"types.xml": `<additional><vType id="plain"/><vType id="semi" length="16.5" maxSpeed="30" desiredMaxSpeed="25"/>
			<vType id="long" refId="semi" length="25"/></additional>`,
		"hill.rou.xml": `<routes><include href="types.xml"/>
			<route id="ab" edges="a b"/>
			<routeDistribution id="either"><route refId="ab" probability="2"/><route id="ac" edges="a c"/></routeDistribution>
			<vehicle id="1" type="early" depart="50"><route edges="z"/></vehicle>
			<vehicle id="2" depart="triggered"><route edges="a b"/></vehicle>
			<trip id="3" depart="0:05:00" from="a" via="c" to="d"/>
			<flow id="4" type="period" begin="100" end="400" period="100" route="either"/>
			<flow id="5" type="spread" begin="200" end="600" number="4" route="ac"/>
			<flow id="6" type="counted" vehsPerHour="360" number="3" route="ab"/>
			<flow id="7" type="cut" begin="0" period="exp(0.0025)" from="a"/>
			<interval begin="500" end="600"><flow id="8" type="chance" probability="0.02" from="a"/></interval>
			<flow id="9" type="none" begin="100" end="200" vehsPerHour="0" from="a"/>
			<trip id="10" type="late" depart="1001" from="a"/></routes>`,
	})
	demand, err := load(t, config, "--begin", "100", "--end", "1000").Demand(t.Context())
	expect.NoError(t, err)
	expect.Equal(t, "sizes", demand.Sizes, map[string]Size{"plain": {}, "semi": {16.5, 25}, "long": {25, 25}})
	type (
		times  = []float64
		routes = map[string]float64
	)
	expect.Equal(t, "streams", demand.Streams, map[string]*Stream{
		"DEFAULT_VEHTYPE": {times{100, 300}, routes{"a b": 1, "a c d": 1}},
		"period":          {times{100, 200, 300}, routes{"a b": 2, "a c": 1}},
		"spread":          {times{200, 300, 400, 500}, routes{"a c": 4}},
		"counted":         {times{100, 110, 120}, routes{"a b": 3}},
		"cut":             {times{400, 800}, routes{"a": 2}},
		"chance":          {times{500, 550}, routes{"a": 2}},
	}, cmpopts.EquateApprox(1e-9, 0))
}
