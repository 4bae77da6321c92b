package sumo

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Demand is the traffic that a scenario's route and additional files ask for
// between its begin and end. It is an estimate, made without simulating: it
// knows nothing of saved states, of scaling, or of vehicles that a client adds.
type Demand struct {
	// Sizes holds what each <vType> states of itself, by its id.
	Sizes map[string]Size
	// Streams holds the vehicles by the id of the type or distribution that
	// they name, which is DEFAULT_VEHTYPE if they name none.
	Streams map[string]*Stream
	// Unsorted holds the ids of the vehicles, persons, containers and flows that SUMO ignores, because they
	// depart before one that stands earlier in their route file. Streams has them all the same.
	Unsorted []string
}

// Size holds a vehicle type's dimensions. Zero leaves one to the type's class.
type Size struct {
	Length   float64 // m
	MaxSpeed float64 // m/s, the lower of maxSpeed and desiredMaxSpeed
}

// Stream sums up the vehicles, trips and flows of one type or distribution.
type Stream struct {
	// Departures are in s, in the files' order. A random flow is taken to be even.
	Departures []float64
	// Routes counts the vehicles by the edges that they name, joined by spaces:
	// a whole route, or only from, via and to.
	Routes map[string]float64
}

// Demand reads through the scenario's additional and route files.
func (s *Scenario) Demand(ctx context.Context) (*Demand, error) {
	r := demandReader{
		Demand:   Demand{Sizes: map[string]Size{}, Streams: map[string]*Stream{}},
		scenario: s, routes: map[string]routeMix{},
	}
	visit := func(e element, parent string) error {
		r.read(e, parent)
		return ctx.Err()
	}
	for _, option := range []string{"additional-files", "route-files"} {
		for _, path := range s.options[option].paths {
			r.order = s.orderFor(option)
			if err := walkFiles([]string{path}, visit); err != nil {
				return nil, err
			}
		}
	}
	return &r.Demand, nil
}

// A routeMix holds the weight of each route, by its edges.
type routeMix map[string]float64

// A demandReader passes over values that it cannot read, which are for SUMO to complain about.
type demandReader struct {
	Demand
	scenario *Scenario
	routes   map[string]routeMix // by the id of a route or distribution

	// Of the elements being read:
	order        departureOrder
	interval     element
	distribution string
	stream       *Stream // nil if the vehicles depart outside the scenario's time
	vehicles     float64
}

func (r *demandReader) read(e element, parent string) {
	switch e.Name.Local {
	case "vType":
		r.readSize(e)
	case "interval":
		r.interval = element{e.Copy()}
	case "routeDistribution":
		r.distribution = e.attr("id")
		if r.distribution != "" {
			r.routes[r.distribution] = routeMix{}
		}
	case "route":
		r.readRoute(e, parent)
	case "vehicle", "trip", "person", "container":
		r.readSingle(e)
	case "flow", "personFlow", "containerFlow":
		r.readFlow(e, parent)
	}
}

func (r *demandReader) readSingle(e element) {
	depart, err := parseTime(e.attr("depart"))
	if err != nil { // It may be "triggered".
		depart = r.scenario.Begin
	} else if depart >= r.scenario.Begin {
		r.checkOrder(e, depart)
	}
	r.add(e, depart, 0, 1)
}

func (r *demandReader) checkOrder(e element, depart float64) {
	if !r.order.admits(e, depart) && (r.scenario.End <= 0 || depart < r.scenario.End) {
		r.Unsorted = append(r.Unsorted, strings.Clone(e.attr("id")))
	}
}

func (r *demandReader) readSize(e element) {
	if e.attr("id") == "" {
		return
	}
	base := r.Sizes[e.attr("refId")]
	size := Size{cmp.Or(positive(e.attr("length")), base.Length), cmp.Or(positive(e.attr("maxSpeed")), base.MaxSpeed)}
	if desired := positive(e.attr("desiredMaxSpeed")); desired > 0 {
		size.MaxSpeed = min(desired, cmp.Or(size.MaxSpeed, desired))
	}
	r.Sizes[e.attr("id")] = size
}

