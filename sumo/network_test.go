package sumo

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func readNetworkText(t *testing.T, text string) (*Network, error) {
	t.Helper()
	return ReadNetwork(filepath.Join(write(t, t.TempDir(), files{"n.xml": text}), "n.xml"))
}

func laneIDs(lanes []*Lane) (ids []string) {
	for _, lane := range lanes {
		ids = append(ids, lane.ID)
	}
	return ids
}

func TestReadNetwork(t *testing.T) {
	n, err := ReadNetwork("testdata/hill/hill.net.xml")
	expect.NoError(t, err)
	expect.Equal(t, "HasHeights", n.HasHeights, true)
	expect.Equal(t, "lanes", laneIDs(n.Edges["up"].Lanes), []string{"up_0", "up_1"})
	up := n.Lanes["up_0"]
	expect.Equal(t, "heights", up.Heights, []Height{{0, 10}, {up.Length, 15.92}})
	expect.Equal(t, "limits", []float64{up.Limit("truck"), up.Limit("passenger")}, []float64{22, 30})
	for lane, want := range map[string]bool{"up_0": true, "up_1": false, "side_0": false} {
		expect.Equal(t, lane+" allows trucks", n.Lanes[lane].Allows("truck"), want)
		expect.Equal(t, lane+" allows cars", n.Lanes[lane].Allows("passenger"), true)
	}
	expect.Equal(t, "limit on the junction", n.Lanes[":b_2_0"].Limit("truck"), 20)
	left, _ := n.Via(n.Edges["up"], n.Edges["side"])
	if len(left) != 2 || !left[0].Edge.Internal || up.Edge.Internal {
		t.Errorf("the left turn leads over %v, want two internal lanes", laneIDs(left))
	}
	if _, connected := n.Via(n.Edges["down"], n.Edges["up"]); connected {
		t.Error("down leads to up, against the direction of travel")
	}
}

func TestLimitsAreThoseSUMODrivesAt(t *testing.T) {
	config := hill(t, t.TempDir(), files{"hill.rou.xml": `<routes>
		<vType id="t" vClass="truck" sigma="0" speedDev="0" accel="50" decel="50"/>
		<trip id="v" type="t" from="up" to="down" depart="0" departSpeed="max"/></routes>`})
	plainSUMO(t, config, "--fcd-output", "fcd.xml", "--step-length", "0.1")
	n, err := ReadNetwork("testdata/hill/hill.net.xml")
	expect.NoError(t, err)
	speeds := map[string][]float64{}
	expect.NoError(t, walkElements(filepath.Join(filepath.Dir(config), "fcd.xml"), func(e element, parent string) error {
		if parent != "timestep" {
			return nil
		}
		speed, err := e.number("speed")
		speeds[e.attr("lane")] = append(speeds[e.attr("lane")], speed)
		return err
	}))
	for _, lane := range []string{"up_0", "down_0"} {
		list := speeds[lane]
		expect.Equal(t, "limit of "+lane, n.Lanes[lane].Limit("truck"), list[len(list)/2])
	}
}

func TestViaTakesTheFastestConnection(t *testing.T) {
	n, err := readNetworkText(t, `<net>
		<edge id=":j_0"><lane id=":j_0_0" speed="30" length="5"/><lane id=":j_0_1" speed="20" length="5"/></edge>
		<edge id=":j_1"><lane id=":j_1_0" speed="5" length="5"/></edge>
		<edge id="a"/><edge id="b"/><edge id="c"/>
		<connection from="a" to="b" via=":j_0_0"/><connection from="a" to="b" via=":j_0_1"/>
		<connection from=":j_0" fromLane="0" to="b" via=":j_1_0"/><connection from=":j_0" fromLane="1" to="b"/>
		<connection from="b" to="c"/></net>`)
	expect.NoError(t, err)
	lanes, _ := n.Via(n.Edges["a"], n.Edges["b"])
	expect.Equal(t, "a to b", laneIDs(lanes), []string{":j_0_1"})
	if lanes, connected := n.Via(n.Edges["b"], n.Edges["c"]); !connected || len(lanes) != 0 {
		t.Errorf("b to c: got %v, %v; want a connection without lanes", laneIDs(lanes), connected)
	}
	expect.Equal(t, "HasHeights", n.HasHeights, false)
}

