package experiment

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/audit"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// runningSUMO is what an attached SUMO says of itself. It may have been started with more than its configuration.
type runningSUMO struct {
	options    map[string]string
	stepLength float64 // s
}

// auditScenario refuses a scenario that cannot be studied. Running is nil unless SUMO is attached.
func (p *point) auditScenario(ctx context.Context, running *runningSUMO) (err error) {
	subject := audit.Subject{
		Scenario: p.scenario, Types: p.fleet.types, Trucks: p.fleet.trucks, StepLength: p.study.StepLength,
		Driven: slices.ContainsFunc(p.study.Strategies, func(name string) bool { return p.study.ControlFor(name) != nil }),
	}
	if running != nil {
		subject.Attached, subject.StepLength = running.options, running.stepLength
	}
	p.audit, err = audit.Read(ctx, subject)
	return err
}

// audit checks the running SUMO, and tells at once what would otherwise be read only after the run.
func (a *Attached) audit(ctx context.Context, p *point) error {
	names := audit.AttachedOptions(a.conn.Version().API)
	values := make([]string, len(names))
	running := runningSUMO{options: map[string]string{}}
	for i, name := range names {
		a.conn.Get(name, traci.SimOption.Into(&values[i]))
	}
	a.conn.Get("", traci.SimStepLength.Into(&running.stepLength))
	// Cancelling a call would break the connection, at which SUMO quits.
	uninterrupted := context.WithoutCancel(ctx)
	if err := a.conn.Flush(uninterrupted); err != nil {
		return explainHangUp(err)
	}
	for i, name := range names {
		running.options[name] = values[i]
	}
	if err := p.auditScenario(uninterrupted, &running); err != nil {
		return err
	}
	if err := checkNetwork(uninterrupted, a.conn, p.network, p.scenario.NetFile); err != nil {
		return explainHangUp(err)
	}
	caveats := p.audit.Caveats(p.study.ControlFor(p.study.Strategies[0]))
	for _, text := range slices.Concat(caveats.Warnings, caveats.Notes) {
		a.Log.Warn(text)
	}
	return nil
}

// checkNetwork refuses a running SUMO whose roads are not those that we have read from a file.
func checkNetwork(ctx context.Context, conn *traci.Conn, network *sumo.Network, file string) error {
	const tolerance = 0.01 // m, to which a network states its lengths
	var ids []string
	conn.Get("", traci.LaneIDs.Into(&ids))
	if err := conn.Flush(ctx); err != nil {
		return err
	}
	ids = slices.DeleteFunc(ids, func(id string) bool { return strings.HasPrefix(id, ":") }) // within junctions
	lengths := make([]float64, len(ids))
	for i, id := range ids {
		conn.Get(id, traci.LaneLength.Into(&lengths[i]))
	}
	if err := conn.Flush(ctx); err != nil {
		return err
	}
	for i, id := range ids {
		if lane := network.Lanes[id]; lane == nil || math.Abs(lane.Length-lengths[i]) > tolerance {
			return fmt.Errorf("%w: SUMO runs another network than %s, which lacks its lane %q of %.2f m. "+
				"Before --attach, name a .sumocfg with the network that SUMO runs", audit.ErrRefused, file, id, lengths[i])
		}
	}
	return nil
}
