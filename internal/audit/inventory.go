package audit

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/sumo"
)

// unknownType stands for the types of trucks that another client may define.
const unknownType = ""

// A definition is what a <vType> states. Its attributes include those of a nested <carFollowing-...>.
type definition struct{ attributes, params map[string]string }

// An entry is a <vehicle>, <trip> or <flow>.
type entry struct {
	id       string
	isFlow   bool
	typeName string // of a type or a distribution
	route    string
	params   map[string]string // only those that can matter here
	jumps    bool              // whether one of its own stops jumps
}

// A cohort is the vehicles of one type that an entry stands for.
type cohort struct {
	sumo.VehicleType
	definition
	entry *entry
}

// param returns the value that the vehicle or else its type gives a parameter.
func (c *cohort) param(key string) string { return cmp.Or(c.entry.params[key], c.params[key]) }

// inventory holds the types and vehicles in a scenario's files.
type inventory struct {
	subject     *Subject
	definitions map[string]definition
	// entries holds one for all the vehicles of a type that state nothing of their own, as files may hold millions.
	entries       []*entry
	hasPlainEntry map[string]bool // by the name of the type
	listedIDs     map[string]bool // the vehicles and flows to which an option gives a device by name
	jumpingRoutes map[string]bool

	replayedTypes []string
	hasContainers bool
	mesoState     bool
	// fixedGenerators says that a state holds some random number generator whole, which replaces the seed.
	fixedGenerators bool

	// Of the elements being read:
	definition definition
	entry      *entry
	routes     []string // the id of the route, and that of its distribution
}

