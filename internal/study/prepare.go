package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// Prepared is a study that has been checked against its scenario. It must be closed.
type Prepared struct {
	*workshop
	study    *spec.Study
	points   []*setup
	attached *traci.Conn
	// occasion is random for runs that no earlier one can stand for.
	occasion string
}

// Prepare loads the scenario, with more options for SUMO as typed in the
// working folder. Its errors are the user's to mend. A study that will be
// attached takes its times from the running SUMO, and not from the files.
func Prepare(ctx context.Context, s *spec.Study, installation sumo.Installation, options []string, attached bool) (*Prepared, error) {
	if err := checkPrecisionMetrics(s); err != nil {
		return nil, err
	}
	w, err := newWorkshop(ctx, installation, s.Origin())
	if err != nil {
		return nil, err
	}
	p := &Prepared{workshop: w, study: s}
	for i, point := range s.Points() {
		ready, err := w.setUp(ctx, point, options, attached)
		if err != nil {
			p.Close()
			return nil, s.Sweep.ErrorAt(i, err)
		}
		p.points = append(p.points, ready)
	}
	return p, nil
}

// workshop holds what the points of a study share.
type workshop struct {
	installation sumo.Installation
	versions     string // of SUMO and of this program
	scratch      string // holds scenarios that are built in, or built for a profile
	sites        map[string]string
	scenarios    map[string]*sumo.Scenario
	networks     map[string]*sumo.Network
}

func newWorkshop(ctx context.Context, installation sumo.Installation, from spec.Origin) (*workshop, error) {
	w := &workshop{installation: installation, sites: map[string]string{}, scenarios: map[string]*sumo.Scenario{}, networks: map[string]*sumo.Network{}}
	simulator, err := installation.Version(ctx)
	if err != nil {
		return nil, err
	}
	program, err := hashProgram()
	if err != nil {
		return nil, err
	}
	if w.versions = simulator + " " + program; from.BuiltIn == nil {
		return w, nil
	}
	if err = w.makeScratch(); err == nil {
		err = os.CopyFS(w.scratch, from.BuiltIn)
	}
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// Close removes what was unpacked or built.
func (w *workshop) Close() {
	if w.scratch != "" {
		_ = os.RemoveAll(w.scratch) // a leftover in the temporary folder harms no result
	}
}

func (w *workshop) makeScratch() (err error) {
	if w.scratch == "" {
		w.scratch, err = os.MkdirTemp("", "slipstream-")
	}
	return err
}

// siteFor returns the folder in which a motorway of some description is built. The first is the one that a result folder gets.
func (w *workshop) siteFor(description string) (string, error) {
	if err := w.makeScratch(); err != nil {
		return "", err
	}
	if w.sites[description] == "" {
		name := scenarioDir
		if len(w.sites) > 0 {
			name += strconv.Itoa(len(w.sites))
		}
		w.sites[description] = filepath.Join(w.scratch, name)
	}
	return w.sites[description], nil
}

func (w *workshop) load(ctx context.Context, config string, options []string, dir string) (_ *sumo.Scenario, err error) {
	key := fmt.Sprintf("%q %q %q", config, options, dir)
	if w.scenarios[key] == nil {
		w.scenarios[key], err = w.installation.Load(ctx, config, options, dir)
	}
	return w.scenarios[key], err
}

func (w *workshop) network(path string) (_ *sumo.Network, err error) {
	if w.networks[path] == nil {
		w.networks[path], err = sumo.ReadNetwork(path)
	}
	return w.networks[path], err
}
