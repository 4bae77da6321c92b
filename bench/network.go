//go:build linux

package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/sumo"
)

func (b *bench) network(ctx context.Context) error {
	path := filepath.Join(b.scratch, "grid.net.xml")
	config := filepath.Join(b.scratch, "grid.sumocfg")
	netgenerate := filepath.Join(filepath.Dir(b.sumo.Binary), "netgenerate")
	options := []string{"--grid", "--grid.number", "124", "--default.lanenumber", "2", "-o", path}
	if err := b.execute(ctx, netgenerate, options...); err != nil {
		return err
	}
	const content = `<configuration><net-file value="grid.net.xml"/></configuration>`
	if err := os.WriteFile(config, []byte(content), 0o666); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	costs, err := b.compare(ctx, 1,
		contender{"Slipstream surveys and reads the network", func(ctx context.Context, _ string) error {
			if _, err := b.sumo.Load(ctx, config, nil, "."); err != nil {
				return err
			}
			_, err := sumo.ReadNetwork(path)
			return err
		}},
		contender{"SUMO loads it", func(ctx context.Context, _ string) error {
			return b.execute(ctx, b.sumo.Binary, "-c", config, "--end", "0", "--xml-validation", "never")
		}})
	if err == nil {
		atLeast("MB in the file", float64(info.Size())/1e6, 200)
		atMost("Times SUMO's time", costs[0].wall/costs[1].wall, 1)
	}
	return err
}
