package engine

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

const (
	sampleHeader = "engine speed [1/min],torque [Nm],fuel consumption [g/h]\n"
	sampleRows   = `600,-220,0
600,-120,0
600,0,1400
600,1000,12000.5
1200,0,3000
1200,1000,23000
1200,2000,45000
1800,-250,0
1800,0,7000
1800,1500,54000
`
	sampleMap = sampleHeader + sampleRows
)

func readText(t testing.TB, name, content string) (Engine, error) {
	path := filepath.Join(t.TempDir(), name)
	expect.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return ReadMap(path)
}

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleMap) }

func TestReadMap(t *testing.T) {
	for name, content := range map[string]string{
		"plain.csv":     sampleMap,
		"brackets.csv":  "<n>,<T>,<FC>\n" + sampleRows,
		"no units.vmap": "engine speed, torque, fuel consumption\n" + sampleRows,
		"snake.csv":     "rpm,torque_nm,fuel_g_h\n" + sampleRows,
		"excel.csv":     "\ufeffsep=;\r\n" + edited(",", ";", ".", ",", "\n", ";\r\n") + ";;\r\n",
		"tabs.txt":      edited(",", "\t"),
		"comments.csv": "Engine speed, torque and fuel\n\n" +
			edited("1200,0,3000", "# warm\n\n1200 , 0 , 3000 # idle, twice"),
		"more.vmap":     edited("[g/h]\n", "[g/h],whr power electric [W]\n", "\n", ",200\n"),
		"repeated.csv":  sampleMap + "1200,0,3000\n",
		"scattered.csv": edited("1200,0,", "1199.2,0,", "1200,2000,", "1201,2000,"),
		"units row.csv": "Speed;Torque;Fuel\nmin-1;N·m;g/h\n" + strings.NewReplacer(",", ";", ".", ",").Replace(sampleRows),
		"thousands.csv": edited(",", ";", "12000.5", "12.000,5", "23000", "23.000", "1800", "1\u00a0800"),
		"decimals.csv": "rpm;Nm;kg/h\n600;-120;0\n600;0;1,400\n600;1000;12,000\n" +
			"1200;0;3,000\n1200;1000;23,000\n1200;2000;45,000\n",
		"title.csv":   "Speed, torque, fuel\n" + sampleMap,
		"counted.csv": "t,rpm,Nm,g/h\n9," + strings.ReplaceAll(strings.TrimSpace(sampleRows), "\n", "\n9,"),
		"other unit.csv": "fuel_kg_h,T (kNm),n (rpm)\n0,-0.12,600\n45,2,1200\n54,1.5,1800\n" +
			"3,0,1200\n23,1,1200\n12,1,600\n1.4,0,600\n7,0,1800\n",
	} {
		t.Run(name, func(t *testing.T) {
			e, err := readText(t, name, content)
			expect.NoError(t, err)
			expect.Within(t, "fuel at a point", e.Fuel(600*RPM, 1000)/gramsPerHour, 12000, 0.002)
			expect.Within(t, "fuel between points", e.Fuel(1200*RPM, 1500)/gramsPerHour, 34000, 0.002)
			expect.Within(t, "fuel beyond full load", e.Fuel(1200*RPM, 3000)/gramsPerHour, 67000, 0.002)
			expect.Within(t, "full load", e.FullLoad(900*RPM), 1500, 1e-9)
			expect.Within(t, "given drag", e.Drag(600*RPM), -120, 1e-9)
			expect.Within(t, "extrapolated drag", e.Drag(1200*RPM), -150, 0.002)
		})
	}
}

func TestReadMapRefuses(t *testing.T) {
	for name, c := range map[string]struct{ content, where, why string }{
		"empty":          {"", "", "empty"},
		"no header":      {sampleRows, "line 1", "no header"},
		"no rows":        {sampleHeader, "", "no row"},
		"unknown unit":   {edited("g/h", "l/h"), "line 1", "fuel in a known unit"},
		"no unit":        {edited(" [g/h]", ""), "line 1", "has no unit"},
		"two columns":    {edited("[g/h]", "[g/h],fuel_g_s"), "line 1", "remove one"},
		"too thirsty":    {edited("g/h", "kg/h"), "line 5", "below 15 %"},
		"too good":       {edited("23000", "13000"), "line 7", "above 60 %"},
		"one speed":      {sampleHeader + "600,0,1400\n601,1000,12000\n", "", "at least 2"},
		"one torque":     {sampleMap + "1500,0,5000\n", "line 12", "at least 2 torques"},
		"thousands":      {edited("1800", "1.800"), "line 9", "thousands"},
		"two marks":      {edited("23000", `"23000,5"`), "line 7", "such as 12.5"},
		"decimal commas": {edited(".", ","), "line 5", "4 values"},
		"missing cell":   {edited(",23000", ""), "line 7", "no number"},
		"no number":      {edited("23000", "NaN"), "line 7", "no number"},
		"huge torque":    {sampleMap + "1200,1e308,1e308\n", "line 12", "such a torque"},
		"negative fuel":  {edited("-120,0", "-120,-5"), "line 3", "negative"},
		"free idling":    {edited("0,1400", "0,0"), "line 4", "no fuel"},
		"contradiction":  {sampleMap + "1200,0,3300\n", "line 12", "line 6"},
		"falling fuel":   {sampleMap + "1200,1100,22000\n", "line 12", "line 7"},
		"positive drag":  {edited("1200,0,3000\n", "", "45000", "48000"), "line 6", "0 Nm"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readText(t, "map.csv", c.content)
			expect.Error(t, err, "map.csv: "+c.where, c.why)
		})
	}
	_, err := ReadMap(filepath.Join(t.TempDir(), "absent.csv"))
	expect.Error(t, err, "absent.csv")
}

