package motorway

import (
	"bytes"
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/slipstream-sim/slipstream/road"
)

const (
	edgeLength = 1000.0 // m, about
	laneWidth  = 3.2    // m, SUMO's default
	tolerance  = 0.01   // m by which a lane's shape may leave the profile
)

// A point lies on the left side of the road, which runs along the x axis.
type point struct{ x, z float64 }

type edge struct {
	id     string
	length float64 // m
	shape  []point
}

// cut divides a profile into edges of equal length.
func cut(p *road.Profile) []edge {
	edges := make([]edge, max(1, int(math.Round(p.Length()/edgeLength))))
	// In whole millimetres, so that the lengths as written add up.
	boundary := func(i int) road.Height {
		position := math.Round(1000*p.Length()*float64(i)/float64(len(edges))) / 1000
		return road.Height{Position: position, Altitude: p.Altitude(position)}
	}
	heights := p.Heights()
	var x float64
	for i := range edges {
		from, to := boundary(i), boundary(i+1)
		heights = heights[sort.Search(len(heights), func(j int) bool { return heights[j].Position > from.Position }):]
		inside := heights[:sort.Search(len(heights), func(j int) bool { return heights[j].Position >= to.Position })]
		shape := []point{{x, from.Altitude}}
		last := from
		for _, h := range simplify(nil, from, inside, to) {
			// SUMO measures a shape in three dimensions.
			run, rise := h.Position-last.Position, h.Altitude-last.Altitude
			x += math.Sqrt(run*run - rise*rise)
			shape = append(shape, point{x, h.Altitude})
			last = h
		}
		edges[i] = edge{fmt.Sprint("e", i), to.Position - from.Position, shape}
	}
	return edges
}

// simplify appends to kept the inner heights without which the line would leave the tolerance, and then the last
// height. It is the Douglas-Peucker algorithm.
func simplify(kept []road.Height, first road.Height, inner []road.Height, last road.Height) []road.Height {
	grade := (last.Altitude - first.Altitude) / (last.Position - first.Position)
	worst, furthest := -1, tolerance
	for i, h := range inner {
		if off := math.Abs(h.Altitude - first.Altitude - grade*(h.Position-first.Position)); off > furthest {
			worst, furthest = i, off
		}
	}
	if worst < 0 {
		return append(kept, last)
	}
	kept = simplify(kept, first, inner[:worst], inner[worst])
	return simplify(kept, inner[worst], inner[worst+1:], last)
}

func (s Spec) network() (content []byte, ids []string) {
	edges := cut(s.Profile)
	last := edges[len(edges)-1]
	end := last.shape[len(last.shape)-1]

	var b bytes.Buffer
	fmt.Fprintf(&b, declaration+`<net version="1.9">
    <location netOffset="0,0" convBoundary="0,0,%.3[1]f,0" origBoundary="0,0,%.3[1]f,0" projParameter="!"/>

    <type id="motorway" priority="1" numLanes="%[2]d" speed="%[3]v">
        <restriction vClass="trailer" speed="%[4]v"/>
    </type>

`, end.x, s.Lanes, s.Limit, s.TruckLimit)
	for i, e := range edges {
		ids = append(ids, e.id)
		s.writeEdge(&b, i, e)
	}
	b.WriteString("\n")
	s.writeJunction(&b, 0, edges[0].shape[0], "", false)
	for i, e := range edges {
		s.writeJunction(&b, i+1, e.shape[len(e.shape)-1], e.id, i+1 < len(edges))
	}
	b.WriteString("\n")
	for i, next := range ids[1:] {
		for lane := range s.Lanes {
			fmt.Fprintf(&b, `    <connection from="%s" to="%s" fromLane="%[3]d" toLane="%[3]d" dir="s" state="M"/>`+"\n",
				ids[i], next, lane)
		}
	}
	b.WriteString("</net>\n")
	return b.Bytes(), ids
}

func (s Spec) writeEdge(b *bytes.Buffer, index int, e edge) {
	fmt.Fprintf(b, `    <edge id="%s" from="j%d" to="j%d" priority="1" type="motorway">`+"\n", e.id, index, index+1)
	for lane := range s.Lanes {
		y := -laneWidth * (float64(s.Lanes-lane) - 0.5)
		shape := make([]string, len(e.shape))
		for i, p := range e.shape {
			shape[i] = fmt.Sprintf("%.3f,%.1f,%.3f", p.x, y, p.z)
		}
		fmt.Fprintf(b, `        <lane id="%s_%[2]d" index="%[2]d" speed="%v" length="%.3f" shape="%s"/>`+"\n",
			e.id, lane, s.Limit, e.length, strings.Join(shape, " "))
	}
	b.WriteString("    </edge>\n")
}

// writeJunction writes the junction after an incoming edge, which the first one lacks.
func (s Spec) writeJunction(b *bytes.Buffer, index int, at point, incoming string, through bool) {
	var lanes []string
	if incoming != "" {
		for lane := range s.Lanes {
			lanes = append(lanes, fmt.Sprint(incoming, "_", lane))
		}
	}
	fmt.Fprintf(b,
		`    <junction id="j%d" x="%.3[2]f" y="0" z="%.3[3]f" incLanes="%[4]s" intLanes=""`+
			` shape="%.3[2]f,0,%.3[3]f %.3[2]f,%.1[5]f,%.3[3]f"`,
		index, at.x, at.z, strings.Join(lanes, " "), -laneWidth*float64(s.Lanes))
	if !through {
		b.WriteString(` type="dead_end"/>` + "\n")
		return
	}
	b.WriteString(` type="priority">` + "\n")
	for lane := range s.Lanes {
		fmt.Fprintf(b, `        <request index="%d" response="%[2]s" foes="%[2]s"/>`+"\n", lane, strings.Repeat("0", s.Lanes))
	}
	b.WriteString("    </junction>\n")
}
