package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// Losers is the vehicles that account for most of an [Outlier].
type Losers struct {
	// IDs names the fewest vehicles that had four fifths of the loss, the worst first.
	IDs []string
	// From and To, in s, are about when they were on the road: a tenth were due earlier, and a tenth left later.
	From, To float64
}

// Losers compares each vehicle with itself, in the runs of the outlier's two [Outlier.Sides].
// Its loss is what it has beyond the change that is usual in the other seeds.
func (o Outlier) Losers(worse, better *Run) Losers {
	m := &metrics[slices.IndexFunc(metrics, func(m metric) bool { return m.name == o.Metric })]
	usual := 1 + o.Others.Mean*units.Percent
	if side, _ := o.Sides(); side == o.Baseline {
		usual = 1 / usual
	}
	expected := map[string]float64{} // the metric's value, by vehicle
	for _, v := range members(better, cohort{})[o.Group] {
		a := account{v, &v.Trip}
		expected[v.ID] = usual * m.amount(a) / m.per(a)
	}

	type loser struct {
		*record.Vehicle
		loss float64
	}
	var losers []loser
	var total float64
	for _, v := range members(worse, cohort{})[o.Group] {
		a := account{v, &v.Trip}
		value, paired := expected[v.ID]
		if loss := m.amount(a) - value*m.per(a); paired && loss > 0 && isFinite(loss) && m.over.has(worse, v) {
			losers = append(losers, loser{v, loss})
			total += loss
		}
	}
	if losers == nil {
		return Losers{}
	}
	slices.SortStableFunc(losers, func(a, b loser) int { return cmp.Compare(b.loss, a.loss) })

	const mostOfTheLoss, tail = 0.8, 0.1
	var l Losers
	var sum float64
	var starts, ends []float64
	for _, v := range losers {
		end := v.Depart + v.Trip.Time
		if math.IsNaN(end) { // It never entered.
			end = worse.End
		}
		l.IDs, starts, ends = append(l.IDs, v.ID), append(starts, v.Due), append(ends, end)
		if sum += v.loss; sum >= mostOfTheLoss*total {
			break
		}
	}
	slices.Sort(starts)
	slices.Sort(ends)
	l.From, l.To = stat.Quantile(tail, stat.Empirical, starts, nil), stat.Quantile(1-tail, stat.Empirical, ends, nil)
	return l
}

// Delay is where and when one run lost more time than another.
type Delay struct {
	// Edge is the one on which most was lost, and Seconds is that loss, summed over the vehicles.
	Edge    string
	Seconds float64
	// From and To, in s, bound the time in which the loss there built up.
	From, To float64
	// FirstEdge and Start say where and when the loss began. A queue grows backwards, so its cause is often there.
	FirstEdge string
	Start     float64
}

// LocateDelay compares the delays of a group in two runs of one seed. It reports false if nothing more was lost.
func LocateDelay(group Group, worse, better []record.EdgeDelay) (d Delay, found bool) {
	excess := excessDelays(group, worse, better)
	byEdge := map[string]float64{}
	for _, cell := range excess {
		byEdge[cell.edge] += cell.seconds
	}
	for _, cell := range excess { // The order of a map would make ties fall by chance.
		if byEdge[cell.edge] > d.Seconds {
			d.Edge, d.Seconds = cell.edge, byEdge[cell.edge]
		}
	}
	if d.Seconds == 0 {
		return Delay{}, false
	}

	// Runs also differ a little by chance, everywhere. So only what is a notable share of the worst counts.
	const notable = 0.2
	var peak float64
	for _, cell := range excess {
		if cell.edge == d.Edge {
			peak = max(peak, cell.seconds)
		}
	}
	d.From, d.Start = math.Inf(1), math.Inf(1)
	for _, cell := range excess {
		if cell.seconds < notable*peak || byEdge[cell.edge] < notable*d.Seconds {
			continue
		}
		if cell.time < d.Start {
			d.FirstEdge, d.Start = cell.edge, cell.time
		}
		if cell.edge == d.Edge {
			d.From, d.To = min(d.From, cell.time), max(d.To, cell.time+record.DelayPeriod)
		}
	}
	// The loss in a queue starts small and grows, and its start is what shows the cause.
	const onset = 0.02
	d.From = reachBack(excess, d.Edge, d.From, onset*peak)
	d.Start = reachBack(excess, d.FirstEdge, d.Start, onset*peak)
	if d.From <= d.Start {
		d.FirstEdge, d.Start = d.Edge, d.From
	}
	return d, true
}

// reachBack moves a time back, period by period, for as long as an edge had at least some seconds of excess delay.
func reachBack(excess []delayCell, edge string, time, least float64) float64 {
	inPeriodBefore := func(c delayCell) bool {
		return c.edge == edge && c.time == time-record.DelayPeriod && c.seconds >= least
	}
	for slices.ContainsFunc(excess, inPeriodBefore) {
		time -= record.DelayPeriod
	}
	return time
}

type delayCell struct {
	edge          string
	time, seconds float64
}

// excessDelays returns a group's delay in one run less that in another, by edge and period.
func excessDelays(group Group, worse, better []record.EdgeDelay) (excess []delayCell) {
	index := map[delayCell]int{}
	add := func(delays []record.EdgeDelay, sign float64) {
		for _, row := range delays {
			key := delayCell{edge: row.Edge, time: row.Time}
			if _, known := index[key]; !known {
				index[key] = len(excess)
				excess = append(excess, key)
			}
			seconds := row.Cars
			if group == GroupTrucks {
				seconds = row.Trucks
			}
			excess[index[key]].seconds += sign * seconds
		}
	}
	add(worse, 1)
	add(better, -1)
	return excess
}
