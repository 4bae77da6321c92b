package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
)

// trafficLog writes the mean speed of all vehicles, in cells of road and time.
type trafficLog struct {
	record.Writer[record.TrafficCell]
	cellLength float64
	period     float64 // the number of the one being summed
	sums       map[place]cellSum
	order      []place
}

type place struct {
	edge *sumo.Edge
	cell int
}

func createTrafficLog(dir string, network *sumo.Network) (*trafficLog, error) {
	file, err := record.Traffic.Create(dir)
	if err != nil {
		return nil, err
	}
	// Cells grow with the network, which keeps the file small.
	const wanted, shortest, longest = 200, 50, 250
	var metres int
	for _, edge := range network.Edges {
		metres += int(edgeLength(edge))
	}
	return &trafficLog{Writer: file, cellLength: float64(min(max(metres/wanted, shortest), longest)), sums: map[place]cellSum{}}, nil
}

// cellsOn divides an edge evenly.
func (l *trafficLog) cellsOn(edge *sumo.Edge) (count, length float64) {
	count = max(math.Round(edgeLength(edge)/l.cellLength), 1)
	return count, edgeLength(edge) / count
}

func (l *trafficLog) add(lane *sumo.Lane, g *glimpse) {
	if lane == nil || lane.Edge.Internal || !g.onRoad() {
		return
	}
	if period := math.Floor(g.time/record.TrafficPeriod + 1e-9); period != l.period {
		l.flush()
		l.period = period
	}
	count, length := l.cellsOn(lane.Edge)
	at := place{lane.Edge, int(min(max(g.lanePosition, 0)/length, count-1))}
	sum, known := l.sums[at]
	if !known {
		l.order = append(l.order, at)
	}
	l.sums[at] = cellSum{sum.speed + g.speed, sum.vehicles + 1}
}

func (l *trafficLog) flush() {
	for _, at := range l.order {
		sum := l.sums[at]
		_, length := l.cellsOn(at.edge)
		l.Add(&record.TrafficCell{Time: l.period * record.TrafficPeriod, Edge: at.edge.ID, From: float64(at.cell) * length, To: float64(at.cell+1) * length, Samples: float64(sum.vehicles), Speed: sum.speed / float64(sum.vehicles)})
	}
	clear(l.sums)
	l.order = l.order[:0]
}

func (l *trafficLog) close() error {
	l.flush()
	return l.Close()
}

// writeCorridor writes the route on which trucks had the most distance to drive.
func (r *run) writeCorridor() error {
	file, err := record.CorridorEdges.Create(r.Run.Dir)
	if err != nil {
		return err
	}
	busiest, _ := newRoute(r.Network, r.routes.busiest(), "ignoring") // it has been laid before
	for _, l := range busiest.legs {
		file.Add(&record.CorridorEdge{Edge: l.edge.ID, Start: l.start, Length: edgeLength(l.edge)})
	}
	return file.Close()
}
