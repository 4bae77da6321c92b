package cosim

import (
	"cmp"
	"math"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	trafficFile  = "traffic.csv"
	corridorFile = "corridor.csv"
)

// TrafficPeriod is the time, in s, that a [TrafficCell] covers.
const TrafficPeriod = 10.0

// trafficLog writes the mean speed of all vehicles, in cells of road and time.
type trafficLog struct {
	*logFile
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
	file, err := createLog(filepath.Join(dir, trafficFile), []string{"time_s", "edge", "from_m", "to_m", "samples", "speed_mps"})
	if err != nil {
		return nil, err
	}
	// Cells grow with the network, which keeps the file small.
	const wanted, shortest, longest = 200, 50, 250
	var metres int
	for _, edge := range network.Edges {
		metres += int(edgeLength(edge))
	}
	return &trafficLog{logFile: file, cellLength: float64(min(max(metres/wanted, shortest), longest)), sums: map[place]cellSum{}}, nil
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
	if period := math.Floor(g.time/TrafficPeriod + 1e-9); period != l.period {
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
		l.number(l.period*TrafficPeriod, 0).text(at.edge.ID).number(float64(at.cell)*length, 1).number(float64(at.cell+1)*length, 1).
			number(float64(sum.vehicles), 0).number(sum.speed/float64(sum.vehicles), 2).endRow()
	}
	clear(l.sums)
	l.order = l.order[:0]
}

func (l *trafficLog) close() error {
	l.flush()
	return l.logFile.close()
}

// writeCorridor writes the route on which trucks had the most distance to drive.
func (r *run) writeCorridor() error {
	file, err := createLog(filepath.Join(r.Run.Dir, corridorFile), []string{"edge", "start_m", "length_m"})
	if err != nil {
		return err
	}
	busiest, _ := newRoute(r.Network, r.routes.busiest(), "ignoring") // it has been laid before
	for _, l := range busiest.legs {
		file.text(l.edge.ID).number(l.start, 2).number(edgeLength(l.edge), 2).endRow()
	}
	return file.close()
}

// Corridor is the trucks' main route.
type Corridor struct {
	Starts      map[string]float64 // m, by edge
	First, Last string
	Length      float64
}

// ReadCorridor reads it from the folder of a run that recorded its traffic.
func ReadCorridor(dir string) (Corridor, error) {
	c := Corridor{Starts: map[string]float64{}}
	err := cell.Read(filepath.Join(dir, corridorFile), func(row *cell.Row) {
		edge := row.Text("edge")
		if _, again := c.Starts[edge]; !again {
			c.Starts[edge], c.First, c.Last = row.Number("start_m"), cmp.Or(c.First, edge), edge
			c.Length = c.Starts[edge] + row.Number("length_m")
		}
	})
	return c, err
}

// TrafficCell is the traffic on a stretch of an edge, from a time on.
type TrafficCell struct {
	Edge                           string
	Time, From, To, Samples, Speed float64
}

// ReadTraffic visits the cells that had any vehicle, in order of time.
func ReadTraffic(dir string, visit func(TrafficCell)) error {
	return cell.Read(filepath.Join(dir, trafficFile), func(row *cell.Row) {
		visit(TrafficCell{row.Text("edge"), row.Number("time_s"), row.Number("from_m"), row.Number("to_m"), row.Number("samples"), row.Number("speed_mps")})
	})
}
