package road

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func readText(t *testing.T, name, content string, smoothing float64) (*Profile, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	expect.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return ReadProfile(path, smoothing)
}

func TestOneRoadInManyForms(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(
		"s_m\tz_m\r\n0\t0\r\n500\t12.5\r\n1500\t2.5\r\n")
	expect.NoError(t, err)
	for name, content := range map[string]string{
		"plain.csv":     "distance_m,altitude_m\n0,0\n500,12.5\n1500,2.5",
		"utf16.txt":     utf16,
		"german.csv":    "\ufeffsep=;\r\nDistance (km);Elevation [m];;\r\n0;0;;\r\n0,5;12,5;;\r\n1,5;2,5;;\r\n;;;\r\n",
		"thousands.csv": "distance_m;altitude_m\n0;0\n500;12,5\n1.500;2,5",
		"quoted.csv":    "\"note\",\"Distance in m\",\"height\"\n\"a, b\nc\",0,0\n5\" pipe,500,12.5\n,\"1,500\",2.5",
		"commented.csv": "My road\r# distance_km,grade_pct\r\rchainage_km,alt\r12,0 # start\r// top\r12.5,12.5\r13.5,2.5",
		"title.csv":     "Altitude over distance\n2024 survey\n\nDISTANCE_M,ALTITUDE_M\n0,0\n500,12.5\n1500,2.5",
		"two-titles.csv": "Distance, height, elevation\ndistance_m,altitude_m\n" +
			"# altitude and distance\n0,0\n500,12.5\n1500,2.5",
		"numpy-title.txt": "# altitude distance\n# distance_m altitude_m\n0 0\n500 12.5\n1500 2.5",
		"numpy.txt":       "# distance (m)  z (m)\n0.0e0  0\n5.0e2  12.5\n1.5e3  2.5",
		"units-row.csv":   "distance,slope\nkm,%\n0,2.5\n0.5,−1\n1.5,",
		"cell-units.csv":  "distance,grade\n0 km,2.5%\n0.5 km,-1 %\n1.5 km,0%",
		"bare-m.csv":      "distance,slope\n0,2.5\n500,-1\n1500,0",
		"bare-km.csv":     "distance,elevation\n0,0\n0.5,12.5\n1.5,2.5",
		"both.csv":        "distance_km,distance_m,grade,altitude\n0,0,9,0\n0.5,500,9,12.5\n0.7,700,9,NA\n1.5,1500,9,2.5",
		"jump.csv":        "distance_m,altitude_m\n0,0\n500,12.5\n500,32.5\n1500,22.5",
		"equal-runs.csv":  "distance_m,grade_ratio\n0,0.025\n200,0.025\n500,0.2\n500,-0.01\n900,-0.01\n1500,0.1",
		"degrees.csv":     "km,slope \xb0\n0,1.4320962\n0.5,-0.5729387\n1.5,0",
		"feet.csv":        "distance_mi,elevation_ft\n0,0\n0.3106856,41.0105\n0.9320568,8.2021",
		"vecto.vdri":      "<s>,<v>,<grad>,<stop>\n0,0,2.5,2\n500,80,-1,0\n1500,0,0,1",
		"fastsim-old.csv": "\ufeffcycSecs,cycMps,cycGrade,cycRoadType\n0,0,0.1,0\n9,0,0.025,0\n59,20,-0.01,0\n109,20,0,0",
		"fastsim-new.csv": "time_s,mps,grade\n0,10,0.025\n50,10,-0.01\n150,10,0",
	} {
		t.Run(name, func(t *testing.T) {
			p, err := readText(t, name, content, 0)
			expect.NoError(t, err)
			expect.Equal(t, "heights", p.Heights(), []Height{{0, 0}, {500, 12.5}, {1500, 2.5}}, cmpopts.EquateApprox(0, 1e-3))
		})
	}
}

