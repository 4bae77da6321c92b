package optimizer

import (
	"fmt"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// maxGridNodes bounds memory to some hundreds of megabytes. A plan over
	// 100 km on the default grid has 2.5 million nodes.
	maxGridNodes = 20e6
	// crawl, in m/s, keeps a truck moving until its last stage; at rest, a stage takes for ever.
	crawl = 0.1
	// halvings is how often the last stage is halved.
	halvings = 6
	// speedTolerance, in m/s, absorbs rounding at the borders of a stage.
	speedTolerance = 1e-9
)

// stage is one point of the distance grid and the stretch that follows it.
type stage struct {
	position, length float64
	conditions       vehicle.Conditions

	// The end can be reached from exactly the speeds in [lowest, highest].
	// Knowing these borders keeps infinite costs out of the interpolation.
	lowest, highest float64
	// glide is the speed that coasts to the end without braking. The cost-to-go
	// has a kink there, which interpolation would smear unless it is a node.
	glide float64

	speeds   []float64 // rising
	costToGo []float64 // J of Eq. 21, for each of speeds
}

// layOutStages works backwards from the end to find each stage's speeds.
func (p *Slowdown) layOutStages() ([]stage, error) {
	if need := (p.From*p.From - p.To*p.To) / (2 * p.MaxDecel); need > p.Distance*(1+speedTolerance) {
		return nil, fmt.Errorf("%w: braking at %g m/s² takes %.1f m and there are %g m; allow more distance or %.2f m/s²",
			ErrInfeasible, p.MaxDecel, need, p.Distance, math.Ceil(100*p.MaxDecel*need/p.Distance)/100)
	}
	count := max(math.Ceil(p.Distance/p.Grid.Stage-1e-9), 1)
	end := p.Start + p.Distance
	if err := p.checkGridSize(count, end); err != nil {
		return nil, err
	}

	positions := p.stagePositions(int(count))
	stages := make([]stage, len(positions))
	stages[len(stages)-1] = stage{position: end, lowest: p.To, highest: p.To, glide: p.To, speeds: []float64{p.To}, costToGo: []float64{0}}
	for k := len(stages) - 2; k >= 0; k-- {
		s, next := &stages[k], &stages[k+1]
		s.position, s.length = positions[k], next.position-positions[k]
		s.conditions.Grade = p.Road.MeanGrade(s.position, next.position)

		// Speed is monotonic within a stage, so a limit must hold at both its ends.
		_, limit := p.Road.LowestLimit(positions[max(k-1, 0)], next.position-speedTolerance)
		s.highest = speedAfter(next.highest, p.MaxDecel, s.length)
		if k > 0 { // a truck that starts above the limit may brake down to it
			s.highest = min(s.highest, limit)
		}
		if err := p.findLowest(s, next); err != nil {
			return nil, err
		}
		s.glide = min(max(s.cross(next.glide, -s.length, p.Truck.CoastAccel), s.lowest), s.highest)
		s.speeds = p.gridSpeeds(s)
	}

	switch first := &stages[0]; {
	case p.From > first.highest+speedTolerance:
		return nil, fmt.Errorf("%w: braking at %g m/s² is too gentle for a speed limit on the way", ErrInfeasible, p.MaxDecel)
	case p.fullPower(p.From, first) < stages[1].lowest-speedTolerance:
		return nil, p.tooWeak()
	}
	return stages, nil
}

// stagePositions returns count even stages. Unless the plan is confined to the
// grid, the last is halved again and again: close to a standstill its few
// metres take seconds, and one acceleration for all of them would be too coarse.
func (p *Slowdown) stagePositions(count int) []float64 {
	length, end := p.Distance/float64(count), p.Start+p.Distance
	positions := make([]float64, count, count+halvings+1)
	for k := range positions {
		positions[k] = p.Start + float64(k)*length
	}
	for i := 0; i < halvings && !p.Grid.NodesOnly; i++ {
		length /= 2
		positions = append(positions, end-length)
	}
	return append(positions, end)
}

func (p *Slowdown) checkGridSize(stages, end float64) error {
	top := p.From
	for _, limit := range p.Road.Limits(p.Start, end) {
		top = max(top, limit)
	}
	if nodes := stages * ((top-min(p.From, p.To))/p.Grid.SpeedStep + 10); nodes > maxGridNodes {
		return fmt.Errorf("the grid would have %.3g nodes and the limit is %.3g; use longer stages or a larger speed step", nodes, maxGridNodes)
	}
	return nil
}

// findLowest sets the lowest speed from which full power reaches the next stage's.
func (p *Slowdown) findLowest(s, next *stage) error {
	floor := min(p.From, p.To)
	if s.highest < floor-speedTolerance || s.highest == 0 {
		return fmt.Errorf("%w: a limit on the way is below both the start and the end speed", ErrInfeasible)
	}
	s.lowest = min(max(floor, crawl), s.highest)
	if p.fullPower(s.lowest, s) >= next.lowest {
		return nil
	}
	if p.fullPower(s.highest, s) < next.lowest {
		return p.tooWeak()
	}
	tooSlow := s.lowest
	for s.lowest = s.highest; s.lowest-tooSlow > speedTolerance; {
		if middle := (tooSlow + s.lowest) / 2; p.fullPower(middle, s) >= next.lowest {
			s.lowest = middle
		} else {
			tooSlow = middle
		}
	}
	return nil
}

func (p *Slowdown) tooWeak() error {
	return fmt.Errorf("%w: at full power and within the speed limit, the truck falls short of the end speed; lower that, or the slope", ErrInfeasible)
}

// gridSpeeds returns the speeds To + i·SpeedStep within a stage's borders, with
// the borders and the glide. All stages share that grid, so holding a speed is exact.
func (p *Slowdown) gridSpeeds(s *stage) []float64 {
	step := p.Grid.SpeedStep
	speeds := make([]float64, 0, int((s.highest-s.lowest)/step)+5)
	for i := math.Ceil((s.lowest - speedTolerance - p.To) / step); p.To+i*step <= s.highest+speedTolerance; i++ {
		speeds = append(speeds, min(max(p.To+i*step, s.lowest), s.highest))
	}
	if p.Grid.NodesOnly {
		return speeds
	}
	speeds = append(speeds, s.lowest, s.glide, s.highest)
	slices.Sort(speeds)
	return slices.Compact(speeds)
}

func (p *Slowdown) fullPower(speed float64, s *stage) float64 {
	return s.cross(speed, s.length, p.Truck.MaxAccel)
}

// cross returns the speed after a distance, or before a negative one, under an
// acceleration that depends on speed. Like the fuel account it uses the mean
// speed, so that coasting is charged no traction.
func (s *stage) cross(speed, distance float64, accel func(float64, vehicle.Conditions) float64) float64 {
	next := speed
	for range 20 {
		previous := next
		next = speedAfter(speed, accel((speed+next)/2, s.conditions), distance)
		if math.Abs(next-previous) < 1e-7 {
			break
		}
	}
	return next
}
