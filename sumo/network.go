package sumo

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

const defaultLaneWidth = 3.2 // m

// Network is the part of a SUMO road network that bears on speed and lane choice. It is safe
// for concurrent use.
type Network struct {
	Edges      map[string]*Edge
	Lanes      map[string]*Lane
	HasHeights bool // whether any lane has Heights

	via map[[2]*Edge][]*Lane
}

// Edge is a road in one direction, or a path across a junction.
type Edge struct {
	ID       string
	Internal bool    // within a junction
	Lanes    []*Lane // by index, outermost first

	limits map[string]float64 // m/s by vehicle class
}

// Lane is one lane of an edge.
type Lane struct {
	ID      string
	Edge    *Edge
	Index   int      // in Edge.Lanes
	Length  float64  // m, as vehicles drive it, which may differ from its shape's
	Width   float64  // m
	Speed   float64  // m/s, the general limit
	Heights []Height // by rising position, from 0 to Length; nil if the shape has no z
	Links   []Link   // an internal lane has one, to the lane that it leads to
	// Opposite is the lane of the other direction on which vehicles may overtake, or nil.
	Opposite *Lane

	allow, disallow []string
	// changeOutwards and changeInwards list the classes that may cross the marking on that side. Empty is all.
	changeOutwards, changeInwards []string
}

// Link is a way on from the end of a lane.
type Link struct {
	To *Lane // a normal lane
	// Signalled says that a traffic light or a level crossing rules it.
	Signalled bool
	// Yields says that it lacks the right of way, or takes turns.
	Yields bool
}

// Height is the altitude at a position along a lane, both in metres.
type Height struct{ Position, Altitude float64 }

// Allows reports whether vehicles of a class, such as "truck", may use the lane.
func (l *Lane) Allows(class string) bool {
	lists := func(classes []string) bool {
		return slices.Contains(classes, class) || slices.Contains(classes, "all")
	}
	switch {
	case class == "ignoring":
		return true
	case len(l.allow) > 0:
		return lists(l.allow)
	default:
		return !lists(l.disallow)
	}
}

// AllowsChange reports whether the markings let vehicles of a class leave the lane for one of a higher index,
// which is towards the passing lane, or else for one of a lower index.
func (l *Lane) AllowsChange(class string, inwards bool) bool {
	classes := l.changeOutwards
	if inwards {
		classes = l.changeInwards
	}
	return len(classes) == 0 || class == "ignoring" || slices.Contains(classes, class) || slices.Contains(classes, "all")
}

// Limit returns the speed limit in m/s for a vehicle class: the restriction in
// the edge's type if there is one, even a higher one, and otherwise Speed. An
// internal lane takes the mean of the restrictions before and after it.
func (l *Lane) Limit(class string) float64 {
	if l.Edge != nil {
		if limit, ok := l.Edge.limits[class]; ok {
			return limit
		}
	}
	return l.Speed
}

// Via returns the internal lanes that lead from one normal edge to the next, in
// order. Of several connections it takes the one whose lowest limit is highest.
// A network built without internal lanes connects edges through none.
func (n *Network) Via(from, to *Edge) (lanes []*Lane, connected bool) {
	lanes, connected = n.via[[2]*Edge{from, to}]
	return slices.Clone(lanes), connected
}

// ReadNetwork reads a .net.xml file as a stream. Like every file that this package
// reads, it may be gzipped and be in any common encoding. Elements may nest 256 deep,
// and a tag may have 1000 attributes and 64 MiB.
//
// Additional files may give limits too, which only [Scenario.ReadNetwork] knows of.
func ReadNetwork(path string) (*Network, error) { return readNetwork(path, nil) }

func readNetwork(path string, additional restrictions) (*Network, error) {
	r := networkReader{
		net:     &Network{Edges: map[string]*Edge{}, Lanes: map[string]*Lane{}, via: map[[2]*Edge][]*Lane{}},
		onward:  map[*Lane]*Lane{},
		classes: map[string][]string{},

		opposites: map[*Lane]string{},
	}
	if err := walkElements(path, r.read); err != nil {
		return nil, err
	}
	for typeID, limits := range additional {
		maps.Copy(r.restrictions.of(typeID), limits)
	}
	for _, c := range r.connections {
		r.connect(c)
	}
	for lane, id := range r.opposites {
		lane.Opposite = r.net.Lanes[id]
	}
	return r.net, nil
}

// A networkReader relies on the order that SUMO demands too: types, edges, and
// then connections.
type networkReader struct {
	net          *Network
	edge         *Edge // the one being read
	restrictions restrictionReader
	connections  []connection        // between normal edges
	onward       map[*Lane]*Lane     // from an internal lane to the next
	classes      map[string][]string // by their text, since a few lists serve all lanes
	opposites    map[*Lane]string    // the id of a lane's opposite, which may come later
	leftHand     bool
}

type connection struct {
	from, to *Edge
	via      *Lane
}

func (r *networkReader) read(e element, parent string) error {
	switch name := e.Name.Local; {
	case parent == "" && name != "net":
		return fmt.Errorf("the file holds <%s>, not a network: give a .net.xml file made by netconvert", name)
	case name == "type" || name == "restriction":
		return r.restrictions.read(e, parent)
	case name == "edge":
		id := strings.Clone(e.attr("id"))
		r.edge = &Edge{ID: id, Internal: strings.HasPrefix(id, ":")}
		if typeID := e.attr("type"); typeID != "" {
			r.edge.limits = r.restrictions.of(typeID)
		}
		r.net.Edges[id] = r.edge
	case name == "lane" && parent == "edge":
		return r.readLane(e)
	case name == "net":
		r.leftHand, _ = strconv.ParseBool(e.attr("lefthand"))
	case name == "neigh" && parent == "lane" && r.edge != nil && len(r.edge.Lanes) > 0:
		r.opposites[r.edge.Lanes[len(r.edge.Lanes)-1]] = strings.Clone(e.attr("lane"))
	case name == "connection":
		return r.readConnection(e)
	}
	return nil
}

