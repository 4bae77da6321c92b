package slopestore

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/slipstream-sim/slipstream/internal/text"
)

const format = 1

// The limits are far beyond real use. Those on numbers keep a cell's sums finite.
const (
	maxFileSize = 256 * text.MiB // some 300,000 km of road
	maxGrade    = 1000.0         // rise over run, either way; noisy sensors give wild estimates
	maxDriven   = 1e15           // m
)

type storedEdge struct {
	ID     string    `json:"id"`
	Grade  []float64 `json:"grade"`
	Driven []float64 `json:"driven_m"`
}

type storedFile struct {
	Format int          `json:"format"`
	Road   string       `json:"road"`
	Cell   float64      `json:"cell_m"`
	Edges  []storedEdge `json:"edges"`
}

// Read returns the store of a road. A file that does not exist yet is an empty store.
func Read(path, road string) (*Store, error) {
	content, _, err := text.ReadAtMost(path, maxFileSize)
	if errors.Is(err, fs.ErrNotExist) {
		return &Store{Road: road}, nil
	}
	var store *Store
	if err == nil {
		store, err = parse(content)
	}
	if err != nil {
		return nil, text.InFile(path, err)
	}
	if store.Road != road {
		return nil, fmt.Errorf("%s holds the slopes of another network or profile; name a new file for this one", path)
	}
	return store, nil
}

func parse(content []byte) (*Store, error) {
	const advice = "name a store that Slipstream wrote, or a new file"
	var file storedFile
	err := json.Unmarshal(content, &file)
	switch {
	case file.Format > format:
		return nil, fmt.Errorf("this Slipstream reads slope stores of format %d, not %d; a newer release may read it",
			format, file.Format)
	case err != nil:
		return nil, fmt.Errorf("it is no slope store (%w); %s", err, advice)
	case file.Format != format || file.Cell != cellLength:
		return nil, fmt.Errorf("it is no slope store; %s", advice)
	}
	store := &Store{Road: file.Road}
	for _, edge := range file.Edges {
		if len(edge.Grade) != len(edge.Driven) || slices.ContainsFunc(edge.Driven, func(m float64) bool { return m < 0 }) {
			return nil, fmt.Errorf("edge %q needs a distance of zero or more for each grade; %s", edge.ID, advice)
		}
		for i, grade := range edge.Grade {
			if math.Abs(grade) > maxGrade || edge.Driven[i] > maxDriven {
				return nil, fmt.Errorf("edge %q has a grade of %g over %g m, which no truck has driven; %s",
					edge.ID, grade, edge.Driven[i], advice)
			}
			store.add(edge.ID, i, cell{grade * edge.Driven[i], edge.Driven[i]})
		}
	}
	return store, nil
}

// Bytes returns the store as a file: JSON, with a line for each edge.
func (s *Store) Bytes() []byte {
	road, _ := json.Marshal(s.Road) // marshalling a string cannot fail
	out := bytes.NewBuffer(fmt.Appendf(nil, `{"format": %d, "road": %s, "cell_m": %g, "edges": [`,
		format, road, cellLength))
	for i, id := range slices.Sorted(maps.Keys(s.edges)) {
		edge := storedEdge{ID: id}
		for _, c := range s.edges[id] {
			edge.Grade = append(edge.Grade, math.Round(1e6*c.climb/cmp.Or(c.driven, 1))/1e6)
			edge.Driven = append(edge.Driven, math.Round(100*c.driven)/100)
		}
		line, _ := json.Marshal(edge) // its numbers are finite
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteByte('\n')
		out.Write(line)
	}
	return append(out.Bytes(), "\n]}\n"...)
}

// AddTo merges the store into a file. Studies that do so at once lose nothing of each other's.
func (s *Store) AddTo(path string) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil { // renaming would replace the link
		path = target
	}
	lock := flock.New(path + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, lock.Unlock()) }()

	all, err := Read(path, s.Road)
	if err != nil {
		return err
	}
	all.Merge(s)
	return text.WriteFile(path, all.Bytes())
}
