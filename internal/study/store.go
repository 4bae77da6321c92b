package study

import (
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

const factsFile = "run.json"

type storedFacts struct {
	Format  int    `json:"format"`
	Inputs  string `json:"inputs"`
	Program string `json:"slipstream_version"`
	Rows    int    `json:"rows"` // of the three tables of vehicles, so that one cut short shows
	record.Facts
	findings
}

func (p *setup) writeRun(dir string, t task, result *cosim.Result) error {
	var zones []string
	for _, zone := range p.Zones {
		zones = append(zones, zone.Name)
	}
	rows, err := record.WriteVehicles(dir, result.Vehicles, zones)
	if err != nil {
		return err
	}
	return writeJSON(filepath.Join(dir, factsFile), storedFacts{spec.Format, t.Inputs, Version(), rows, result.Facts, p.findings})
}
