package report

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// section is a part of the page: text, then figures, then tables.
type section struct {
	Title      string
	Paragraphs []string
	figures    []figure
	Figures    []pageFigure
	Tables     []table
}

func sections(o *resultdir.Outcome) ([]section, error) {
	r := lastPoint(o).Results
	ofDrives, platoons, err := driveSections(lastPoint(o))
	if errors.Is(err, fs.ErrNotExist) { // traces are large, and the first thing that users delete
		ofDrives = []section{{Title: missingDrives, Paragraphs: []string{"Their figures are left out, as a trace of the first seed is missing."}}}
	} else if err != nil {
		return nil, err
	}
	all := slices.Concat([]section{
		{Title: "The sweep", figures: sweepFigures(o), Tables: slices.Concat(sweepTables(o), sweepConductTables(o))},
		changesSection(o),
	}, ofDrives, []section{
		{Title: "The energy account", figures: energyFigure(r), Tables: filled(energyTable(r), gearTable(r), emissionsTable(r))},
		{
			Title: "The effect on cars", Paragraphs: impactTerms(lastPoint(o)), figures: carFigures(r),
			Tables: slices.Concat(impactTables(r, analysis.GroupCars, analysis.GroupCarsMet), impactTables(r, analysis.GroupTrucks, analysis.GroupOthers)),
		},
		{Title: "Platoons", figures: platoons, Tables: filled(platoonTable(r))},
	})
	return slices.DeleteFunc(all, func(s section) bool { return len(s.figures)+len(s.Tables) == 0 && s.Title != missingDrives }), nil
}

const missingDrives = "Single drives"

func driveSections(r *resultdir.Point) (_ []section, platoons []figure, err error) {
	d, err := readDrives(r)
	if err != nil {
		return nil, nil, err
	}
	timeSpace, err := d.timeSpaceFigures()
	if err != nil {
		return nil, nil, err
	}
	return []section{
		{Title: "Planned and driven speed", figures: d.speedFigure()},
		{Title: "Gaps", figures: d.gapFigures()},
		{Title: "Time and space", figures: timeSpace},
	}, d.platoonFigure(), nil
}

func changesSection(o *resultdir.Outcome) section {
	r, baselines := lastPoint(o).Results, baselinesOf(lastPoint(o).Results)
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
		t := scopeTable(r, spec.ScopeTrip, baselines[1])
		t.Title += ", against plain SUMO, which inflates savings"
		s.Tables = append(s.Tables, t)
	}
	s.Tables = filled(s.Tables...)
	return s
}

func impactTerms(r *resultdir.Point) []string {
	impact, ramps := r.Study.Impact, "No on-ramp was found; impact.on_ramps can name some."
	if all := r.Road.OnRamps; all != nil {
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

func versionsTable(o *resultdir.Outcome) table {
	r := lastPoint(o).Results
	return table{Title: "Versions", Labels: 2, Header: []string{"what", "version"}, Rows: [][]string{
		{"Simulator", r.Total(r.Study.Strategies[0]).SUMOVersion},
		{"Slipstream, for the runs", cmp.Or(lastPoint(o).Program, "not recorded")},
		{"Slipstream, for this report", resultdir.Version()},
	}}
}
