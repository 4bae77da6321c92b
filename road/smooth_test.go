package road

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

func gradeRange(p *Profile) (lowest, highest float64) {
	lowest, highest = math.Inf(1), math.Inf(-1)
	heights := p.Heights()
	for i, h := range heights[1:] {
		grade := p.MeanGrade(heights[i].Position, h.Position)
		lowest = min(lowest, grade)
		highest = max(highest, grade)
	}
	return lowest, highest
}

func expectGrades(t expect.T, p *Profile, lowest, highest, tolerance float64) {
	t.Helper()
	low, high := gradeRange(p)
	expect.Near(t, "lowest grade", low, lowest, tolerance)
	expect.Near(t, "highest grade", high, highest, tolerance)
}

func netClimb(p *Profile) float64 { return p.Altitude(p.Length()) - p.Altitude(0) }

func surveyed(t expect.T, length, every float64, altitude func(position float64) float64) *Profile {
	var numbers []float64
	for position := 0.0; position <= length; position += every {
		numbers = append(numbers, position, altitude(position))
	}
	return through(t, numbers...)
}

func TestNoWindowChangesNothing(t *testing.T) {
	if p := through(t, 0, 0, 5, 1); p.Smooth(0) != p {
		t.Error("got another profile")
	}
}

func TestSmoothingKeepsAConstantGrade(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		length := math.Pow(10, rapid.Float64Range(-1, 4.3).Draw(t, "length"))
		window := math.Pow(10, rapid.Float64Range(-1, 7).Draw(t, "window"))
		grade := rapid.Float64Range(-0.3, 0.3).Draw(t, "grade")
		p := through(t, 0, 700, length, 700+grade*length).Smooth(window)
		expectGrades(t, p, grade, grade, 1e-8)
		expect.Near(t, "first altitude", p.Altitude(0), 700, 1e-6)
		expect.Equal(t, "length", p.Length(), length)
		expect.Between(t, "points", float64(len(p.Heights())), length/10+1, length/10+2)
	})
}

func TestWavesAreDampedAsDocumented(t *testing.T) {
	for windows, want := range map[float64]float64{1: 0.5, 2: 0.94, 4: 0.995} {
		wavelength := windows * DefaultSmoothing
		p := surveyed(t, 10*wavelength, 10, func(s float64) float64 { return math.Cos(2 * math.Pi * s / wavelength) })
		expect.Near(t, "crest", p.Smooth(DefaultSmoothing).Altitude(5*wavelength), want, 0.01)
	}
}

func TestACleanHillStays(t *testing.T) {
	p := through(t, 0, 0, 2000, 0, 2400, 12, 2800, 0, 5000, 0).Smooth(DefaultSmoothing)
	expect.Near(t, "the pointed top", p.Altitude(2400), 12, 1.1)
	expectGrades(t, p, -0.03, 0.03, 0.003)
}

func TestSpikesVanish(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		grade := rapid.Float64Range(-0.05, 0.05).Draw(t, "grade")
		start := rapid.Float64Range(1, 2600).Draw(t, "start")
		top := start + rapid.Float64Range(20, 150).Draw(t, "up")
		end := top + rapid.Float64Range(20, 150).Draw(t, "down")
		height := rapid.Float64Range(30, 200).Draw(t, "height") * rapid.SampledFrom([]float64{-1, 1}).Draw(t, "sign")
		p := through(t, 0, 0, start, grade*start, top, grade*top+height,
			end, grade*end, 3000, grade*3000).Smooth(DefaultSmoothing)
		expectGrades(t, p, grade, grade, 0.005) // the foot of a gentle flank stays
		expect.Near(t, "altitude", p.Altitude(top), grade*top, 0.5)
	})
}

func TestSteps(t *testing.T) {
	for name, c := range map[string]struct {
		numbers         []float64
		climb, steepest float64
	}{
		"a lone one is spread":      {[]float64{0, 0, 2000, 0, 2001, 20, 4000, 20}, 20, 0.012},
		"a valley under a bridge":   {[]float64{0, 0, 2000, 0, 2010, -50, 2300, -50, 2310, 0, 4000, 0}, 0, 0},
		"a receiver's first fix":    {[]float64{0, 35, 20, 0, 4000, 0}, 0, 0},
		"on a road of half a width": {[]float64{0, 0, 60, 0, 70, 9, 80, 0, 150, 0}, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			p := through(t, c.numbers...).Smooth(DefaultSmoothing)
			expect.Near(t, "net climb", netClimb(p), c.climb, 0.1)
			expectGrades(t, p, 0, c.steepest, 0.001)
		})
	}
}

