package report

import (
	"fmt"
	"io"

	"github.com/slipstream-sim/slipstream/internal/papers"
)

// PrintReproduction prints a paper's figures beside ours.
func PrintReproduction(w io.Writer, paper papers.Paper, cases []papers.Case) {
	t := table{
		Title: paper.Name + ": " + paper.Title, Labels: 1,
		Header: []string{"case", "published", "measured", "tolerance", "agrees"},
	}
	agreeing := 0
	for _, c := range cases {
		verdict := "NO"
		if c.OK {
			verdict = "yes"
			agreeing++
		}
		t.Rows = append(t.Rows, []string{
			c.Name, fmt.Sprint(c.Published), fmt.Sprintf("%.4g", c.Measured), fmt.Sprintf("%.2g", c.Tolerance), verdict,
		})
	}
	t.print(w)
	printList(w, fmt.Sprintf("%d of %d figures agree.", agreeing, len(cases)), paper.Notes)
}
