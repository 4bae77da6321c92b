package traci

import (
	"image/color"
	"slices"
)

// A value is a caller's destination, seen as a type that can decode into it.
// Converting the pointer, as package flag does, makes a binding free.
type value interface {
	decode(d *decoder)
}

type (
	doubleValue     float64
	intValue        int
	stringValue     string
	stringsValue    []string
	speedModeValue  SpeedMode
	leaderValue     Leader
	collisionsValue []Collision
	colorValue      color.NRGBA
	stopsValue      []Stop
)

func asDouble(p *float64) value         { return (*doubleValue)(p) }
func asInt(p *int) value                { return (*intValue)(p) }
func asString(p *string) value          { return (*stringValue)(p) }
func asStrings(p *[]string) value       { return (*stringsValue)(p) }
func asSpeedMode(p *SpeedMode) value    { return (*speedModeValue)(p) }
func asLeader(p *Leader) value          { return (*leaderValue)(p) }
func asCollisions(p *[]Collision) value { return (*collisionsValue)(p) }
func asColor(p *color.NRGBA) value      { return (*colorValue)(p) }
func asStops(p *[]Stop) value           { return (*stopsValue)(p) }

func (v *doubleValue) decode(d *decoder) {
	d.tag(tagDouble)
	*v = doubleValue(d.double())
}

func (v *intValue) decode(d *decoder) {
	d.tag(tagInt)
	*v = intValue(d.int())
}

func (v *stringValue) decode(d *decoder) {
	d.tag(tagString)
	d.string((*string)(v))
}

func (v *stringsValue) decode(d *decoder) {
	d.tag(tagStrings)
	*v = resize(*v, d.count(4))
	for i := range *v {
		d.string(&(*v)[i])
	}
}

func (v *speedModeValue) decode(d *decoder) {
	d.tag(tagInt)
	*v = speedModeValue(d.int())
}

func (v *leaderValue) decode(d *decoder) {
	d.tag(tagCompound)
	if n := d.int(); n != 2 {
		d.failf("a leader has 2 parts, not %d", n)
	}
	asString(&v.ID).decode(d)
	asDouble(&v.Gap).decode(d)
}

func (v *collisionsValue) decode(d *decoder) {
	const smallest = 6*(1+4) + 3*(1+8) // six empty strings and three doubles
	d.tag(tagCompound)
	d.int() // the number of parts, which says no more than the count below
	d.tag(tagInt)
	*v = resize(*v, d.count(smallest))
	for i := range *v {
		c := &(*v)[i]
		asString(&c.Collider).decode(d)
		asString(&c.Victim).decode(d)
		asString(&c.ColliderType).decode(d)
		asString(&c.VictimType).decode(d)
		asDouble(&c.ColliderSpeed).decode(d)
		asDouble(&c.VictimSpeed).decode(d)
		asString(&c.Kind).decode(d)
		asString(&c.Lane).decode(d)
		asDouble(&c.Position).decode(d)
	}
}

func (v *colorValue) decode(d *decoder) {
	d.tag(tagColor)
	*v = colorValue{R: d.byte(), G: d.byte(), B: d.byte(), A: d.byte()}
}

func (v *stopsValue) decode(d *decoder) {
	const smallest = 3*(1+4) + 3*(1+8)
	d.tag(tagCompound)
	d.int() // the number of parts, which says no more than the count below
	d.tag(tagInt)
	*v = resize(*v, d.count(smallest))
	for i := range *v {
		asString(&(*v)[i].Lane).decode(d)
		asDouble(&(*v)[i].End).decode(d)
		for range 4 { // stopping place, flags, duration and until
			d.skipValue()
		}
		asDouble(&(*v)[i].Start).decode(d)
		for range 9 { // three times, five names and a speed
			d.skipValue()
		}
	}
}

// resize returns s with length n, in the same array if that is large enough.
func resize[S ~[]E, E any](s S, n int) S {
	return slices.Grow(s[:0], n)[:n]
}