func TestRefusedFiles(t *testing.T) {
	const track = `<gpx><trk><trkseg><trkpt lat="0" lon="0"><ele>1</ele></trkpt>` + "\n"
	for _, c := range []struct{ content, where, fix string }{
		{"", "empty", "distance_m,altitude_m"},
		{"0,0\n100,2", "line 1", "distance_m,altitude_m"},
		{"x,y,z\n0,0,0\n9,9,1", "line 1", "no header"},
		{"distance_m,altitude_m\n0,0", "no length", "two or more"},
		{"distance,grade_pct\n0,2\n80,0", "line 1", "distance_m or distance_km"},
		{"distance_m,grade\n0,0.2\n800,0", "line 1", "grade_pct or grade_ratio"},
		{"distance_mi,elevation\n0,0\n8,90", "line 1", "altitude_ft"},
		{"distance,elevation_ft\n0,0\n8000,90", "line 1", "distance_ft"},
		{"distance_m,height,elevation\n0,0,0\n800,1,2", "line 1", "remove or rename"},
		{"distance_m;grade_pct\n0;2\n1.500;0", "line 3", "thousands"},
		{"distance_m,altitude_m\n0,0\n100,2,5", "line 3", "semicolons"},
		{"total distance_m altitude_m speed\n0 0 80\n100 2 90", "line 1", "join a heading's words"},
		{"PK\x03\x04\x14\x00", "workbook", "CSV"},
		{"distance_m,altitude_m\n0,0\n1 km,2", "line 3", "one unit"},
		{"distance_m,altitude_m\n#DIV/0!,0\n100,2\n200,2", "line 2", "no number"},
		{"distance_m,altitude_m\n0,0\n\"100,2", "line 3", "never closed"},
		{"distance_m,altitude_m\n0,0\n100,2\n50,2", "line 4", "driving order"},
		{"distance_m,altitude_m\n0,0\n100,-9999\n200,2", "line 3", "leave unknown"},
		{"distance_m,altitude_m\n0,0\n1,30\n2,0", "lines 2 to 4", "distance_km"},
		{"distance_m,altitude_m\n0,0\n900,0\n910,9\n2000,9", "line 4", "smooth over more"},
		{"distance_km,altitude_m\n0,0\n108000,0", "line 3", "unit of distance"},
		{"distance_m,grade_ratio\n0,0.1\n100,2\n200,0", "line 3", "grade_pct"},
		{"distance_m,grade_pct\n0,\n100,2", "line 2", "missing"},
		{"time_s,mps,grade\n0,1,0\n1,-1,0", "line 3", "backwards"},
		{`<gpx><wpt lat="0" lon="0"/></gpx>`, "no <trkpt>", "track or route"},
		{track + `<trkpt lat="0.1" lon="0"/></trkseg></trk></gpx>`, "fewer than two", "elevation"},
		{track + `<trkpt lat="91" lon="0"/>`, "line 2", "degrees"},
		{track + `<trkpt lat="0" lon="0"><ele>1,5</ele></trkpt>`, "line 2", "metres"},
		{track + `</trkseg></trk><trk><trkseg><trkpt lat="1" lon="0"/></trkseg></trk></gpx>`, "line 2", "one road"},
		{track + `<trkpt`, "line 2", "export"},
	} {
		_, err := readText(t, "road.txt", c.content, 0)
		expect.Error(t, err, "road.txt: ", c.where, c.fix)
	}
}

func TestOnlyAltitudesAreSmoothed(t *testing.T) {
	p, err := readText(t, "a.csv", "distance_m,altitude_m\n0,0\n900,0\n950,10\n1000,0\n2000,0", DefaultSmoothing)
	expect.NoError(t, err)
	expectGrades(t, p, 0, 0, 1e-6)
	p, err = readText(t, "g.csv", "distance_m,grade_pct\n0,0\n900,20\n950,-20\n1000,0\n2000,0", DefaultSmoothing)
	expect.NoError(t, err)
	expectGrades(t, p, -0.2, 0.2, 1e-9)
}

func TestRoundedDistancesKeepTheirClimb(t *testing.T) {
	content := "distance_km,altitude_m\n"
	for s := 0.0; s <= 5000; s += 20 {
		content += fmt.Sprintf("%.1f,%g\n", s/1000, 0.02*s)
	}
	p, err := readText(t, "a.csv", content, DefaultSmoothing)
	expect.NoError(t, err)
	expect.Near(t, "net climb", netClimb(p), 100, 2)
}

