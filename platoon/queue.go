package platoon

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/road"
)

// Report is what the roadside unit measured on the road ahead of a truck.
type Report struct {
	// Age is the time, in s, from the measurement to the report's arrival.
	Age   float64
	Cells []Cell // in driving order; those without vehicles are left out
}

// Cell is a short stretch of the truck's lane.
type Cell struct {
	Start    float64 // m along the road
	Speed    float64 // m/s, the mean of its vehicles
	Vehicles int
}

const (
	// A queue is at least queueVehicles in cells at most queueSpacing metres
	// apart, each slower than queueShare of the truck's limit there.
	queueShare    = 0.6
	queueVehicles = 3
	queueSpacing  = 100.0
	// maxGrowth, in m/s, bounds how fast a tail is believed to move upstream.
	maxGrowth = 6.0
	// A tail that moves on at more than the share runaway of the truck's mean speed is met too far off to plan for.
	runaway = 0.95
	// tailMemory, in s, is how long sightings of a tail count towards its speed.
	tailMemory = 20.0
	// tailJump, in m, is how far from its forecast a tail is taken for another one.
	tailJump = 150.0
	// plainSight, in m, is the distance within which a reported queue is believed only if the radar sees a vehicle.
	plainSight = 100.0
)

// queueWatch follows the nearest queue's tail from report to report.
type queueWatch struct {
	report    *Report
	now       float64 // s
	cells     []Cell  // those of the report that are in a queue
	sightings []sighting
}

type sighting struct{ time, position float64 }

// observe takes in a report, if it is a new one.
func (w *queueWatch) observe(s *Situation, step float64) {
	w.now += step
	if s.Traffic == w.report {
		return
	}
	w.report, w.cells = s.Traffic, w.cells[:0]
	if s.Traffic != nil && s.Road != nil {
		w.cells = queuedCells(w.cells, s.Traffic.Cells, s.Road)
	}
	if len(w.cells) == 0 {
		w.sightings = w.sightings[:0]
		return
	}
	latest := sighting{w.now - s.Traffic.Age, w.cells[0].Start}
	if n := len(w.sightings); n > 0 {
		last := w.sightings[n-1]
		forecast := last.position + w.tailSpeed()*(latest.time-last.time)
		if math.Abs(forecast-latest.position) > tailJump {
			w.sightings = w.sightings[:0]
		}
	}
	for len(w.sightings) > 1 && latest.time-w.sightings[0].time > tailMemory {
		w.sightings = slices.Delete(w.sightings, 0, 1)
	}
	w.sightings = append(w.sightings, latest)
}

// queuedCells appends those cells that are part of a queue.
func queuedCells(queued, cells []Cell, r *road.Road) []Cell {
	run, vehicles := len(queued), 0 // where the present run of slow cells starts, and what it holds
	endRun := func() {
		if vehicles < queueVehicles {
			queued = queued[:run]
		}
		run, vehicles = len(queued), 0
	}
	for _, cell := range cells {
		_, limit := r.LowestLimit(cell.Start, cell.Start+queueSpacing) // traffic slows for a limit before it starts
		slow := cell.Speed < queueShare*limit
		if !slow || vehicles > 0 && cell.Start-queued[len(queued)-1].Start > queueSpacing {
			endRun()
		}
		if slow {
			queued, vehicles = append(queued, cell), vehicles+cell.Vehicles
		}
	}
	endRun()
	return queued
}

// tailSpeed is negative while the queue grows. A tail cannot outrun its vehicles.
func (w *queueWatch) tailSpeed() float64 {
	first, last := w.sightings[0], w.sightings[len(w.sightings)-1]
	if last.time <= first.time {
		return 0
	}
	return min(max((last.position-first.position)/(last.time-first.time), -maxGrowth), w.cells[0].Speed)
}

// target returns where the truck will meet the queue, and at which speed.
// Of several slow cells it takes the one that needs the most braking.
func (w *queueWatch) target(now *stepState) (goal target, found bool) {
	// Within a queue, a truck that lagged behind the vehicle ahead would hold everyone up.
	if len(w.cells) == 0 || now.Ahead != nil && now.Speed < queueShare*now.SetSpeed && now.Speed <= now.Ahead.Speed {
		return target{}, false
	}
	drift := w.tailSpeed()
	age := w.now - w.sightings[len(w.sightings)-1].time
	hardest := 0.0
	for _, cell := range w.cells {
		// A truck that coasts and brakes late averages nearly its present speed.
		pace := (3*now.Speed + cell.Speed) / 4
		if cell.Speed >= now.Speed-offPlan || drift >= runaway*pace {
			continue
		}
		distance := (cell.Start + drift*age - now.Position) * pace / (pace - drift)
		// The radar knows better than a report: no queue starts before the vehicle ahead.
		if now.Ahead != nil {
			distance = max(distance, now.gaps.surplus(cell.Speed, now.Ahead))
		} else if distance < plainSight {
			continue
		}
		braking := (now.Speed*now.Speed - cell.Speed*cell.Speed) / (2 * distance)
		if distance >= shortestPlan && braking > hardest {
			hardest = braking
			goal, found = target{now.Road, now.Position + distance, cell.Speed}, true
		}
	}
	return goal, found && (now.Horizon == 0 || goal.start <= now.Horizon)
}

// heedQueue limits what a plan for a queue may ask. Braking on a report alone
// would keep alive a queue that has since dissolved.
func (now *stepState) heedQueue(accel float64, queue target) float64 {
	if now.Ahead != nil && now.Ahead.Speed > queue.limit+offPlan {
		return max(accel, now.easeOff())
	}
	return accel
}
