package differential

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// edgeLength, in m, is that of each of the road's edges, e0 to e3.
const edgeLength = 1200

// attributes are those of an XML element.
type attributes map[string]string

func (a attributes) String() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(a)) {
		fmt.Fprintf(&text, ` %s="%s"`, name, a[name])
	}
	return text.String()
}

func (a attributes) with(other attributes) attributes {
	merged := maps.Clone(a)
	maps.Copy(merged, other)
	return merged
}

// scenario is a straight road with a few trucks, which features change. Nothing in it is left to chance in SUMO.
//
//	                    by
//	                  /----\
//	--e0--+--e1--+--e2--+--e3--
//	             \--off
type scenario struct {
	*rand.Rand
	features []string

	step  float64
	lanes int
	edges [4]edge
	// truckType is the type "truck", and variants holds what other types of truck change of it.
	truckType attributes
	variants  map[string]attributes
	trucks    []truck

	// These are elements of the files. All of traffic departs at 0 s.
	nodes, otherEdges, connections, traffic, additional, options string
	netconvert                                                   []string

	// signal puts a traffic light before e2.
	signal bool
	// needsPassingLane, in m, is where the road ceases to give a truck any reason for staying in a passing lane.
	needsPassingLane float64
}

type edge struct {
	attributes
	lanes string // elements
}

type truck struct {
	attributes
	stops string // elements
}

func newScenario(seed int) *scenario {
	s := &scenario{Rand: rand.New(rand.NewPCG(uint64(seed), 13)), variants: map[string]attributes{}}
	s.step = pick(s, 0.1, 0.2, 0.25, 0.5, 0.5, 1, 1, 1)
	s.lanes = pick(s, 1, 2, 2, 2, 3)
	limit := pick(s, "25", "27.78", "33.33")
	for i := range s.edges {
		s.edges[i].attributes = attributes{"speed": limit, "priority": "9"}
	}
	s.truckType = attributes{
		"vClass": pick(s, "truck", "trailer"), "length": "16.5", "maxSpeed": s.number(22, 25), "sigma": "0", "speedDev": "0",
	}
	depart := 0.0
	for range 2 + s.IntN(3) {
		s.trucks = append(s.trucks, truck{attributes: attributes{
			"type": "truck", "route": "through", "depart": fmt.Sprint(depart), "departSpeed": "max", "departLane": "first",
		}})
		depart += pick(s, 2.0, 3, 3, 4)
	}

	// The first scenarios have one feature each, and the others several.
	chosen := []int{seed}
	if seed >= len(features) {
		chosen = s.Perm(len(features))[:2+s.IntN(3)]
		slices.Sort(chosen)
	}
	for _, i := range chosen {
		if features[i].add(s) {
			s.features = append(s.features, features[i].name)
		}
	}
	return s
}

func pick[T any](s *scenario, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *scenario) number(low, high float64) string {
	return fmt.Sprintf("%.2f", low+(high-low)*s.Float64())
}

func (s *scenario) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(s.features, name) })
}

func (s *scenario) anyTruck() *truck { return &s.trucks[s.IntN(len(s.trucks))] }

// laneIDs lists those of an edge that has all the road's lanes.
func (s *scenario) laneIDs(edge string) string {
	ids := make([]string, s.lanes)
	for i := range ids {
		ids[i] = fmt.Sprintf("%s_%d", edge, i)
	}
	return strings.Join(ids, " ")
}

func (s *scenario) files() sumotest.Scenario {
	f := sumotest.Scenario{
		Nodes: s.nodes, Edges: s.otherEdges, Connections: s.connections,
		Netconvert: append([]string{"--offset.disable-normalization", "--no-turnarounds"}, s.netconvert...),
		Options: s.options + fmt.Sprintf(`<step-length value="%g"/>
			<fcd-output value="fcd.xml"/><fcd-output.attributes value="x,speed,lane,type"/><precision value="3"/>
			<tripinfo-output value="trips.xml"/><stop-output value="stops.xml"/><collision-output value="collisions.xml"/>`,
			s.step),
	}
	for i := range len(s.edges) + 1 {
		node := attributes{"id": fmt.Sprint("n", i), "x": fmt.Sprint(i * edgeLength), "y": "0"}
		if s.signal && i == 2 {
			node["type"] = "traffic_light"
		}
		f.Nodes += fmt.Sprintf("<node%s/>\n", node)
	}
	for i, e := range s.edges {
		common := attributes{"numLanes": fmt.Sprint(s.lanes)}
		f.Edges += fmt.Sprintf(`<edge id="e%d" from="n%d" to="n%d"%s>%s</edge>`+"\n",
			i, i, i+1, common.with(e.attributes), e.lanes)
	}

	f.Additional = fmt.Sprintf(`<vType id="truck"%s/>`+"\n", s.truckType)
	for _, id := range slices.Sorted(maps.Keys(s.variants)) {
		f.Additional += fmt.Sprintf(`<vType id="%s"%s/>`+"\n", id, s.truckType.with(s.variants[id]))
	}
	f.Additional += `<vType id="car" sigma="0" speedDev="0"/><route id="through" edges="e0 e1 e2 e3"/>` + "\n"
	f.Additional += s.additional
	f.Routes = s.traffic
	for i, t := range s.trucks {
		f.Routes += fmt.Sprintf(`<vehicle id="t%d"%s>%s</vehicle>`+"\n", i, t.attributes, t.stops)
	}
	return f
}
