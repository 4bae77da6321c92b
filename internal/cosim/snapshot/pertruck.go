package snapshot

// PerTruck keeps a value for each truck, so that its owner needs no field in [Truck].
// The zero value is ready to use.
type PerTruck[T any] struct{ values []*T }

// Of returns a truck's value, which starts as the zero T.
func (p *PerTruck[T]) Of(t *Truck) *T {
	if t.index < len(p.values) && p.values[t.index] != nil {
		return p.values[t.index]
	}
	return p.add(t)
}

func (p *PerTruck[T]) add(t *Truck) *T {
	for len(p.values) <= t.index {
		p.values = append(p.values, nil)
	}
	p.values[t.index] = new(T)
	return p.values[t.index]
}

// Forget frees a truck's value. The next [PerTruck.Of] starts anew.
func (p *PerTruck[T]) Forget(t *Truck) {
	if t.index < len(p.values) {
		p.values[t.index] = nil
	}
}
