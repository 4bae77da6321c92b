package cosim

import (
	"cmp"
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// run is the state of one simulation.
type run struct {
	Config
	conn  *traci.Conn
	trace *traceWriter
	facts Facts

	step, end float64 // s; the end is negative if there is none
	steps     int     // made so far
	news      news

	// Maps serve only to look up. Loops go over slices, so that runs repeat exactly.
	present  map[string]*participant
	trucks   []*truck
	others   []*participant
	watched  []*participant
	accounts []*account
	// colliding holds the pairs that touched in the last step.
	colliding [][2]string
}

// Run simulates to the end. SUMO is gone when it returns.
func Run(ctx context.Context, config Config) (*Result, error) {
	config.Run.Reserved = append(slices.Clone(config.Run.Reserved), traceFile)
	process, err := config.SUMO.Start(ctx, config.Scenario, config.Run)
	if err != nil {
		return nil, err
	}
	r := &run{Config: config, conn: process.Conn(), present: map[string]*participant{}}
	err = r.simulate(ctx)
	closeErr := process.Close(ctx)

	// When SUMO fails, our side sees only a broken connection; its own error says why.
	var exit *sumo.ExitError
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.As(closeErr, &exit):
		return nil, closeErr
	case err != nil || closeErr != nil:
		return nil, cmp.Or(err, closeErr)
	}
	trips, err := process.Trips()
	if err != nil {
		return nil, err
	}
	return r.result(trips)
}

func (r *run) simulate(ctx context.Context) (err error) {
	if r.trace, err = createTrace(filepath.Join(r.Run.Dir, traceFile)); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, r.trace.close()) }()

	if err := r.begin(ctx); err != nil {
		return err
	}
	for !r.ended() {
		if err := r.advance(ctx); err != nil {
			return err
		}
	}
	return r.finish(ctx)
}

func (r *run) begin(ctx context.Context) error {
	var fromSavedState []string
	r.conn.Get("", traci.SimStepLength.Into(&r.step), traci.SimEndTime.Into(&r.end), traci.VehicleIDs.Into(&fromSavedState))
	r.news.subscribe(r.conn)
	if err := r.conn.Flush(ctx); err != nil {
		return err
	}
	r.facts = Facts{SUMOVersion: r.conn.Version().Name, StepLength: r.step, Begin: r.news.time}
	if err := r.admit(ctx, fromSavedState); err != nil {
		return err
	}
	for _, a := range r.accounts {
		a.joinedLate = true
	}
	return nil
}

// advance makes one step, and queues the commands for the next.
func (r *run) advance(ctx context.Context) error {
	carsSampledAt, sampleCars := r.now(), r.isDue(carPeriod)
	if sampleCars {
		r.askOthers()
	}
	if err := r.conn.Step(ctx); err != nil {
		return err
	}
	r.steps++
	if sampleCars {
		r.accountOthers(carsSampledAt)
	}

	if err := r.sense(ctx); err != nil {
		return err
	}
	r.findDrafting()
	r.accountTrucks()
	if r.Control != nil {
		if err := r.takeAndReleaseTrucks(ctx); err != nil {
			return err
		}
		r.formPlatoons()
		r.driveTrucks()
	}

	if r.isDue(r.TracePeriod) {
		r.trace.write(r.now(), r.trucks)
	}
	if r.Progress != nil && r.end >= 0 && r.isDue(10) {
		r.Progress((r.news.time - r.facts.Begin) / (r.end - r.facts.Begin))
	}
	return nil
}

// ended is where plain SUMO would stop. Under TraCI it runs on.
func (r *run) ended() bool {
	if r.end >= 0 {
		return r.news.time >= r.end-1e-6
	}
	return r.steps > 0 && r.news.expected == 0
}

func (r *run) finish(ctx context.Context) error {
	var waiting []string
	r.conn.Get("", traci.SimPending.Into(&waiting))
	r.askOthers()
	if err := r.conn.Flush(ctx); err != nil {
		return err
	}
	r.accountOthers(r.now())
	r.facts.WaitingToEnter, r.facts.End = len(waiting), r.news.time
	r.facts.Controlled = math.Round(r.facts.Controlled*1000) / 1000
	r.facts.Overridden = math.Round(r.facts.Overridden*1000) / 1000
	return nil
}

// now is the time of the present state as SUMO's output files label it.
func (r *run) now() float64 { return r.news.time - r.step }

// isDue reports whether the present state is one of those a period apart.
func (r *run) isDue(period float64) bool {
	return (r.steps-1)%max(int(math.Round(period/r.step)), 1) == 0
}
