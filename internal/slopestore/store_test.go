package slopestore

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEstimatesAreWeightedByDistance(t *testing.T) {
	var s Store
	s.Add("a", 5, 35, 0.04)
	s.Add("a", 10, 15, 0)
	for position, want := range map[float64]float64{-3: 0.03, 19: 0.03, 20: 0.04, 40: 0} {
		expect.Near(t, "grade", s.Grade("a", position), want, 1e-12)
	}
	expect.Near(t, "another edge", s.Grade("b", 10), 0, 0)
}

func TestFormat1Opens(t *testing.T) {
	s, err := Read("testdata/format1.json", "0123456789abcdef")
	expect.NoError(t, err)
	const south = `Süd "1"`
	grades := []float64{s.Grade(south, 0), s.Grade(south, 30), s.Grade(south, 50), s.Grade("b", 0)}
	expect.Equal(t, "grades", grades, []float64{0.0125, 0, -0.5, 0.25})
	written, err := os.ReadFile("testdata/format1.json")
	expect.NoError(t, err)
	expect.Equal(t, "written again", string(s.Bytes()), string(written))
}

func TestStudiesThatWriteAtOnceLoseNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "slopes.json")
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			s := Store{Road: "r"}
			s.Add("a", 0, 20, float64(i)/100)
			if err := s.AddTo(path); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	s, err := Read(path, "r")
	expect.NoError(t, err)
	expect.Near(t, "distance", s.edges["a"][0].driven, 160, 0)
	expect.Near(t, "grade", s.Grade("a", 0), 0.035, 1e-5)
}

func TestOtherFilesAreRefusedAndLeftAlone(t *testing.T) {
	const head = `{"format": 1, "cell_m": 20, "road": "r", `
	for content, cause := range map[string]string{
		`{"format": 2, "edges": 7}`:                                             "a newer release",
		`{"format": 1, "cell_m": 20, "road": "far"}`:                            "another network",
		head + `"edges": [{"id": "a", "grade": [1]}]}`:                          `edge "a"`,
		`{"format": 1, "cell`:                                                   "no slope store",
		head + `"edges": [{"id": "a", "grade": [1e300], "driven_m": [1e300]}]}`: "no truck has driven",
		`{"seeds": 3}`: "no slope store",
		``:             "no slope store",
	} {
		path := filepath.Join(t.TempDir(), "slopes.json")
		expect.NoError(t, os.WriteFile(path, []byte(content), 0o666))
		expect.Error(t, (&Store{Road: "r"}).AddTo(path), path, cause)
		after, err := os.ReadFile(path)
		expect.NoError(t, err)
		expect.Equal(t, "the file", string(after), content)
	}
}

func TestAHugeStoreIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "slopes.json")
	expect.NoError(t, errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, maxFileSize+1)))
	_, err := Read(path, "r")
	expect.Error(t, err, path, "limit of 256 MiB")
}

// FuzzStore wants each store to be refused, or to be written in a form that opens again.
func FuzzStore(f *testing.F) {
	f.Add(`{"format": 1, "road": "r", "cell_m": 20,
		"edges": [{"id": "\u00fc", "grade": [0.0125, 0], "driven_m": [40, 0]}, {"id": "b"}]}`)
	f.Add(`{"format": 1, "cell_m": 20, "edges": [{"id": "a", "grade": [1e300], "driven_m": [1e300]}]}`)
	f.Fuzz(func(t *testing.T, content string) {
		s, err := parse([]byte(content))
		if err != nil {
			return
		}
		again, err := parse(s.Bytes())
		expect.NoError(t, err)
		expect.Equal(t, "edges", len(again.edges), len(s.edges))
	})
}
