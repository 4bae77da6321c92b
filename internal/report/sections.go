package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/study"
)

// section is a part of the page: text, then figures, then tables.
type section struct {
	Title      string
	Paragraphs []string
	figures    []figure
	Figures    []pageFigure
	Tables     []table
}

func sections(o *study.Outcome) ([]section, error) {
	r := shown(o)
	d, err := readDrives(r)
	if err != nil {
		return nil, err
	}
	timeSpace, err := d.timeSpaceFigures()
	if err != nil {
		return nil, err
	}
	all := []section{
		{Title: "The sweep", figures: sweepFigures(o), Tables: sweepTables(o)},
		changesSection(o),
		{Title: "Planned and driven speed", figures: d.speedFigure()},
		{Title: "Gaps", figures: d.gapFigures()},
		{Title: "Time and space", figures: timeSpace},
		{Title: "The energy account", figures: energyFigure(r), Tables: filled(energyTable(r), gearTable(r), emissionsTable(r))},
		{
			Title: "The effect on cars", Paragraphs: impactTerms(r), figures: carFigures(r),
			Tables: slices.Concat(impactTables(r, study.GroupCars, study.GroupCarsMet), impactTables(r, study.GroupTrucks, study.GroupOthers)),
		},
		{Title: "Platoons", figures: d.platoonFigure(), Tables: filled(platoonTable(r))},
	}
	return slices.DeleteFunc(all, func(s section) bool { return len(s.figures)+len(s.Tables) == 0 }), nil
}

func changesSection(o *study.Outcome) section {
	r, baselines := shown(o), baselinesOf(shown(o))
	s := section{Title: "Changes", Paragraphs: []string{caption(r)}}
	if len(o.Study.Sweep) > 0 {
		s.Paragraphs = []string{"From here on, all is for " + o.Study.Sweep.Describe(len(o.Points)-1) + ". " + caption(r)}
	}
	if baselines != nil && r.Study.Baseline() != "" {
		s.figures = headlineFigure(r)
	}
	for _, scope := range r.Study.Scopes() {
		s.Tables = append(s.Tables, scopeTable(r, scope, baselines[:min(len(baselines), 1)]...))
	}
	if len(baselines) > 1 {
		t := scopeTable(r, study.ScopeTrip, baselines[1])
		t.Title += ", against plain SUMO, which inflates savings"
		s.Tables = append(s.Tables, t)
	}
	s.Tables = filled(s.Tables...)
	return s
}

func impactTerms(r *study.Results) []string {
	impact, ramps := r.Study.Impact, "No on-ramp was found; impact.on_ramps can name some."
	if all := r.OnRamps(); all != nil {
		const most = 20
		ramps = "The on-ramps end with these edges: " + strings.Join(all[:min(len(all), most)], ", ")
		if len(all) > most {
			ramps += fmt.Sprintf(" and %d more", len(all)-most)
		}
		ramps += "."
	}
	return []string{
		fmt.Sprintf("A car met a truck if it came within %g m of a controlled one, in any lane, under the strategy or its baseline. The same cars are compared in both. "+
			"Journey time adds the wait for room to enter to the travel time, also of those that never got in. Electric cars count in all but fuel and CO2.", impact.MeetingRange),
		fmt.Sprintf("Hard braking is %g m/s² or more over a second. A conflict is a time to collision below %g s. SUMO's drivers are built not to crash, so both are a means of comparison, and no forecast of accidents. %s",
			impact.HardBraking, impact.TimeToCollision, ramps),
	}
}

func versionsTable(o *study.Outcome) table {
	r := shown(o)
	return table{Title: "Versions", Labels: 2, Header: []string{"what", "version"}, Rows: [][]string{
		{"Simulator", r.Total(r.Study.Strategies[0]).SUMOVersion},
		{"Slipstream, for the runs", cmp.Or(r.Program, "not recorded")},
		{"Slipstream, for this report", study.Version()},
	}}
}
