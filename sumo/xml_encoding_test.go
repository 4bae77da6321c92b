package sumo

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/traci"
)

func deflated(text string) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	fmt.Fprint(w, text)
	w.Close()
	return packed.String()
}

// One SUMO reads a file in each encoding, and must name all as we do.
func TestIdentifiersAreThoseSUMOReadsInAnyEncoding(t *testing.T) {
	t.Parallel()
	cases := []struct {
		declared string
		encoding encoding.Encoding
		name     string
		pack     func(string) string
	}{
		{"UTF-8", unicode.UTF8, "żółć🚚", gzipped},
		{"UTF-8", unicode.UTF8, "größe", deflated},
		{"UTF-8", unicode.UTF8BOM, "Lkw\u00a0groß", nil},
		{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "卡车🚚", nil},
		{"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "卡车", gzipped},
		{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "фура", nil},
		{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "фура", nil},
		{"UCS-4", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "φορτηγό", nil},
		{"UCS-4", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "φορτηγό", nil},
		{"ISO-8859-1", charmap.ISO8859_1, "camión\u0080", nil},
		{"windows-1252", charmap.Windows1252, "cœur€", nil},
		{"Shift_JIS", japanese.ShiftJIS, "トラック", nil},
		{"Latin-1", charmap.ISO8859_1, "camión\u0080", nil},
		{"cp932", japanese.ShiftJIS, "貨物", nil},
		{"IBM1140", charmap.CodePage1140, "släp€", nil},
		{"IBM037", charmap.CodePage037, "släp", nil},
	}
	encode := func(e encoding.Encoding, declared, text string) string {
		encoded, err := e.NewEncoder().String(`<?xml version="1.0" encoding="` + declared + `"?>` + text)
		expect.NoError(t, err)
		return encoded
	}
	// SUMO 1.15 cuts a route at each character beyond ASCII, so vehicles take the other edge.
	contents := files{"é.net.xml": encode(charmap.ISO8859_1, "ISO-8859-1", `<net version="1.9">
		<location netOffset="0,0" convBoundary="0,0,900,0" origBoundary="0,0,900,0" projParameter="!"/>
		<edge id="Straße" from="a" to="b"><lane id="Straße_0" index="0" speed="20" length="900" shape="0,0 900,0"/></edge>
		<edge id="road" from="a" to="b"><lane id="road_0" index="0" speed="20" length="900" shape="0,9 900,9"/></edge>
		<junction id="a" type="dead_end" x="0" y="0" incLanes="" intLanes="" shape="0,0 0,1"/>
		<junction id="b" type="dead_end" x="900" y="0" incLanes="" intLanes="" shape="900,0 900,1"/></net>`)}
	var paths, want []string
	for i, c := range cases {
		path, id := fmt.Sprint(i, ".add.xml"), fmt.Sprint(c.name, i)
		var detector string
		if c.declared == "UTF-16" && c.pack != nil { // its output makes SUMO read our copy of the file
			detector = `<inductionLoop id="loop" lane="Stra&#223;e_0" pos="1" freq="9" file="loop.xml"/>`
		}
		contents[path] = encode(c.encoding, c.declared, fmt.Sprintf(`<additional>%s<vType id="%s"/>
			<trip id="%[2]s" type="%[2]s" depart="0" departPos="%d" from="road" to="road"/></additional>`,
			detector, id, 10+50*i))
		if c.pack != nil {
			contents[path] = c.pack(contents[path])
		}
		paths = append(paths, path)
		want = append(want, id)
	}
	contents["s.sumocfg"] = encode(cases[3].encoding, "UTF-16",
		`<configuration><n v="é.net.xml"/><a v="`+strings.Join(paths, ",")+`"/></configuration>`)

	s := load(t, filepath.Join(write(t, t.TempDir(), contents), "s.sumocfg"))
	types, err := s.VehicleTypes()
	expect.NoError(t, err)
	network, err := ReadNetwork(s.NetFile)
	expect.NoError(t, err)
	p := start(t, s, Run{Dir: t.TempDir(), Seed: 1})
	stepTo(t, p, 1)
	for i, id := range want {
		var vehicleType string
		p.Conn().Get(id, traci.VehicleType.Into(&vehicleType))
		expect.NoError(t, p.Conn().Flush(t.Context()))
		expect.Equal(t, "the type, as SUMO and we read it", []string{vehicleType, types[i].ID}, []string{id, id})
	}
	var limit float64
	p.Conn().Get(network.Edges["Straße"].Lanes[0].ID, traci.LaneMaxSpeed.Into(&limit))
	expect.NoError(t, p.Conn().Flush(t.Context()))
	expect.Equal(t, "the limit of a lane", limit, network.Edges["Straße"].Lanes[0].Speed)
	expect.NoError(t, p.Close(t.Context()))
	trips, err := p.Trips()
	expect.NoError(t, err)
	for _, trip := range trips {
		expect.Equal(t, "a trip's id and type", trip.ID, trip.Type)
		want = slices.DeleteFunc(want, func(id string) bool { return id == trip.ID })
	}
	expect.Equal(t, "vehicles without a trip", want, []string{})
}
