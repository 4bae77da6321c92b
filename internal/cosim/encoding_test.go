package cosim

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
)

func TestTrucksPlatoonWhateverTheirNamesAndEncodings(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "Straße d'été")
	expect.NoError(t, os.Mkdir(dir, 0o777))
	write := func(name, declared string, e encoding.Encoding, text string) {
		encoded, err := e.NewEncoder().String(`<?xml version="1.0" encoding="` + declared + `"?>` + text)
		expect.NoError(t, err)
		expect.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(encoded), 0o666))
	}
	write(
		"côte.sumocfg",
		"windows-1252",
		charmap.Windows1252,
		`<configuration><net-file value="réseau.net.xml"/><route-files value="cœur.rou.xml"/>
			<step-length value="0.5"/></configuration>`,
	)
	// SUMO 1.15 cuts a route at each character beyond ASCII, so the edge has a plain name.
	write("réseau.net.xml", "ISO-8859-1", charmap.ISO8859_1, `<net version="1.9">
		<location netOffset="0,0" convBoundary="0,0,3000,0" origBoundary="0,0,3000,0" projParameter="!"/>
		<edge id="road" from="Zürich" to="b"><lane id="road_0" index="0" speed="25" length="3000" shape="0,0 3000,0"/></edge>
		<junction id="Zürich" type="dead_end" x="0" y="0" incLanes="" intLanes="" shape="0,0 0,1"/>
		<junction id="b" type="dead_end" x="3000" y="0" incLanes="" intLanes="" shape="3000,0 3000,1"/></net>`)
	write(
		"cœur.rou.xml",
		"UTF-16",
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		`<routes><vType id="тягач" vClass="trailer" speedDev="0"/>
		<trip id="卡车" type="тягач" depart="0" departPos="100" departSpeed="22" from="road" to="road"/>
		<trip id="żółw🚚" type="тягач" depart="0" departPos="30" departSpeed="22" from="road" to="road"/></routes>`,
	)

	config := configure(t, filepath.Join(dir, "côte.sumocfg"))
	config.Trucks["тягач"], config.Measure.Dir = config.Trucks["truck"], filepath.Join(dir, "résultats 1")
	run := simulate(t, config, lookingAhead())
	follower, trace := run.vehicle("żółw🚚"), run.trace("żółw🚚")
	expect.Equal(t, "the follower",
		[]any{follower.Type, follower.Role, follower.Finished}, []any{"тягач", record.RoleFollower, true})
	expect.Equal(t, "its lane and the truck ahead", []string{trace[9].Lane, trace[9].Ahead}, []string{"road_0", "卡车"})
}
