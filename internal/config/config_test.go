package config

import (
	"errors"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

const privateEffect Effect = 1

type room struct {
	Width float64
	Light string
}

type house struct {
	Floors int
	Hall   room
	Rooms  map[string]room
	Sweep  Sweep
}

func (r *room) keys() Section {
	feet := Unit{Symbol: "ft", Name: "feet", Times: 0.3048}
	return Section{Short: "light", Keys: []Key{
		{Name: "width_ft", Value: Number{To: &r.Width, Unit: feet, Default: 7, Range: bounds.AtMost(100)}},
		{Name: "light", Value: Word{To: &r.Light, Default: "warm", Choices: []string{"warm", "cold"}}},
	}}
}

func (h *house) keys() Section {
	return Section{Keys: []Key{
		{Name: "floors", Value: Whole{To: &h.Floors, Default: 1}, Fixed: true},
		{Name: "sweep", Value: &h.Sweep, Affects: privateEffect},
		{Name: "hall", Value: h.Hall.keys()},
		{Name: "rooms", Value: Map(&h.Rooms, func() room { return h.Hall }, (*room).keys), Affects: privateEffect},
	}}
}

func parse(t *testing.T, content string, overrides ...string) *Document {
	t.Helper()
	doc, err := Parse("house.yaml", []byte(content))
	expect.NoError(t, err)
	keys := new(house).keys()
	doc.FoldCase(keys)
	for _, override := range overrides {
		expect.NoError(t, doc.Override(keys, override))
	}
	return doc
}

func decode(doc *Document) (*house, Input, error) {
	h := new(house)
	h.keys().SetDefaults()
	input, err := doc.Decode(h.keys())
	return h, input, errors.Join(err, input.Refused)
}

func TestVariablesAreInSIAndAreWrittenAsTyped(t *testing.T) {
	h, input, err := decode(parse(t, "Hall: COLD\nrooms: {B10: , B2: warm}", "rooms.B2.Width_ft=13.333333333333334"))
	expect.NoError(t, err)
	expect.Near(t, "inherited width in m", h.Rooms["B10"].Width, 2.1336, 1e-12)
	expect.Equal(t, "text", Render(input.Encode(h.keys(), nil)), `floors: 1
sweep: {}
hall:
  width_ft: 7
  light: cold
rooms:
  B2:
    width_ft: 13.333333333333334
    light: warm
  B10:
    width_ft: 7
    light: cold
`)
	public := func(e Effect) bool { return e != privateEffect }
	expect.Equal(t, "chosen keys", Render(input.Encode(h.keys(), public)),
		"floors: 1\nhall:\n  width_ft: 7\n  light: cold\n")
}

func TestErrorsNameThePlaceAndTheKey(t *testing.T) {
	for content, want := range map[string]string{
		"\nhall: {width_ft: 200}":   "house.yaml, line 2: hall.width_ft: it is in feet, and must be at most 100, not 200",
		"rooms: {a.b: dim}":         `rooms."a.b".light: it must be warm or cold, not "dim"`,
		"hall: {width: 2}":          `hall.width: there is no such key; did you mean "width_ft"?`,
		"floors: 1.5":               "floors: it takes a whole number",
		"sweep: {floors: [1, 2]}":   "cannot be swept",
		"rooms: {a: warm, a: cold}": "rooms.a: the key is given twice",
	} {
		_, _, err := decode(parse(t, content))
		expect.Error(t, err, want)
	}
}

func TestAValidatorsErrorGetsItsKey(t *testing.T) {
	h, input, err := decode(parse(t, "hall: {width_ft: 50}"))
	expect.NoError(t, err)
	err = bounds.Check("the", bounds.Positive("width", &h.Hall.Width).AtMost(3.048))
	expect.Error(t, input.NameKey(err, h.keys(), "my.house"),
		`"my.house".hall.width_ft: the width must be at most 10, not 50`)
}

func TestWhatInheritsFollowsASweptKey(t *testing.T) {
	doc := parse(t, "rooms: {a: }\nsweep: {hall.width_ft: [1, 2]}", "sweep.hall.light=Warm,Cold")
	h, _, err := decode(doc)
	expect.NoError(t, err)
	expect.Equal(t, "the last key runs fastest", h.Sweep.Describe(1), "hall.width_ft 1, hall.light cold")

	var points []*yaml.Node
	for i, want := range []room{{0.3048, "warm"}, {0.3048, "cold"}} {
		at, err := doc.At(h.keys(), h.Sweep, i)
		expect.NoError(t, err)
		point, input, err := decode(at)
		expect.NoError(t, err)
		expect.Equal(t, "room", point.Rooms["a"], want)
		points = append(points, Member(input.Encode(point.keys(), nil), "hall"))
	}
	KeepShared(points[0], points)
	expect.Equal(t, "what both points share", Render(points[0]), "width_ft: 1\n")
}
