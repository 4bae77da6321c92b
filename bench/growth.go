//go:build linux

package main

import (
	"context"
	"os"

	"github.com/slipstream-sim/slipstream/internal/motorway"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/road"
)

const hour = 3600.0 // s

// traffic is that of a level motorway with four lanes, on which trucks enter in pairs.
type traffic struct {
	length, duration, step float64 // m, s, s
	cars, trucks           float64 // an hour
}

func (b *bench) writeMotorway(t traffic) (job, error) {
	profile, err := road.NewProfile([]road.Height{{}, {Position: t.length}})
	if err != nil {
		return job{}, err
	}
	dir, err := os.MkdirTemp(b.scratch, "")
	if err != nil {
		return job{}, err
	}
	config, _, err := motorway.Write(dir, motorway.Spec{
		Profile: profile, Lanes: 4, Limit: 120 * units.KMH, TruckLimit: 90 * units.KMH, TruckSpeed: 80 * units.KMH,
		Cars: t.cars / hour, Trucks: t.trucks / hour, Together: 2, Duration: t.duration, Step: t.step,
	})
	return job{study: config, config: config}, err
}

func (b *bench) growth(ctx context.Context) error {
	base := traffic{length: 10_000, duration: hour / 2, step: 0.5, cars: 200, trucks: 60}
	longer, denser, further := base, base, base
	longer.duration *= 10
	denser.cars, denser.trucks = 10*base.cars, 10*base.trucks
	further.length *= 10

	names := []string{
		"Half an hour of traffic on 10 km", "10 times the time", "10 times the vehicles", "10 times the road",
	}
	var contenders []contender
	for i, t := range []traffic{base, longer, denser, further} {
		j, err := b.writeMotorway(t)
		if err != nil {
			return err
		}
		contenders = append(contenders, contender{names[i], b.withoutReport(j).run})
	}
	costs, err := b.compare(ctx, 1, contenders...)
	if err != nil {
		return err
	}
	for i := 1; i < len(costs); i++ {
		atMost(names[i]+": times the own CPU", costs[i].own.total()/costs[0].own.total(), 12)
	}
	return nil
}
