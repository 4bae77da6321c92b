package measure

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
)

// minEdgeDelay, in s, is the least delay of an edge in a period that gets a row. It keeps the file small.
const minEdgeDelay = 2.0

// delayLog writes the time that trucks and cars lose, by edge and period. It shows where two runs differ.
type delayLog struct {
	file record.Writer[record.EdgeDelay]
	// rows holds the period that begins at start, with its edges as they were first met.
	start float64
	rows  []record.EdgeDelay
	index map[*sumo.Edge]int
}

func createDelayLog(dir string) (*delayLog, error) {
	file, err := record.EdgeDelays.Create(dir)
	if err != nil {
		return nil, err
	}
	return &delayLog{file: file, index: map[*sumo.Edge]int{}}, nil
}

// add takes the seconds that a vehicle has lost on an edge since its last sample.
func (l *delayLog) add(v *record.Vehicle, edge *sumo.Edge, now, lost float64) {
	if start := math.Floor(now/record.DelayPeriod+1e-9) * record.DelayPeriod; start > l.start {
		l.flush()
		l.start = start
	}
	i, known := l.index[edge]
	if !known {
		i = len(l.rows)
		l.index[edge] = i
		l.rows = append(l.rows, record.EdgeDelay{Time: l.start, Edge: edge.ID})
	}
	if v.Group == record.GroupTruck {
		l.rows[i].Trucks += lost
	} else if v.IsCar() {
		l.rows[i].Cars += lost
	}
}

func (l *delayLog) flush() {
	for i := range l.rows {
		if row := &l.rows[i]; row.Trucks+row.Cars >= minEdgeDelay {
			l.file.Add(row)
		}
	}
	clear(l.index)
	l.rows = l.rows[:0]
}

func (l *delayLog) close() error {
	l.flush()
	return l.file.Close()
}

// lostShare returns the share of its time that a vehicle loses at a speed, against the one that it desires on a lane.
func lostShare(v *world.Vehicle, lane *sumo.Lane, speed float64) float64 {
	desired := min(lane.Limit(v.Class)*v.SpeedFactor, v.MaxSpeed)
	if speed >= desired {
		return 0
	}
	return 1 - speed/desired
}
