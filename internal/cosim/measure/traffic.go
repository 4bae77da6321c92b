package measure

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
)

// trafficLog writes the mean speed of all vehicles, in cells of road and time.
type trafficLog struct {
	file       record.Writer[record.TrafficCell]
	cellLength float64
	// period is the number of the one being summed, and order lists its cells as they were first met.
	period float64
	sums   map[roadCell]speedSum
	order  []roadCell
}

type roadCell struct {
	edge  *sumo.Edge
	index int
}

type speedSum struct{ speed, samples float64 }

func createTrafficLog(dir string, network *sumo.Network) (*trafficLog, error) {
	file, err := record.Traffic.Create(dir)
	if err != nil {
		return nil, err
	}
	// Cells grow with the network, which keeps the file small.
	const wantedCells = 200
	const shortest, longest = 50, 250 // m
	var metres int
	for _, edge := range network.Edges {
		metres += int(netgeom.EdgeLength(edge))
	}
	cellLength := float64(min(max(metres/wantedCells, shortest), longest))
	return &trafficLog{file: file, cellLength: cellLength, sums: map[roadCell]speedSum{}}, nil
}

// cellsOn divides an edge evenly.
func (l *trafficLog) cellsOn(edge *sumo.Edge) (count, length float64) {
	count = max(math.Round(netgeom.EdgeLength(edge)/l.cellLength), 1)
	return count, netgeom.EdgeLength(edge) / count
}

func (l *trafficLog) add(s *sample) {
	if s.Lane == nil || s.Lane.Edge.Internal || !s.OnRoad() {
		return
	}
	if period := math.Floor(s.time/record.TrafficPeriod + 1e-9); period != l.period {
		l.flush()
		l.period = period
	}
	count, length := l.cellsOn(s.Lane.Edge)
	cell := roadCell{s.Lane.Edge, int(min(max(s.LanePosition, 0)/length, count-1))}
	sum, known := l.sums[cell]
	if !known {
		l.order = append(l.order, cell)
	}
	l.sums[cell] = speedSum{sum.speed + s.Speed, sum.samples + 1}
}

func (l *trafficLog) flush() {
	row := record.TrafficCell{Time: l.period * record.TrafficPeriod}
	for _, cell := range l.order {
		sum := l.sums[cell]
		_, length := l.cellsOn(cell.edge)
		row.Edge = cell.edge.ID
		row.From, row.To = float64(cell.index)*length, float64(cell.index+1)*length
		row.Samples, row.Speed = sum.samples, sum.speed/sum.samples
		l.file.Add(&row)
	}
	clear(l.sums)
	l.order = l.order[:0]
}

func (l *trafficLog) close() error {
	l.flush()
	return l.file.Close()
}

func writeCorridor(dir string, route *netgeom.Route) error {
	edges := make([]record.CorridorEdge, len(route.Legs))
	for i, leg := range route.Legs {
		edges[i] = record.CorridorEdge{Edge: leg.Edge.ID, Start: leg.Start, Length: netgeom.EdgeLength(leg.Edge)}
	}
	return record.CorridorEdges.Write(dir, edges)
}
