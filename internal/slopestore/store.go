// Package slopestore keeps the slopes that trucks have estimated, for later
// platoons and later studies to plan from. It is Na's road database.
package slopestore

import (
	"maps"
	"math"
	"slices"
)

// cellLength, in m, is how finely slopes are kept. It is part of the file format.
const cellLength = 20.0

// Store holds the mean of all estimates, by edge and by cell of an edge. The zero value is empty.
type Store struct {
	// Road identifies the network or profile, since two roads may have edges with the same names.
	Road  string
	edges map[string][]cell
}

// cell holds sums, so that stores merge by adding.
type cell struct{ climb, driven float64 } // m

// Add records an estimate for a stretch of an edge, in m along it.
func (s *Store) Add(edge string, from, to, grade float64) {
	for from = max(from, 0); from < to; {
		i := int(from / cellLength)
		end := min(float64(i+1)*cellLength, to)
		s.add(edge, i, cell{grade * (end - from), end - from})
		from = end
	}
}

func (s *Store) add(edge string, i int, part cell) {
	if s.edges == nil {
		s.edges = map[string][]cell{}
	}
	cells := s.edges[edge]
	if i >= len(cells) {
		cells = append(cells, make([]cell, i+1-len(cells))...)
		s.edges[edge] = cells
	}
	cells[i].climb += part.climb
	cells[i].driven += part.driven
}

// Grade returns the mean estimate at a place. Where there is none, the road is taken to be level.
func (s *Store) Grade(edge string, position float64) float64 {
	if cells, i := s.edges[edge], int(math.Max(position, 0)/cellLength); i < len(cells) && cells[i].driven > 0 {
		return cells[i].climb / cells[i].driven
	}
	return 0
}

// Merge adds the estimates of another store, each weighted by the distance driven.
func (s *Store) Merge(other *Store) {
	for _, edge := range slices.Sorted(maps.Keys(other.edges)) {
		for i, part := range other.edges[edge] {
			s.add(edge, i, part)
		}
	}
}

// Empty reports whether there is no estimate.
func (s *Store) Empty() bool { return len(s.edges) == 0 }