func (r *demandReader) readRoute(e element, parent string) {
	mix := r.routes[e.attr("refId")]
	if edges := e.attr("edges"); edges != "" {
		mix = oneRoute(edges)
	}
	if id := e.attr("id"); id != "" {
		r.routes[id] = mix
	}
	switch weight := positive(cmp.Or(e.attr("probability"), "1")); {
	case parent == "vehicle" || parent == "flow":
		r.count(mix, 1)
	case parent == "routeDistribution" && r.distribution == "": // a vehicle's own, as duarouter writes it
		r.count(mix, weight)
	case parent == "routeDistribution":
		for edges := range mix {
			r.routes[r.distribution][edges] += weight
		}
	}
}

func oneRoute(edges string) routeMix { return routeMix{strings.Join(fields(edges), " "): 1} }

func (r *demandReader) readFlow(e element, parent string) {
	const day = 86400 // s, for which a flow without an end lasts
	var outer element
	if parent == "interval" {
		outer = r.interval
	}
	begin := timeOr(cmp.Or(e.attr("begin"), outer.attr("begin")), r.scenario.Begin)
	end := timeOr(cmp.Or(e.attr("end"), outer.attr("end")), begin+day)
	number := positive(e.attr("number"))
	period := flowPeriod(e)
	if period == 0 && number > 0 {
		period = (end - begin) / number
	} else if period > 0 && number == 0 {
		number = math.Ceil((end - begin) / period)
	}
	// SUMO passes over a flow that has ended by the begin, unless it draws that flow's vehicles step by step.
	if last := begin + (number-1)*period; number > 0 && (last >= r.scenario.Begin || e.attr("probability") != "") {
		r.checkOrder(e, begin)
	}
	r.add(e, begin, period, number)
}

// flowPeriod returns the mean time between a flow's vehicles, or 0 if it states none.
func flowPeriod(e element) float64 {
	random := strings.TrimSuffix(strings.TrimPrefix(e.attr("period"), "exp("), ")")
	if random == e.attr("period") {
		random = e.attr("probability")
	}
	perHour := cmp.Or(e.attr("vehsPerHour"), e.attr("perHour"), e.attr("personsPerHour"), e.attr("containersPerHour"))
	if rate := cmp.Or(positive(random), positive(perHour)/3600); rate > 0 {
		return 1 / rate
	}
	return timeOr(e.attr("period"), 0)
}

// add records a number of vehicles that depart a period apart. It leaves out those outside the scenario's time.
func (r *demandReader) add(e element, first, period, number float64) {
	const maxDepartures = 100_000 // bounds a flow whose number stands for "without end"
	if name := e.Name.Local; name != "vehicle" && name != "trip" && name != "flow" {
		return // Persons and containers count only for the order of the file.
	}
	var departures []float64
	skipped := 0.0
	if period > 0 {
		skipped = max(math.Ceil((r.scenario.Begin-first)/period), 0)
	}
	for i := skipped; i < min(number, skipped+maxDepartures); i++ {
		depart := first + i*period
		if depart < r.scenario.Begin || r.scenario.End > 0 && depart >= r.scenario.End {
			break
		}
		departures = append(departures, depart)
	}
	r.stream = nil
	if departures == nil {
		return
	}
	id := cmp.Or(e.attr("type"), DefaultType)
	if r.Streams[id] == nil {
		r.Streams[id] = &Stream{Routes: map[string]float64{}}
	}
	r.stream = r.Streams[id]
	r.vehicles = float64(len(departures))
	r.stream.Departures = append(r.stream.Departures, departures...)
	if mix := r.routes[e.attr("route")]; mix != nil {
		r.count(mix, 1)
	} else if e.attr("from") != "" {
		r.count(oneRoute(e.attr("from")+" "+e.attr("via")+" "+e.attr("to")), 1)
	}
}

// count spreads a share of the vehicles being read over routes.
func (r *demandReader) count(mix routeMix, share float64) {
	var total float64
	for _, edges := range slices.Sorted(maps.Keys(mix)) { // in order, so that the sum repeats
		total += mix[edges]
	}
	for edges, weight := range mix {
		if r.stream != nil && weight > 0 {
			r.stream.Routes[edges] += share * r.vehicles * weight / total
		}
	}
}

func timeOr(text string, fallback float64) float64 {
	if seconds, err := parseTime(text); err == nil {
		return seconds
	}
	return fallback
}

// positive parses a finite number above zero. For any other text it returns 0.
func positive(text string) float64 {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && x > 0 && !math.IsInf(x, 0) {
		return x
	}
	return 0
}
