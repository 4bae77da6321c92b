package cosim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// MaxStep is the longest step, in s, at which the controllers settle.
	MaxStep = 1.0
	// surveyPeriod, in s, is how often trucks look for partners, lanes, signs and stops.
	surveyPeriod = 1.0
)

// run is the state of one simulation.
type run struct {
	Config
	conn    *traci.Conn
	trace   record.Writer[record.TracePoint]
	events  record.Writer[record.Event]
	traffic *trafficLog // nil unless it is recorded
	facts   record.Facts

	step, end float64 // s; the end is negative if there is none
	steps     int     // made so far
	news      news
	sublanes  bool // vehicles move sideways gradually
	attached  bool // SUMO is someone else's

	rules    formation.Rules[*truck]
	lineUp   lineUp
	roadside roadside
	entry    entry
	meetings meetings
	signs    signs

	routes   routeBook
	mainRoad mainRoad
	// Estimates of the slope: all that trucks can plan from, and this run's alone.
	knownSlopes, newSlopes slopestore.Store

	// Maps serve only to look up. Loops go over slices, so that runs repeat exactly.
	present  map[string]*participant
	trucks   []*truck
	others   []*participant
	watched  []*participant
	accounts []*account
	// vanished holds the ids that SUMO has ceased to know without saying so.
	vanished []string
	// colliding holds the pairs that touched in the last step.
	colliding [][2]string
}

// Run simulates to the end. SUMO is gone when it returns.
func Run(ctx context.Context, config Config) (*Result, error) {
	config.Run.Reserved = append(slices.Clone(config.Run.Reserved), record.Files()...)
	process, err := config.SUMO.Start(ctx, config.Scenario, config.Run)
	if err != nil {
		return nil, err
	}
	r := &run{Config: config, conn: process.Conn()}
	err = r.simulate(ctx, nil)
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
	if err := r.adoptTrips(trips); err != nil {
		return nil, err
	}
	r.entry.adoptWaits(process.Waiting())
	return r.result(), nil
}

// simulate steps to the end, or until stop is closed.
func (r *run) simulate(ctx context.Context, stop <-chan struct{}) (err error) {
	defer func() { err = cmp.Or(err, r.closeLogs()) }()
	if err := r.openLogs(); err != nil {
		return err
	}
	if err := r.begin(ctx); err != nil {
		return err
	}
	for !r.ended() {
		select {
		case <-stop:
			return nil
		default:
		}
		if err := r.advance(ctx); err != nil {
			return err
		}
	}
	return r.finish(ctx)
}

func (r *run) begin(ctx context.Context) error {
	r.present, r.routes = map[string]*participant{}, newRouteBook()
	if r.EarlierSlopes != nil {
		r.knownSlopes.Merge(r.EarlierSlopes)
	}
	if r.Control != nil {
		r.rules = formation.Rules[*truck]{Settings: r.Control.Formation, Log: r.logEvent}
	}
	var alreadyThere []string
	r.conn.Get("", traci.SimStepLength.Into(&r.step), traci.SimEndTime.Into(&r.end), traci.SimTime.Into(&r.news.time), traci.VehicleIDs.Into(&alreadyThere))
	var resolution, patience string
	r.conn.Get("max-depart-delay", traci.SimOption.Into(&patience))
	r.conn.Get("lateral-resolution", traci.SimOption.Into(&resolution))
	if err := r.flush(ctx); err != nil {
		return err
	}
	metres, _ := strconv.ParseFloat(resolution, 64) // it is -1 or empty without sublanes
	r.sublanes = metres > 0
	r.end = cmp.Or(r.Run.End, r.end)
	if r.Control != nil && r.step > MaxStep {
		return fmt.Errorf("trucks cannot be driven at steps of %g s; start SUMO with --step-length %g or less", r.step, MaxStep)
	}
	r.facts = record.Facts{SUMOVersion: r.conn.Version().Name, StepLength: r.step, Begin: r.news.time}
	r.watchEntry(patience)
	r.news.subscribe(r.conn, r.end < 0, r.entry.watched)
	if err := r.admit(ctx, alreadyThere); err != nil {
		return err
	}
	for _, a := range r.accounts {
		a.joinedLate, a.Depart, a.Due = true, r.facts.Begin, r.facts.Begin
	}
	return r.followRoutes(ctx)
}

// advance makes one step, and queues the commands for the next.
func (r *run) advance(ctx context.Context) error {
	carsSampledAt, sampleCars := r.now(), r.isDue(carPeriod)
	if sampleCars {
		r.askOthers()
		r.sampleTrucks()
	}
	if err := r.forgive(r.conn.Step(ctx)); err != nil {
		return err
	}
	r.steps++
	r.rules.Now = r.now()
	if sampleCars {
		r.accountOthers(carsSampledAt)
		r.observeTraffic(carsSampledAt)
	}

	if err := r.sense(ctx); err != nil {
		return err
	}
	if err := r.followRoutes(ctx); err != nil {
		return err
	}
	r.findDrafting()
	r.accountTrucks()
	if r.Control != nil {
		if err := r.control(ctx); err != nil {
			return err
		}
	}

	if r.isDue(r.TracePeriod) {
		r.writeTraces()
	}
	if r.Progress != nil && r.end >= 0 && r.isDue(10) {
		r.Progress((r.news.time - r.facts.Begin) / (r.end - r.facts.Begin))
	}
	return nil
}

// control decides what the trucks do in the next step.
func (r *run) control(ctx context.Context) error {
	survey := r.isDue(surveyPeriod)
	if survey {
		if err := r.survey(ctx); err != nil {
			return err
		}
	}
	r.measureTraffic()
	if err := r.takeAndReleaseTrucks(); err != nil {
		return err
	}
	if err := r.closeUpDeclared(ctx); err != nil {
		return err
	}
	r.formPlatoons(survey)
	if survey {
		if err := r.chooseLanes(ctx); err != nil {
			return err
		}
	}
	return r.driveTrucks()
}

// survey asks SUMO, in one message, for what changes too slowly to subscribe to.
func (r *run) survey(ctx context.Context) error {
	r.askStops()
	r.askSigns()
	r.askMerging()
	r.askLaneWishes()
	if err := r.flush(ctx); err != nil {
		return err
	}
	r.readSigns()
	return r.readMerging(ctx)
}

func (r *run) flush(ctx context.Context) error { return r.forgive(r.conn.Flush(ctx)) }

// ended is where plain SUMO would stop. Under TraCI it runs on.
func (r *run) ended() bool {
	if r.end >= 0 {
		return r.news.time >= r.end-1e-6
	}
	// Another client may add its first vehicle late.
	return r.steps > 0 && r.news.expected == 0 && (!r.attached || len(r.accounts) > 0)
}

func (r *run) finish(ctx context.Context) error {
	r.conn.Get("", traci.SimPending.Into(&r.news.pending))
	r.askOthers()
	if err := r.flush(ctx); err != nil {
		return err
	}
	r.accountOthers(r.now())
	r.facts.End = r.news.time
	return r.closeEntry(ctx)
}

// now is the time of the present state as SUMO's output files label it.
func (r *run) now() float64 { return r.news.time - r.step }

// isDue reports whether the present state is one of those a period apart.
func (r *run) isDue(period float64) bool {
	return (r.steps-1)%max(int(math.Round(period/r.step)), 1) == 0
}
