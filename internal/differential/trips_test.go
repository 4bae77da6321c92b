package differential

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// trip is what SUMO's own outputs say of one truck.
type trip struct {
	// Edges, Types and Stops are in order. The types are under SUMO's names, so a renamed one shows.
	Edges, Types, Stops []string
	Duration            float64 // s; zero unless it arrived
	HardestBraking      float64 // m/s²
	// LongestHold, in s, is its longest stay in a passing lane with nobody to pass.
	LongestHold float64

	last sample
	hold float64
}

type sample struct {
	ID    string  `xml:"id,attr"`
	Type  string  `xml:"type,attr"`
	Lane  string  `xml:"lane,attr"`
	X     float64 `xml:"x,attr"`
	Speed float64 `xml:"speed,attr"`
}

func (v sample) edgeAndIndex() (string, int) {
	edge, index := v.Lane[:len(v.Lane)-2], v.Lane[len(v.Lane)-1]
	return edge, int(index - '0')
}

// run is what SUMO's outputs say of a run.
type run struct {
	trips      map[string]*trip
	collisions int
}

func readRun(t *testing.T, s *scenario, dir string) run {
	t.Helper()
	r := run{trips: map[string]*trip{}}
	for _, step := range sumotest.ReadXML[struct {
		Steps []struct {
			Vehicles []sample `xml:"vehicle"`
		} `xml:"timestep"`
	}](t, filepath.Join(dir, "fcd.xml")).Steps {
		for _, v := range step.Vehicles {
			if !strings.HasPrefix(v.ID, "t") {
				continue
			}
			if r.trips[v.ID] == nil {
				r.trips[v.ID] = &trip{last: v}
			}
			r.trips[v.ID].add(s, v, step.Vehicles)
		}
	}

	type record struct {
		ID       string  `xml:"id,attr"`
		Lane     string  `xml:"lane,attr"`
		Arrival  float64 `xml:"arrival,attr"`
		Duration float64 `xml:"duration,attr"`
	}
	records := func(file string) []record {
		return sumotest.ReadXML[struct {
			Records []record `xml:",any"`
		}](t, filepath.Join(dir, file)).Records
	}
	for _, info := range records("trips.xml") {
		if trip := r.trips[info.ID]; trip != nil && info.Arrival > 0 {
			trip.Duration = info.Duration
		}
	}
	for _, stop := range records("stops.xml") {
		if trip := r.trips[stop.ID]; trip != nil {
			trip.Stops = append(trip.Stops, stop.Lane)
		}
	}
	r.collisions = len(records("collisions.xml"))
	return r
}

func (t *trip) add(s *scenario, v sample, all []sample) {
	edge, lane := v.edgeAndIndex()
	// A truck that overtakes on a two-way road is on the opposite edge, which is no part of its route.
	if !strings.HasPrefix(edge, ":") && !strings.HasPrefix(edge, "w") {
		t.Edges = slices.Compact(append(t.Edges, edge))
	}
	t.Types = slices.Compact(append(t.Types, v.Type))
	t.HardestBraking = max(t.HardestBraking, (t.last.Speed-v.Speed)/s.step)
	t.last = v

	const crawling, sight, alongside = 10.0, 400.0, 100.0 // m/s, m, m
	isReason := func(other sample) bool {
		_, otherLane := other.edgeAndIndex()
		ahead := other.X - v.X
		isBeingPassed := otherLane < lane && other.Speed < v.Speed-1 && ahead > -alongside
		// Behind a car that holds the lane, SUMO's drivers wait there too.
		holdsTheLane := other.ID == "hog" && ahead > 0
		return ahead < sight && (isBeingPassed || holdsTheLane)
	}
	if lane == 0 || v.X < s.needsPassingLane || v.Speed < crawling || slices.ContainsFunc(all, isReason) {
		t.hold = 0
		return
	}
	t.hold += s.step
	t.LongestHold = max(t.LongestHold, t.hold)
}
