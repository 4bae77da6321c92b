package sumo

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// A statedMass holds what a <vType> says of its mass, as written. A type inherits each part through its refId.
type statedMass struct {
	attribute string
	parameter string // vehicleMass, the older way, which the attribute overrules
	loading   string
}

func (m *statedMass) readParam(e element) {
	switch e.attr("key") {
	case "vehicleMass":
		m.parameter = e.attr("value")
	case "loading":
		m.loading = e.attr("value")
	}
}

// total returns [VehicleType.Mass]. A load alone states no mass, since the empty one is then a guess of SUMO's.
func (m statedMass) total() float64 {
	text := cmp.Or(m.attribute, m.parameter)
	if text == "" {
		return 0
	}
	empty := positive(text)
	load, err := strconv.ParseFloat(cmp.Or(strings.TrimSpace(m.loading), "0"), 64)
	if empty == 0 || err != nil || load < 0 || math.IsInf(load, 0) {
		return math.NaN()
	}
	return empty + load
}