func (r *networkReader) readLane(e element) (err error) {
	lane := &Lane{
		ID:       strings.Clone(e.attr("id")),
		Edge:     r.edge,
		Index:    len(r.edge.Lanes),
		allow:    r.classList(e.attr("allow")),
		disallow: r.classList(e.attr("disallow")),
	}
	lane.changeOutwards, lane.changeInwards = r.classList(e.attr("changeRight")), r.classList(e.attr("changeLeft"))
	if r.leftHand {
		lane.changeOutwards, lane.changeInwards = lane.changeInwards, lane.changeOutwards
	}
	if lane.Length, err = e.number("length"); err != nil {
		return err
	}
	if lane.Speed, err = e.number("speed"); err != nil {
		return err
	}
	lane.Width = defaultLaneWidth
	if e.attr("width") != "" {
		if lane.Width, err = e.number("width"); err != nil {
			return err
		}
	}
	if lane.Heights, err = parseHeights(e.attr("shape"), lane.Length); err != nil {
		return err
	}
	r.edge.Lanes = append(r.edge.Lanes, lane)
	r.net.Lanes[lane.ID] = lane
	r.net.HasHeights = r.net.HasHeights || lane.Heights != nil
	return nil
}

func (r *networkReader) classList(text string) []string {
	list, known := r.classes[text]
	if !known {
		for class := range strings.FieldsSeq(text) {
			list = append(list, currentClass(class))
		}
		r.classes[text] = list
	}
	return list
}

func (r *networkReader) readConnection(e element) error {
	from := r.net.Edges[e.attr("from")]
	to := r.net.Edges[e.attr("to")]
	via := r.net.Lanes[e.attr("via")]
	if from == nil || to == nil {
		return fmt.Errorf("the connection from %q to %q names an unknown edge: rebuild the network with netconvert",
			e.attr("from"), e.attr("to"))
	}
	start, end := from.lane(e.attr("fromLane")), to.lane(e.attr("toLane"))
	switch {
	case from.Internal && via != nil:
		r.onward[start] = via
	case !from.Internal && !to.Internal:
		r.connections = append(r.connections, connection{from, to, via})
	}
	if start != nil && end != nil && !to.Internal {
		start.Links = append(start.Links, Link{To: end, Signalled: e.attr("tl") != "", Yields: e.attr("state") != "M"})
	}
	return nil
}

// lane returns nil for an index that the edge does not have.
func (e *Edge) lane(index string) *Lane {
	if i, err := strconv.Atoi(index); err == nil && i >= 0 && i < len(e.Lanes) {
		return e.Lanes[i]
	}
	return nil
}

func (r *networkReader) connect(c connection) {
	var chain []*Lane
	for lane := c.via; lane != nil && !slices.Contains(chain, lane); lane = r.onward[lane] {
		chain = append(chain, lane)
		if lane.Edge.limits == nil {
			lane.Edge.limits = meanLimits(c.from.limits, c.to.limits)
		}
	}
	key := [2]*Edge{c.from, c.to}
	if best, ok := r.net.via[key]; !ok || lowestSpeed(chain) > lowestSpeed(best) {
		r.net.via[key] = chain
	}
}

// meanLimits restricts a class on a junction without a type, if it is restricted on both sides. SUMO does the same
// once an additional file gives any restriction. Otherwise it lifts them for those few metres, which no driver uses.
func meanLimits(before, after map[string]float64) map[string]float64 {
	if len(before) == 0 || len(after) == 0 {
		return nil
	}
	mean := map[string]float64{}
	for class, a := range before {
		if b, ok := after[class]; ok {
			mean[class] = (a + b) / 2
		}
	}
	return mean
}

func lowestSpeed(lanes []*Lane) float64 {
	lowest := math.Inf(1)
	for _, lane := range lanes {
		lowest = min(lowest, lane.Speed)
	}
	return lowest
}

// hasThirdAxis looks for a point with two commas.
func hasThirdAxis(shape string) bool {
	for point := range strings.FieldsSeq(shape) {
		if strings.Count(point, ",") > 1 {
			return true
		}
	}
	return false
}

// parseHeights spreads the points of a shape over a lane's length. Like SUMO it
// measures in three dimensions and takes a missing z as 0.
func parseHeights(shape string, length float64) ([]Height, error) {
	if !hasThirdAxis(shape) {
		return nil, nil
	}
	var (
		heights []Height
		last    [3]float64
		along   float64
	)
	for i, text := range strings.Fields(shape) {
		var point [3]float64
		for axis, number := range strings.SplitN(text, ",", len(point)) {
			var err error
			if point[axis], err = strconv.ParseFloat(number, 64); err != nil {
				return nil, fmt.Errorf("the point %q of a lane's shape is not x,y or x,y,z", text)
			}
		}
		if i > 0 {
			if point == last {
				continue
			}
			along += math.Hypot(math.Hypot(point[0]-last[0], point[1]-last[1]), point[2]-last[2])
		}
		heights = append(heights, Height{along, point[2]})
		last = point
	}
	if along == 0 {
		return []Height{{0, last[2]}, {length, last[2]}}, nil
	}
	for i := range heights {
		heights[i].Position = heights[i].Position / along * length
	}
	return heights, nil
}
