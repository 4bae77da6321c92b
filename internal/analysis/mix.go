package analysis

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/stats"
)

// mix follows a ratio of a group that consists of other groups, such as the fuel of all vehicles.
type mix struct {
	stats.Mix
	parts []int // the indices of the same metric and scope of those groups, among the quantities
}

// newMix returns nil for a quantity that needs none. A sum is exact whatever the parts' shares are.
func newMix(whole quantity, all []quantity) *mix {
	if whole.group.parts == nil || whole.metric.per == nil {
		return nil
	}
	m := &mix{}
	for i, q := range all {
		if q.scope == whole.scope && q.metric == whole.metric && slices.Contains(whole.group.parts, q.group.name) {
			m.parts = append(m.parts, i)
		}
	}
	return m
}

// addSeed takes the readings of all quantities under the strategy and under its baseline.
func (m *mix) addSeed(own, base []reading) {
	parts := make([]stats.Part, len(m.parts))
	for k, i := range m.parts {
		parts[k] = stats.Part{Own: own[i].value, Base: base[i].value, Weight: base[i].denominator}
	}
	m.Add(parts)
}