func TestGPX(t *testing.T) {
	// A hundredth of a degree is 1111.95 m along a meridian, and half that along the 60th parallel.
	const points = `<trkpt lat="59.98" lon="179.995"/>
		<trkpt lat="59.99" lon="179.995"><ele> 100 </ele></trkpt>
		<trkpt lat="59.99001" lon="179.995"><ele>104</ele></trkpt>
		<trkpt lat="59.995" lon="179.995"/> GAP
		<trkpt lat="60" lon="179.995"><ele>120</ele><extensions><ele>7</ele></extensions></trkpt>
		<trkpt lat="60" lon="-179.995"><ele>110</ele></trkpt>`
	for _, body := range []string{
		`<rte><rtept lat="1" lon="1"/></rte><trk><trkseg>` + strings.Replace(points, "GAP",
			"</trkseg><trkseg>", 1) + "</trkseg></trk>",
		"<rte>" + strings.NewReplacer("trkpt", "rtept", "GAP", "").Replace(points) + "</rte>",
	} {
		p, err := readText(t, "a.GPX",
			`<?xml version="1.0" encoding="ISO-8859-1"?><gpx xmlns="http://www.topografix.com/GPX/1/1"><name>C`+
				"\xf4te</name>"+body+"</gpx>", 0)
		expect.NoError(t, err)
		expect.Equal(t, "heights", p.Heights(),
			[]Height{{0, 100}, {1111.95, 100}, {2223.90, 120}, {2779.88, 110}}, cmpopts.EquateApprox(0, 0.01))
	}
}

func TestPublishedCycles(t *testing.T) {
	for name, want := range map[string]struct{ length, lowest, highest float64 }{
		"vecto2015_LongHaul.vdri":        {108190, -0.0696, 0.0673},
		"fastsim_longHaulDriveCycle.csv": {804600, -0.0232, 0.0290},
	} {
		p, err := ReadProfile(sumotest.Shared(t, "roads", name), DefaultSmoothing)
		expect.NoError(t, err)
		expect.Within(t, "length of "+name, p.Length(), want.length, 1e-4)
		expectGrades(t, p, want.lowest, want.highest, 0.00005)
	}
}

func TestAHugeProfileIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.gpx")
	expect.NoError(t, errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, maxFileSize+1)))
	_, err := ReadProfile(path, 0)
	expect.Error(t, err, "a.gpx: ", "limit of 128 MiB")
}

func TestDeepGPXIsRefused(t *testing.T) {
	for _, start := range []string{"<gpx>", `<gpx><trkpt lat="0" lon="0">`} {
		_, err := readText(t, "a.gpx", start+strings.Repeat("<a>", maxGPXDepth), 0)
		expect.Error(t, err, "line 1", "limit of 100")
	}
}

func FuzzProfile(f *testing.F) {
	for _, seed := range []string{
		"distance,altitude\n0,0\n0.5,12.5\n0.5,NA\n1.5,2.5",
		"Title\nkm;slope\n;°\n0;1,5\n1.000,5;-\n",
		"# s_m z_ft\n0 0\n5e2 12.5 # top",
		"<s>,<v>,<grad>\n0,0,2.5\n500,80,-1",
		"time_s,mps,grade,note\n0,10,0.025,\"a\nb\"\n50,10,0",
		`<gpx><trk><trkseg><trkpt lat="0" lon="0"><ele>1</ele></trkpt>` +
			`<trkpt lat="0.01" lon="0"><ele>9</ele></trkpt></trkseg></trk></gpx>`,
	} {
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, content []byte, smooth bool) {
		smoothing := 0.0
		if smooth {
			smoothing = DefaultSmoothing
		}
		if p, err := parseProfile(content, "", smoothing); err == nil {
			expect.Between(t, "length", p.Length(), math.SmallestNonzeroFloat64, 1.001*maxLength)
			expectGrades(t, p, 0, 0, maxGrade+0.01)
		}
	})
}

func TestAnyTableIsReadOrRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	rapid.Check(t, func(t *rapid.T) {
		header := rapid.SampledFrom([]string{
			"distance,altitude", "distance_m,slope", "s_km;grade_deg", "time_s,mps,grade",
		}).Draw(t, "header")
		parts := rapid.SliceOf(rapid.SampledFrom([]string{
			"0,1\n", "0", "1", "250", ".5", "-", ",", ",", ";", "\n", "\n", `"`, "%", "NA", "e300", " ",
		})).Draw(t, "parts")
		expect.NoError(t, os.WriteFile(path, []byte(header+"\n"+strings.Join(parts, "")), 0o666))
		if p, err := ReadProfile(path, DefaultSmoothing); err == nil {
			expectGrades(t, p, 0, 0, math.Nextafter(0.3+1e-9, 1))
		}
	})
}
