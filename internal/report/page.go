package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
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
	"undetected": func(cell string) string { // is the change itself if the cell has that mark
		if change, marked := strings.CutPrefix(cell, undetected); marked {
			return change
		}
		return ""
	},
	// A swept key heads a column. It may break after each dot, so that several keys fit on paper.
	"keyParts": func(heading string) []string { return strings.SplitAfter(heading, ".") },
	"typeset":  strings.NewReplacer("-", "−", "± ", "±\u00a0", " %", "\u00a0%").Replace, // a narrow cell then breaks before the ± only
}).Parse(pageText))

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

// WritePage writes report.html, which needs no other file, and the figures. It returns the page's path.
func WritePage(o *resultdir.Outcome) (path string, err error) {
	r := lastPoint(o).Results
	p := page{
		Scenario: filepath.Base(cmp.Or(r.Study.Scenario, r.Study.Road.Profile)),
		Answer:   answer(o), Warnings: Warnings(o), Notes: Notes(o), Facts: []table{versionsTable(o), runsTable(r)},
	}
	if p.Settings, err = o.Settings(); err != nil {
		return "", err
	}
	if p.Sections, err = sections(o); err != nil {
		return "", err
	}
	if err := drawFigures(p.Sections, filepath.Join(o.Dir, resultdir.FiguresDir)); err != nil {
		return "", err
	}
	var content bytes.Buffer
	if err := pageTemplate.Execute(&content, p); err != nil {
		return "", err
	}
	path = filepath.Join(o.Dir, resultdir.ReportFile)
	return path, text.WriteFile(path, content.Bytes())
}

// drawFigures saves the figures of all sections, on all cores, and fills in their sources for the page.
func drawFigures(sections []section, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4)) // each holds megabytes of pixels
	for i := range sections {
		s := &sections[i]
		s.Figures = make([]pageFigure, len(s.figures))
		for k, f := range s.figures {
			group.Go(func() error {
				svg, err := f.save(dir)
				s.Figures[k] = pageFigure{f.caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))}
				return err
			})
		}
	}
	return group.Wait()
}
