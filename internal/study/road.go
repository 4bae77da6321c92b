package study

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/motorway"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	// slopesFile holds a run's estimates of the slope.
	slopesFile = "slopes.json"
	// motorwayStep, in s, is the longest at which every controller runs as designed.
	motorwayStep = 0.2
)

// readProfile reads the study's profile, if it has one, and builds a motorway for it if it has no scenario.
func (p *setup) readProfile() (err error) {
	if p.Road.Profile == "" {
		return nil
	}
	path := p.locate(p.Road.Profile)
	if p.profile, err = road.ReadProfile(path, p.Road.Smoothing); err != nil {
		return fmt.Errorf("road.profile: %w", err)
	}
	if p.files = append(p.files, path); !p.unpacked(path) {
		p.Road.Profile = path
	}
	if p.edges = p.Road.Edges; p.Scenario != "" {
		return nil
	}
	m := p.Motorway
	dir, err := p.siteFor(fmt.Sprint(path, p.Road.Smoothing, m))
	if err != nil {
		return err
	}
	p.config, p.edges, err = motorway.Write(dir, motorway.Spec{
		Profile: p.profile, Lanes: m.Lanes, Limit: m.Limit * units.KMH, TruckLimit: m.TruckLimit * units.KMH, TruckSpeed: m.TruckSpeed * units.KMH,
		Cars: m.Cars / units.Hour, Trucks: m.Trucks / units.Hour, Together: m.TrucksTogether, Duration: m.Duration, Step: motorwayStep,
	})
	if err != nil {
		return fmt.Errorf("motorway: %w", err)
	}
	return nil
}

func (p *setup) layProfile() error {
	if p.shared.Terrain.Smoothing = p.Road.Smoothing; p.profile != nil {
		length, err := p.shared.Terrain.Lay(p.profile, p.shared.Network, p.edges)
		if err != nil {
			return fmt.Errorf("road.edges: %w", err)
		}
		if math.Abs(length-p.profile.Length()) > 0.01*length {
			p.findings.ProfileLength, p.findings.EdgesLength = p.profile.Length(), length
		}
	}
	p.findings.Level = !p.shared.Hilly()
	return nil
}

func (p *setup) readSlopeStore() (err error) {
	if p.shared.EarlierSlopes = (&slopestore.Store{Road: p.fingerprint()}); p.Road.SlopeStore == "" {
		return nil
	}
	if p.Road.SlopeStore = p.locate(p.Road.SlopeStore); !p.Road.UpdateSlopeStore {
		_, err = os.Stat(p.Road.SlopeStore) // one that is only read must exist
	}
	if err == nil {
		p.shared.EarlierSlopes, err = slopestore.Read(p.Road.SlopeStore, p.shared.EarlierSlopes.Road)
	}
	if err != nil {
		return fmt.Errorf("road.slope_store: %w", err)
	}
	p.findings.EarlierSlopes = !p.shared.EarlierSlopes.Empty()
	return nil
}

// fingerprint tells roads apart by their edges and heights, to the metre.
func (p *setup) fingerprint() string {
	hash, network := sha256.New(), p.shared.Network
	for _, id := range slices.Sorted(maps.Keys(network.Edges)) {
		if edge := network.Edges[id]; !edge.Internal {
			fmt.Fprintf(hash, "%s %.0f", id, edge.Lanes[0].Length)
			if heights := edge.Lanes[0].Heights; heights != nil {
				fmt.Fprintf(hash, " %.0f", heights[0].Altitude)
			}
			fmt.Fprintln(hash)
		}
	}
	for position := 0.0; p.profile != nil && position < p.profile.Length(); position += 100 {
		fmt.Fprintf(hash, "%.0f\n", p.profile.Altitude(position)-p.profile.Altitude(0))
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

func (p *setup) writeSlopes(dir string, slopes *slopestore.Store) error {
	if slopes.Road = p.shared.EarlierSlopes.Road; slopes.Empty() {
		return nil
	}
	return text.WriteFile(filepath.Join(dir, slopesFile), slopes.Bytes())
}

// updateSlopeStore adds the runs' estimates in a fixed order, after the last has ended. No
// run sees another's, so the results do not depend on the number of jobs.
func (f *Folder) updateSlopeStore(seeds int) error {
	p := f.points[0]
	if p.Road.SlopeStore == "" || !p.Road.UpdateSlopeStore {
		return nil
	}
	learnt := &slopestore.Store{Road: p.shared.EarlierSlopes.Road}
	for _, t := range f.tasks(seeds) {
		slopes, err := slopestore.Read(filepath.Join(f.Dir, t.Place, slopesFile), learnt.Road)
		if err != nil {
			return err
		}
		learnt.Merge(slopes)
	}
	if learnt.Empty() {
		return nil
	}
	return learnt.AddTo(p.Road.SlopeStore)
}
