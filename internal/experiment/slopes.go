package experiment

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// slopesFile, in the folder of a run, holds the slopes that its trucks estimated.
const slopesFile = "slopes.json"

// roadFingerprint tells roads apart by their edges and heights, to the metre. The profile may be nil.
// Users' slope stores hold this fingerprint, so the way to compute it must not change.
func roadFingerprint(network *sumo.Network, profile *road.Profile) string {
	hash := sha256.New()
	for _, id := range slices.Sorted(maps.Keys(network.Edges)) {
		edge := network.Edges[id]
		if edge.Internal {
			continue
		}
		fmt.Fprintf(hash, "%s %.0f", id, edge.Lanes[0].Length)
		if heights := edge.Lanes[0].Heights; heights != nil {
			fmt.Fprintf(hash, " %.0f", heights[0].Altitude)
		}
		fmt.Fprintln(hash)
	}
	const spacing = 100 // m
	for position := 0.0; profile != nil && position < profile.Length(); position += spacing {
		fmt.Fprintf(hash, "%.0f\n", profile.Altitude(position)-profile.Altitude(0))
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// readSlopeStore returns an empty store if the study names none. It writes the store's full path into the study.
func readSlopeStore(study *spec.Study, fingerprint string, cache *scenarioCache) (*slopestore.Store, error) {
	if study.Road.SlopeStore == "" {
		return &slopestore.Store{Road: fingerprint}, nil
	}
	study.Road.SlopeStore = cache.locate(study.Road.SlopeStore)
	// A store that is to be updated may be new. One that is only read must exist.
	if _, err := os.Stat(study.Road.SlopeStore); err != nil && !study.Road.UpdateSlopeStore {
		return nil, fmt.Errorf("road.slope_store: %w", err)
	}
	store, err := slopestore.Read(study.Road.SlopeStore, fingerprint)
	if err != nil {
		return nil, fmt.Errorf("road.slope_store: %w", err)
	}
	return store, nil
}

// writeSlopes writes no file for a run that estimated nothing.
func writeSlopes(work string, slopes *slopestore.Store, fingerprint string) error {
	if slopes.Empty() {
		return nil
	}
	slopes.Road = fingerprint
	return text.WriteFile(filepath.Join(work, slopesFile), slopes.Bytes())
}

// addToSlopeStore adds the estimates of all runs to the study's store, in a fixed order and after the last
// run has ended. No run sees another's estimates, so the results do not depend on the number of jobs.
func addToSlopeStore(p *point, folder *resultdir.Folder, seeds int) error {
	if p.study.Road.SlopeStore == "" || !p.study.Road.UpdateSlopeStore {
		return nil
	}
	all := &slopestore.Store{Road: p.earlierSlopes.Road}
	for _, t := range folder.Tasks(seeds) {
		slopes, err := slopestore.Read(filepath.Join(folder.Dir, t.Place, slopesFile), all.Road)
		if err != nil {
			return err
		}
		all.Merge(slopes)
	}
	if all.Empty() {
		return nil
	}
	return all.AddTo(p.study.Road.SlopeStore)
}