func takeInventory(ctx context.Context, s *Subject) (*inventory, error) {
	v := &inventory{
		subject: s, definitions: map[string]definition{},
		hasPlainEntry: map[string]bool{}, listedIDs: map[string]bool{}, jumpingRoutes: map[string]bool{},
	}
	for _, device := range append([]string{tripinfoDevice}, truckDevices...) {
		for _, id := range splitList(s.option("device." + device + ".explicit")) {
			v.listedIDs[id], v.listedIDs[flowOf(id)] = true, true
		}
	}
	for _, option := range []string{"additional-files", "route-files", "load-state"} {
		if err := s.Scenario.Walk(ctx, option, v.read); err != nil {
			return nil, err
		}
	}
	v.closeEntry()
	for _, option := range replayOptions {
		if !hasOnlyXML(s.Scenario.Option(option)) || s.option(option) == "" {
			continue
		}
		if err := s.Scenario.Walk(ctx, option, v.readReplay); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// flowOf returns the flow from which a vehicle would get an id, as SUMO appends a dot and a number.
func flowOf(id string) string { return id[:max(strings.LastIndexByte(id, '.'), 0)] }

func hasOnlyXML(files string) bool {
	return !slices.ContainsFunc(splitList(files), func(path string) bool {
		path = strings.TrimSuffix(path, ".gz")
		return strings.HasSuffix(path, ".csv") || strings.HasSuffix(path, ".parquet")
	})
}

func (v *inventory) read(e sumo.Element) {
	switch e.Name {
	case "vType":
		v.define(e)
	case "vehicle", "trip", "flow", "flowState":
		v.openEntry(e)
	case "param":
		v.readParam(e)
	case "routeDistribution", "route":
		v.openRoute(e)
	case "stop":
		if jump := e.Attribute("jump"); jump != "" && !strings.HasPrefix(jump, "-") {
			v.noteJump(e.Parent)
		}
	case "container", "containerFlow":
		v.hasContainers = true
	case "snapshot":
		v.mesoState = e.Attribute("type") == "meso"
	case "rngState", "rngLane":
		// SUMO saves how often a generator was called, which keeps the seed, until that is a million times.
		for _, state := range e.Attributes() {
			v.fixedGenerators = v.fixedGenerators || len(strings.Fields(state)) > 2
		}
	default:
		if strings.HasPrefix(e.Name, "carFollowing-") && e.Parent == "vType" {
			maps.Copy(v.definition.attributes, e.Attributes())
		}
	}
}

func (v *inventory) define(e sumo.Element) {
	v.definition = definition{map[string]string{}, map[string]string{}}
	base := v.definitions[e.Attribute("refId")]
	maps.Copy(v.definition.attributes, base.attributes)
	maps.Copy(v.definition.params, base.params)
	maps.Copy(v.definition.attributes, e.Attributes())
	if id := e.Attribute("id"); id != "" && v.definitions[id].params == nil {
		v.definitions[id] = v.definition
	}
}

func (v *inventory) openEntry(e sumo.Element) {
	v.closeEntry()
	if e.Parent == "calibrator" && e.Attribute("type") == "" && e.Attribute("vehsPerHour") == "" {
		return // It only sets a speed.
	}
	v.entry = &entry{
		id: e.Attribute("id"), isFlow: strings.HasPrefix(e.Name, "flow"),
		typeName: cmp.Or(e.Attribute("type"), sumo.DefaultType), route: e.Attribute("route"),
	}
}

func (v *inventory) closeEntry() {
	e := v.entry
	if v.entry = nil; e == nil {
		return
	}
	e.jumps = e.jumps || v.jumpingRoutes[e.route]
	if e.params == nil && !e.jumps && (e.id == "" || !v.listedIDs[e.id]) {
		if v.hasPlainEntry[e.typeName] {
			return
		}
		v.hasPlainEntry[e.typeName] = true
	}
	v.entries = append(v.entries, e)
}

func (v *inventory) readParam(e sumo.Element) {
	key, value := e.Attribute("key"), e.Attribute("value")
	switch {
	case e.Parent == "vType":
		v.definition.params[key] = value
	case v.entry != nil && isEntry(e.Parent) && matters(key):
		if v.entry.params == nil {
			v.entry.params = map[string]string{}
		}
		v.entry.params[key] = value
	}
}

func isEntry(element string) bool {
	return slices.Contains([]string{"vehicle", "trip", "flow", "flowState"}, element)
}

// matters reports whether a vehicle's parameter is one that SUMO acts on, rather than the user's own data.
func matters(key string) bool {
	prefix, _, _ := strings.Cut(key, ".")
	return prefix == "has" || prefix == "device" || prefix == "carFollowModel" || slices.Contains(physicsParams, key)
}

func (v *inventory) openRoute(e sumo.Element) {
	switch {
	case isEntry(e.Parent):
		v.routes = nil
	case e.Parent == "routeDistribution" && v.routes != nil:
		v.routes = append(v.routes[:1], e.Attribute("id"))
		if v.jumpingRoutes[e.Attribute("refId")] {
			v.noteJump("route")
		}
	case e.Parent != "routeDistribution":
		v.routes = []string{e.Attribute("id")}
	}
}

// noteJump credits a stop that jumps to the named route or else the vehicle that holds it.
func (v *inventory) noteJump(parent string) {
	switch {
	case parent == "route" && v.routes != nil:
		for _, id := range v.routes {
			v.jumpingRoutes[id] = id != ""
		}
	case v.entry != nil && (parent == "route" || isEntry(parent)):
		v.entry.jumps = true
	}
}

func (v *inventory) readReplay(e sumo.Element) {
	if e.Name != "vehicle" {
		return
	}
	if id := cmp.Or(e.Attribute("type"), sumo.DefaultType); !slices.Contains(v.replayedTypes, id) {
		v.replayedTypes = append(v.replayedTypes, id)
	}
}

// cohorts returns the vehicles that the scenario can have. A type that no vehicle has is left out,
// unless another client may add one.
func (v *inventory) cohorts() (all []cohort) {
	named := map[string][]sumo.VehicleType{}
	entries := v.entries
	for _, t := range v.subject.Types {
		for _, name := range append([]string{t.ID}, t.Distributions...) {
			named[name] = append(named[name], t)
		}
		if v.subject.hasOtherClients() {
			entries = append(entries, &entry{typeName: t.ID})
		}
	}
	if v.subject.hasOtherClients() && len(v.subject.Trucks) == 0 {
		entries = append(entries, &entry{typeName: unknownType})
	}
	for _, e := range entries {
		types := named[e.typeName]
		if types == nil { // SUMO's default, or one that only a state defines
			types = []sumo.VehicleType{{ID: e.typeName, CarFollowing: v.subject.option("default.carfollowmodel")}}
		}
		for _, t := range types {
			all = append(all, cohort{t, v.definitions[t.ID], e})
		}
	}
	return all
}
