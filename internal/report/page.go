package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"html/template"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/study"
)

const figuresDir = "figures"

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

type page struct {
	Scenario, Caption string
	Tables            []table
	Warnings, Notes   []string
	Figures           []pageFigure
}

type pageFigure struct {
	Caption string
	Source  template.URL
}

// WritePage writes report.html, which needs no other file, and the figures.
func WritePage(r *study.Results) error {
	p := page{Scenario: filepath.Base(cmp.Or(r.Study.Scenario, r.Study.Road.Profile)), Caption: caption(r), Tables: studyTables(r), Warnings: r.Warnings(), Notes: r.Notes()}
	figures, err := driveFigures(r)
	if err != nil {
		return err
	}
	for _, f := range figures {
		svg, err := f.save(filepath.Join(r.Dir, figuresDir))
		if err != nil {
			return err
		}
		p.Figures = append(p.Figures, pageFigure{f.caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))})
	}
	var text bytes.Buffer
	if err := pageTemplate.Execute(&text, p); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(r.Dir, "report.html"), text.Bytes(), 0o666)
}
