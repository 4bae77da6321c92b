package track

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/truck"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// line is a platoon in motion.
type line struct {
	*Platoon
	step    float64 // s
	members []member
	drives  []Drive
}

type member struct {
	*truck.Truck
	// position is that of its front, in m. Its speed changes to next during the step, in m/s.
	position, speed, next float64
}

// newLine returns the trucks at the road's start, at one speed. The caller spaces them out.
func (p *Platoon) newLine(speed, step float64) *line {
	const maxSamples = 1e6 // to make room for at once
	samples := min(1.05*p.Road.Length()/max(p.Road.Cruise(0), 1)/step, maxSamples)
	l := &line{Platoon: p, step: step}
	for _, physics := range p.Trucks {
		l.members = append(l.members, member{Truck: truck.New(physics), speed: speed})
		l.drives = append(l.drives, Drive{Samples: make([]Sample, 0, int(samples))})
	}
	return l
}

// finished reports whether the last truck has reached the end of the road.
func (l *line) finished() bool { return l.members[len(l.members)-1].position >= l.Road.Length() }

// gap returns the bumper gap ahead of truck i. It is infinite unless that truck is a follower.
func (l *line) gap(i int) float64 {
	if i < 1 || i >= len(l.members) {
		return math.Inf(1)
	}
	return l.members[i-1].position - l.Length - l.members[i].position
}

// conditions returns those of truck i on a grade.
func (l *line) conditions(i int, grade float64) vehicle.Conditions {
	gaps := vehicle.Gaps{Behind: l.gap(i + 1), Ahead: l.gap(i), SecondAhead: l.gap(i - 1)}
	return vehicle.Conditions{Grade: grade, DragReduction: l.members[i].Physics.DragReductionAmong(gaps)}
}

// stepOf returns the step that truck i is about to make, on a grade.
func (l *line) stepOf(i int, grade float64) truck.Step {
	m := &l.members[i]
	return truck.Step{From: m.speed, To: m.next, Duration: l.step, Conditions: l.conditions(i, grade)}
}

// move charges every truck with the step that begins at a time, and makes it.
func (l *line) move(time float64, slopes road.Slopes) {
	for i := range l.members {
		l.charge(i, time, slopes)
	}
	for i := range l.members {
		m := &l.members[i]
		m.position += (m.speed + m.next) / 2 * l.step
		m.speed = m.next
	}
}

// charge books a step of truck i, as far as it lies on the road.
func (l *line) charge(i int, time float64, slopes road.Slopes) {
	const noticeable = 0.01 // m/s² of braking
	m, d := &l.members[i], &l.drives[i]
	mean := (m.speed + m.next) / 2
	distance := mean * l.step
	step := l.stepOf(i, slopes.MeanGrade(m.position, m.position+distance))
	step.Conditions.Gear = m.Gearbox.Engaged()
	usage := m.Account(step)

	sample := Sample{
		Time:     time,
		Position: m.position,
		Speed:    m.speed,
		Gap:      l.gap(i),
		Force:    m.Physics.Force(mean, (m.next-m.speed)/l.step, step.Conditions),
		Gear:     m.Gearbox.Selected(),
		Braking:  usage.Energy.Brakes > noticeable*m.Physics.Mass*distance,
		Mode:     m.Command.Mode,
	}
	if i == 0 {
		sample.Gap = math.NaN()
	}
	d.Samples = append(d.Samples, sample)

	share := 1.0
	if distance > 0 {
		share = (min(m.position+distance, l.Road.Length()) - max(m.position, 0)) / distance
	}
	if share <= 0 || distance == 0 && m.position < 0 {
		return
	}
	d.Fuel += share * usage.Fuel
	d.Time += share * l.step
	d.EndSpeed = m.next
	d.Energy.Add(usage.Energy, share)
	d.Shifts += usage.Shifts
	d.Gliding += share * usage.Gliding
	available := m.Physics.TransmissionEfficiency * m.Physics.Power * l.step
	d.Overpower += share * max(usage.Energy.Traction-available, 0)
}
