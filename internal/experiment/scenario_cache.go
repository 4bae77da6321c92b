package experiment

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// scenarioCache finds and loads the scenarios of a study, so that the points of a sweep share them.
type scenarioCache struct {
	installation sumo.Installation
	origin       spec.Origin
	// tempDir holds the generated scenarios: a built-in one, or motorways for profiles. It is empty until one is needed.
	tempDir   string
	motorways map[string]string // folders, by the motorway's description
	scenarios map[string]*sumo.Scenario
	networks  map[*sumo.Scenario]*sumo.Network // by the first scenario that has each
}

func newScenarioCache(installation sumo.Installation, origin spec.Origin) (*scenarioCache, error) {
	c := &scenarioCache{
		installation: installation,
		origin:       origin,
		motorways:    map[string]string{},
		scenarios:    map[string]*sumo.Scenario{},
		networks:     map[*sumo.Scenario]*sumo.Network{},
	}
	if origin.BuiltIn == nil {
		return c, nil
	}
	if err := c.makeTempDir(); err != nil {
		return nil, err
	}
	if err := os.CopyFS(c.tempDir, origin.BuiltIn); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func (c *scenarioCache) close() {
	if c.tempDir != "" {
		_ = os.RemoveAll(c.tempDir) // a leftover in the temporary folder harms no result
	}
}

func (c *scenarioCache) makeTempDir() (err error) {
	if c.tempDir == "" {
		c.tempDir, err = os.MkdirTemp("", "slipstream-")
	}
	return err
}

// locate returns the file that a path in the study stands for.
func (c *scenarioCache) locate(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if c.origin.BuiltIn != nil {
		return filepath.Join(c.tempDir, path)
	}
	return pathname.Resolve(c.origin.Dir, path)
}

// generatedFiles returns those of which a result folder gets a copy, or nil.
func (c *scenarioCache) generatedFiles() fs.FS {
	if c.tempDir == "" {
		return nil
	}
	return os.DirFS(c.tempDir)
}

// isGenerated reports whether a file is temporary, so that study.yaml must not name its full path.
func (c *scenarioCache) isGenerated(path string) bool {
	return c.tempDir != "" && strings.HasPrefix(path, c.tempDir+string(filepath.Separator))
}

// motorwayDir returns the folder for a motorway of some description. A result folder gets a copy of the first.
func (c *scenarioCache) motorwayDir(description string) (string, error) {
	if err := c.makeTempDir(); err != nil {
		return "", err
	}
	if c.motorways[description] == "" {
		name := resultdir.ScenarioDir
		if len(c.motorways) > 0 {
			name += strconv.Itoa(len(c.motorways))
		}
		c.motorways[description] = filepath.Join(c.tempDir, name)
	}
	return c.motorways[description], nil
}

// scenario loads a configuration with more options, whose paths start from dir.
func (c *scenarioCache) scenario(
	ctx context.Context, config string, options []string, dir string,
) (_ *sumo.Scenario, err error) {
	key := fmt.Sprintf("%q %q %q", config, options, dir)
	if c.scenarios[key] == nil {
		c.scenarios[key], err = c.installation.Load(ctx, config, options, dir)
	}
	return c.scenarios[key], err
}

func (c *scenarioCache) network(scenario *sumo.Scenario) (*sumo.Network, error) {
	for earlier, network := range c.networks {
		if earlier.SameNetwork(scenario) {
			return network, nil
		}
	}
	network, err := scenario.ReadNetwork()
	if err == nil {
		c.networks[scenario] = network
	}
	return network, err
}
