package platoon

import (
	"cmp"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

// withQueue puts a queue on the track, whose tail starts at 1500 m and drifts.
// It is reported every five seconds, in cells of 50 m within range.
func withQueue(tr *track, speed, drift float64) (tail func() float64) {
	tail = func() float64 { return 1500 + drift*tr.time }
	var report *Report
	due := 0.0
	tr.traffic = func() *Report {
		if tr.time >= due {
			report, due = &Report{}, due+5
			for start := float64(int(tail()/50)) * 50; start < tr.trucks[0].position+1000; start += 50 {
				report.Cells = append(report.Cells, Cell{Start: start, Speed: speed, Vehicles: 4})
			}
		}
		return report
	}
	return tail
}

func TestATruckCoastsToAQueueAndReachesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		speed := rapid.SampledFrom([]float64{0, 3, 10}).Draw(t, "speed")
		step := rapid.SampledFrom([]float64{0.1, 0.5, 1}).Draw(t, "step")
		arrive := func(s Settings) (fuel, seconds float64) {
			tr := newTrack(t, s, step, 1, level)
			truck, tail := tr.trucks[0], withQueue(tr, speed, speed)
			tr.obstacle = func(k *testTruck) *Ahead {
				if gap := tail() - k.position; gap < 250 {
					return &Ahead{Gap: gap, Speed: speed}
				}
				return nil
			}
			for tail()-truck.position > 2+1.4*speed+10 {
				tr.advance()
				if truck.accel < -2.1 || tr.time > 300 {
					t.Fatalf("%g m/s² at %g m and %g s", truck.accel, truck.position, tr.time)
				}
			}
			return truck.fuel, tr.time
		}
		fuel, seconds := arrive(planning())
		unplannedFuel, unplannedSeconds := arrive(platooning())
		expect.Between(t, "fuel saved, kg", unplannedFuel-fuel, 0.05, 0.3)
		expect.Between(t, "time lost, s", seconds-unplannedSeconds, -1, 15)
	})
}

func TestThePlanAimsWhereTheTailWillBe(t *testing.T) {
	for _, drift := range []float64{-4, 0, 5} {
		tr := newTrack(t, planning(), 0.1, 1, level)
		truck, tail := tr.trucks[0], withQueue(tr, 5, drift)
		for tail()-truck.position > 400 {
			tr.advance()
		}
		aim, then := truck.driver.planner.coordinator.queue.start, tail()
		// With no vehicle in sight, the report is dropped and the truck drives on to the tail.
		for truck.position < tail() {
			tr.advance()
		}
		t.Logf("drift %g m/s: the tail went from %.0f to %.0f m, and the aim was %.0f", drift, then, tail(), aim)
		// A cell is 50 m, and a plan is kept until its target has moved by a tenth of the distance.
		expect.Near(t, "aim", aim, tail(), 50+40)
		expect.Equal(t, "the aim leads the tail", cmp.Compare(aim, then), cmp.Compare(drift, 0))
	}
}

func TestWhatCountsAsAQueue(t *testing.T) {
	r, err := road.New(road.Segment{Length: 1000, Limit: 25}, road.Segment{Length: 1, Limit: 10})
	expect.NoError(t, err)
	cells := []Cell{
		{0, 5, 1}, {50, 24, 2}, // a slow vehicle
		{200, 5, 2}, {400, 5, 2}, // too far apart
		{600, 14, 1}, {650, 3, 2}, // a queue
		{700, 20, 3}, {1050, 9, 5}, // at the limit
		{1200, 0, 7}, // another queue
	}
	expect.Equal(t, "queued cells", queuedCells(nil, cells, r), []Cell{{600, 14, 1}, {650, 3, 2}, {1200, 0, 7}})
}

func TestSeveralLimitsInARowAreMetWithoutDriving(t *testing.T) {
	limits := []road.Segment{
		{Length: 1500, Limit: 25}, {Length: 300, Limit: 22}, {Length: 300, Limit: 17}, {Length: 1, Limit: 11},
	}
	tr := newTrack(t, planning(), 0.1, 1, limits...)
	truck := tr.trucks[0]
	tr.driveTo(t, 600, func() {})
	fuel, start := truck.fuel, tr.time
	tr.driveTo(t, 2090, func() {
		_, limit := tr.road.LowestLimit(truck.position, truck.position)
		expect.Between(t, "speed", truck.speed, 10.9, limit+0.3)
		expect.Between(t, "acceleration", truck.accel, -1.55, 0.05)
	})
	expect.Within(t, "fuel, against idling", truck.fuel-fuel, 0.59e-3*(tr.time-start), 0.05)
}

func TestAReportAloneIsNoReasonToBrakeOrToLag(t *testing.T) {
	for _, speed := range []float64{25, 10} {
		// The queue has dissolved, and the car ahead drives through it.
		tr := newTrack(t, planning(), 0.1, 1, level)
		truck := tr.trucks[0]
		truck.position, truck.speed = 1000, speed
		withQueue(tr, 2, 0)
		tr.obstacle = func(k *testTruck) *Ahead {
			return &Ahead{Gap: 1060 + (speed+0.5)*tr.time - k.position, Speed: speed + 0.5}
		}
		tr.driveTo(t, 1450, func() {
			if truck.command.Mode == ModeQueue {
				expect.Between(t, "acceleration asked for the queue", truck.command.Accel, -0.08, 1.5)
			}
		})
		expect.Between(t, "speed", truck.speed, min(speed, 23), 25)
	}
}

func TestATailThatRunsAwayIsNotPlannedFor(t *testing.T) {
	const queueSpeed, away = 10.0, 500.0
	rapid.Check(t, func(t *rapid.T) {
		watch := queueWatch{
			cells:     []Cell{{Start: away, Speed: queueSpeed}},
			sightings: []sighting{{-1, away - queueSpeed}, {0, away}},
		}
		speed := queueSpeed + rapid.Float64Range(0, 15).Draw(t, "faster")
		var now stepState
		now.Speed, now.SetSpeed = speed, 25
		goal, found := watch.target(&now)
		expect.Between(t, "distance", goal.start, 0, 20*away)
		expect.Equal(t, "a clearly faster truck plans", found || speed < queueSpeed+1, true)
	})
}