func TestHillsAreRecoveredFromPoorData(t *testing.T) {
	hills := func(s float64) float64 { return 15 * math.Sin(s/300) } // up to 5 %
	random := rand.New(rand.NewPCG(1, 2))
	for name, measured := range map[string]func(float64) float64{
		"noise of 2 m":        func(s float64) float64 { return hills(s) + 2*random.NormFloat64() },
		"whole metres":        func(s float64) float64 { return math.Round(hills(s)) },
		"map squares of 90 m": func(s float64) float64 { return hills(90 * math.Round(s/90)) },
	} {
		p := surveyed(t, 20000, 20, measured).Smooth(DefaultSmoothing)
		var squares float64
		for s := 0.0; s < 20000; s += 10 {
			squares += math.Pow(p.MeanGrade(s, s+10)-(hills(s+10)-hills(s))/10, 2)
		}
		expect.Between(t, "RMS error of the grade with "+name, math.Sqrt(squares/2000), 0, 0.007)
	}
}

func TestAnyProfileSmoothsToFiniteHeights(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := []float64{0, 0}
		for range rapid.IntRange(1, 30).Draw(t, "lines") {
			numbers = append(numbers, numbers[len(numbers)-2]+rapid.Float64Range(0.01, 400).Draw(t, "run"),
				rapid.Float64Range(-100, 100).Draw(t, "altitude"))
		}
		raw := through(t, numbers...)
		p, err := NewProfile(raw.Smooth(rapid.Float64Range(1, 5000).Draw(t, "window")).Heights())
		expect.NoError(t, err)
		expect.Equal(t, "length", p.Length(), raw.Length())
	})
}

func TestTheA8(t *testing.T) {
	network, err := sumo.ReadNetwork(sumotest.Shared(t, "scenarios", "monaco-a8", "most.net.xml.gz"))
	expect.NoError(t, err)
	var ways []*Profile
	for _, route := range []string{
		"883#0 883#0-AddedOffRampEdge 883#1 142 4281#0 4281#1 141 4277 139 4275 162 876#0 876#0-AddedOffRampEdge 876#1 " +
			"876#2 161 871 154 869 136 4270#0 4270#1 66 864 152",
		"151 863 65 856#0 856#1 137 4269 155 870 158 873 163 163-AddedOffRampEdge 880#0 880#1 880#2-AddedOnRampEdge 880#2 " +
			"138 4278 140 4279#0 4279#1 58 241#0 241#1",
	} {
		var (
			numbers []float64
			start   float64
			before  *sumo.Edge
		)
		for id := range strings.FieldsSeq(route) {
			via, _ := network.Via(before, network.Edges[id])
			before = network.Edges[id]
			for _, lane := range append(via, before.Lanes[0]) {
				for _, h := range lane.Heights {
					numbers = append(numbers, start+min(h.Position, lane.Length), h.Altitude)
				}
				start += lane.Length
			}
		}
		raw := through(t, numbers...)
		p := raw.Smooth(DefaultSmoothing)
		for _, q := range []*Profile{raw, p} {
			low, high := gradeRange(q)
			var up float64
			for i, h := range q.heights[1:] {
				up += max(h.Altitude-q.heights[i].Altitude, 0)
			}
			t.Logf("%.0f m, grades %.1f to %.1f %%, ascent %.0f m, net climb %.0f m",
				q.Length(), 100*low, 100*high, up, netClimb(q))
		}
		expectGrades(t, p, 0, 0, 0.085)
		expect.Near(t, "net climb", netClimb(p), netClimb(raw), 5)
		for s := 10.0; s < p.Length()-10; s += 10 {
			expect.Near(t, "change of grade in 10 m", p.MeanGrade(s, s+10), p.MeanGrade(s-10, s), 0.005)
		}
		ways = append(ways, p)
	}
	// The carriageways were mapped apart and have other faults, but lie side by side.
	for s := 0.0; s < 9300; s += 100 {
		expect.Near(t, "altitude of the other carriageway", ways[1].Altitude(ways[1].Length()-s), ways[0].Altitude(s), 12)
	}
}
