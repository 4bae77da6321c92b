package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/text"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	// undetected returns a cell without its mark, or nothing if it has none.
	"undetected": func(cell string) string {
		if change, marked := strings.CutPrefix(cell, undetectedMark); marked {
			return change
		}
		return ""
	},
	// A swept key heads a column. It may break after each dot, so that several keys fit on paper.
	"keyParts": func(heading string) []string { return strings.SplitAfter(heading, ".") },
	// typeset lets a narrow cell break only before the ±.
	"typeset": strings.NewReplacer("-", "−", "± ", "±\u00a0", " %", "\u00a0%").Replace,
}).Parse(pageText))

// page is what page.html is filled with.
type page struct {
	Scenario, Settings      string
	Answer, Warnings, Notes []string
	Sections                []section
	Facts                   []table
}

type pageFigure struct {
	Caption string
	Source  template.URL
}

// WritePage writes the figures and report.html, which needs no other file. It returns the page's path.
func WritePage(o *resultdir.Outcome) (path string, err error) {
	path = filepath.Join(o.Dir, resultdir.ReportFile)
	if err := writePage(o, path); err != nil {
		return "", fmt.Errorf("the runs are kept, and `slipstream report` writes the report from them: %w", err)
	}
	return path, nil
}

func writePage(o *resultdir.Outcome, path string) (err error) {
	last := lastPoint(o)
	p := page{
		Scenario: filepath.Base(cmp.Or(last.Study.Scenario, last.Study.Road.Profile)),
		Answer:   answer(o),
		Warnings: Warnings(o),
		Notes:    Notes(o),
		Facts:    []table{versionsTable(last), runsTable(last.Results)},
	}
	if p.Settings, err = o.Settings(); err != nil {
		return err
	}
	if p.Sections, err = sections(o); err != nil {
		return err
	}
	if err := drawFigures(p.Sections, filepath.Join(o.Dir, resultdir.FiguresDir)); err != nil {
		return err
	}
	var content bytes.Buffer
	if err := pageTemplate.Execute(&content, p); err != nil {
		return err
	}
	return text.WriteFile(path, content.Bytes())
}

// drawFigures saves the figures of all sections in parallel, and embeds them in the sections.
func drawFigures(sections []section, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	const maxAtOnce = 4 // each figure holds megabytes of pixels
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), maxAtOnce))
	for i := range sections {
		s := &sections[i]
		s.Figures = make([]pageFigure, len(s.figures))
		for k, f := range s.figures {
			group.Go(func() error {
				svg, err := f.save(dir)
				source := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)
				s.Figures[k] = pageFigure{f.caption, template.URL(source)}
				return err
			})
		}
	}
	return group.Wait()
}

func versionsTable(p *resultdir.Point) table {
	return table{Title: "Versions", Labels: 2, Header: []string{"what", "version"}, Rows: [][]string{
		{"Simulator", p.Total(p.Study.Strategies[0]).SUMOVersion},
		{"Slipstream, for the runs", cmp.Or(p.Program, "not recorded")},
		{"Slipstream, for this report", resultdir.Version()},
	}}
}
