package sumo

import "maps"

// restrictions holds speed limits in m/s, by edge type and vehicle class.
type restrictions map[string]map[string]float64

// A restrictionReader collects the <restriction> elements of edge types. A later one replaces an earlier one
// of the same type and class, and leaves the type's other classes alone.
type restrictionReader struct {
	limits restrictions
	typeID string // of the edge type being read
}

func (r *restrictionReader) read(e element, parent string) error {
	switch name := e.Name.Local; {
	case name == "type":
		r.typeID = e.attr("id")
	case name == "restriction" && parent == "type":
		speed, err := e.number("speed")
		r.of(r.typeID)[currentClass(e.attr("vClass"))] = speed
		return err
	}
	return nil
}

// of returns the limits of an edge type. All its edges share them, and so see those that are added later.
func (r *restrictionReader) of(typeID string) map[string]float64 {
	if r.limits == nil {
		r.limits = restrictions{}
	}
	if r.limits[typeID] == nil {
		r.limits[typeID] = map[string]float64{}
	}
	return r.limits[typeID]
}

// renamedClasses holds the vehicle classes that SUMO still reads under an old name.
var renamedClasses = map[string]string{
	"transport": "truck", "public_transport": "bus", "public_emergency": "emergency", "public_authority": "authority",
	"public_army": "army", "lightrail": "tram", "cityrail": "rail_urban", "rail_slow": "rail",
}

// currentClass returns the name by which SUMO reports a vehicle class.
func currentClass(name string) string {
	if current, ok := renamedClasses[name]; ok {
		return current
	}
	return name
}

// ReadNetwork reads the scenario's network with the limits by class that its additional files give.
// As in SUMO, those replace the network's own for the same edge type and class.
func (s *Scenario) ReadNetwork() (*Network, error) {
	return readNetwork(s.NetFile, s.survey.restrictions.limits)
}

// SameNetwork reports whether [Scenario.ReadNetwork] gives the same for both scenarios, which may then share it.
func (s *Scenario) SameNetwork(other *Scenario) bool {
	return s.NetFile == other.NetFile &&
		maps.EqualFunc(s.survey.restrictions.limits, other.survey.restrictions.limits, maps.Equal)
}