func TestReadNetworkEncodings(t *testing.T) {
	const net = `<net><edge id="Straße"/></net>`
	encoder := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	wide, err := encoder.String(`<?xml version="1.0" encoding="UTF-16"?>` + net)
	expect.NoError(t, err)
	latin := "<?xml version='1.0' encoding='ISO-8859-1'?><net><edge id='Stra\xdfe'/></net>"
	for name, text := range map[string]string{
		"UTF-8 with a mark": "\ufeff" + `<?xml version="1.0"?>` + net,
		"NUL padding":       net + "\n\x00\x00",
		"UTF-16":            wide,
		"Latin-1":           latin,
		"gzipped Latin-1":   gzipped(latin),
		"entity":            `<!DOCTYPE net [<!ENTITY s "ß">]><net><edge id="Stra&s;e"/></net>`,
	} {
		if n, err := readNetworkText(t, text); err != nil || n.Edges["Straße"] == nil {
			t.Errorf("%s: got %v, %v; want the edge Straße", name, n, err)
		}
	}
}

func TestReadNetworkErrors(t *testing.T) {
	whole := gzipped(`<net><edge id="a"/></net>`)
	for text, want := range map[string]string{
		"":                     "no XML",
		"<routes/>":            "not a network",
		"<net>\n<edge id='a'>": "n.xml:2",
		whole[:len(whole)/2]:   "unexpected EOF",
		"<net><edge><lane length='far'/></edge></net>":                       `"far"`,
		"<net><edge><lane length='1' speed='1' shape='0,0,z'/></edge></net>": `"0,0,z"`,
		"<net><connection from='a' to='b'/></net>":                           "unknown edge",
		"<?xml version='1.0' encoding='runes'?><net/>":                       "runes",
	} {
		_, err := readNetworkText(t, text)
		expect.Error(t, err, want)
	}
}

func TestHeightsAreScaledToTheLength(t *testing.T) {
	got, err := parseHeights("0,0 4,0,3 4,0,3 4,15,3", 40)
	expect.NoError(t, err)
	expect.Equal(t, "heights", got, []Height{{0, 0}, {10, 3}, {40, 3}}, cmpopts.EquateApprox(0, 1e-9))
}

func TestHeightsSpanTheLaneInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(-2, 2), 3, 3), 2, 8).Draw(t, "points")
		length := rapid.Float64Range(0.1, 1e4).Draw(t, "length")
		var shape strings.Builder
		for _, p := range points {
			fmt.Fprintf(&shape, "%d,%d,%d ", p[0], p[1], p[2])
		}
		heights, err := parseHeights(shape.String(), length)
		first := Height{0, float64(points[0][2])}
		last := Height{length, float64(points[len(points)-1][2])}
		if err != nil || heights[0] != first || heights[len(heights)-1] != last {
			t.Fatalf("got %v, %v; want heights from %v to %v", heights, err, first, last)
		}
		before := math.Inf(-1)
		for _, h := range heights {
			if h.Position <= before {
				t.Fatalf("positions do not rise: %v", heights)
			}
			before = h.Position
		}
	})
}

func TestLinks(t *testing.T) {
	n, err := ReadNetwork("testdata/hill/hill.net.xml")
	expect.NoError(t, err)
	for lane, want := range map[string][]string{
		"up_0": {"down_0"}, "up_1": {"down_1", "side_0 yields"}, ":b_4_0": {"side_0 yields"}, "side_0": nil,
	} {
		var got []string
		for _, link := range n.Lanes[lane].Links {
			got = append(got, link.To.ID+map[bool]string{true: " yields"}[link.Yields])
		}
		expect.Equal(t, "links of "+lane, got, want)
	}
	expect.Equal(t, "index", n.Lanes["up_1"].Index, 1)
}

func TestMarkingsAndOppositeLanes(t *testing.T) {
	for root, inwards := range map[string]bool{`<net>`: false, `<net lefthand="true">`: true} {
		n, err := readNetworkText(t, root+`
			<edge id="a"><lane id="a_0" speed="9" length="9" changeLeft="bus taxi"><neigh lane="b_0"/></lane></edge>
			<edge id="b"><lane id="b_0" speed="9" length="9"/></edge></net>`)
		expect.NoError(t, err)
		lane := n.Lanes["a_0"]
		expect.Equal(t, root+": a truck inwards and outwards, and a bus",
			[3]bool{lane.AllowsChange("truck", true), lane.AllowsChange("truck", false), lane.AllowsChange("bus", !inwards)},
			[3]bool{inwards, !inwards, true})
		expect.Equal(t, "opposites", [2]bool{lane.Opposite == n.Lanes["b_0"], n.Lanes["b_0"].Opposite == nil},
			[2]bool{true, true})
	}
}