// paddedMap is laid out as VECTO's Engine tool writes a map.
// Full load is 1000, 2000 and 1500 Nm, and drag -120, -150 and -250.
const paddedMap = sampleHeader + `500,-215,0
500,-115,0
500,0,1400
500,1000,12000
500,1200,14120
600,-220,0
600,-120,0
600,0,1400
600,1000,12000
600,1200,14120
1200,-250,0
1200.4,0,3000
1200.4,1000,23000
1200.4,2000,45000
1200,2200,49400
1800,-350,0
1800,-250,0
1800,0,7000
1800,1500,54000
1800,1700,60270
1900,-365,0
1900,-265,0
1900,0,7000
1900,1500,54000
1900,1700,60270
`

func TestVECTOsPaddingIsLeftOut(t *testing.T) {
	e, err := readText(t, "a.vmap", paddedMap)
	expect.NoError(t, err)
	for rpm, want := range map[float64][2]float64{600: {1000, -120}, 1200: {2000, -150}, 1800: {1500, -250}} {
		expect.Within(t, "full load", e.FullLoad(rpm*RPM), want[0], 0.001)
		expect.Within(t, "drag", e.Drag(rpm*RPM), want[1], 0.001)
	}
	expect.Within(t, "fuel above the last true speed", e.Fuel(1900*RPM, 0)/gramsPerHour, 7000*1900/1800.0, 0.002)

	for name, content := range map[string]string{
		"no speed is a copy": strings.Replace(paddedMap, "500,0,1400", "500,0,1200", 1),
		"another last step":  strings.Replace(paddedMap, "1200,2200,49400", "1200,2150,48300", 1),
	} {
		e, err := readText(t, "a.vmap", content)
		expect.NoError(t, err)
		expect.Within(t, "full load if "+name, e.FullLoad(600*RPM), 1200, 0.001)
	}
}

func TestAHugeMapIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "map.csv")
	expect.NoError(t, errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, maxMapSize+1)))
	_, err := ReadMap(path)
	expect.Error(t, err, "map.csv: ", "limit of 16 MiB")
}

func FuzzMap(f *testing.F) {
	for _, seed := range []string{
		sampleMap, paddedMap, "<n>;<T>;<FC>\n600;0;1.400\n600;1000;12.000,5\n900;-1e2;0\n900;1000;18000",
		sampleMap + "1200,1e308,1e308",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		lines, err := parseSpeedLines(content, false)
		if err != nil {
			return
		}
		e := newFuelMap(lines)
		for _, line := range lines {
			expect.Between(t, "drag", e.Drag(line.speed), -math.MaxFloat64, 0)
			expect.Between(t, "full load", e.FullLoad(line.speed), e.Drag(line.speed), 2*maxTorque)
			expect.Between(t, "fuel", e.Fuel(line.speed, e.FullLoad(line.speed)), 0, math.MaxFloat64)
		}
	})
}

func TestMapOfAnEngineEqualsIt(t *testing.T) {
	want := Generic()
	var rows []string
	for rpm := 600.0; rpm <= 1800; rpm += 50 {
		speed := rpm * RPM
		torques := []float64{want.Drag(speed)}
		for i := range 13 {
			torques = append(torques, want.FullLoad(speed)*float64(i)/12)
		}
		for _, torque := range torques {
			rows = append(rows, fmt.Sprintf("%g,%g,%g\n", rpm, torque, 1000*want.Fuel(speed, torque)))
		}
	}
	rapid.Check(t, func(r *rapid.T) {
		got, err := readText(t, "map.csv",
			"rpm,torque_nm,fuel_g_s\n"+strings.Join(rapid.Permutation(rows).Draw(r, "rows"), ""))
		expect.NoError(r, err)
		speed := rapid.Float64Range(600, 1800).Draw(r, "rpm") * RPM
		torque := rapid.Float64Range(0, want.FullLoad(speed)).Draw(r, "torque")
		expect.Within(r, "fuel", got.Fuel(speed, torque), want.Fuel(speed, torque), 0.01)
		expect.Within(r, "full load", got.FullLoad(speed), want.FullLoad(speed), 1e-9)
		expect.Within(r, "drag", got.Drag(speed), want.Drag(speed), 1e-9)
	})
}
