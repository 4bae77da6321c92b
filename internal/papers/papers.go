// Package papers repeats published experiments, and sets their figures beside ours.
package papers

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/slipstream-sim/slipstream/sumo"
)

// Paper is a publication whose experiments can be repeated.
type Paper struct {
	Name, Title string
	// Notes say how the experiments were set up, and why figures differ.
	Notes     []string
	NeedsSUMO bool
	run       func(context.Context, Resources) ([]Case, error)
}

// Resources is what experiments may use.
type Resources struct {
	SUMO     sumo.Installation
	Jobs     int
	Progress func(share float64)
}

// Case is one published figure.
type Case struct {
	Paper     string  `json:"paper"`
	Name      string  `json:"case"`
	Published float64 `json:"published"`
	Measured  float64 `json:"measured"`
	Tolerance float64 `json:"tolerance"` // in the figure's own unit
	OK        bool    `json:"ok"`
}

var all = []Paper{johansson2017, hellstrom, turri2017, na2019, glideThesis}

// Find returns the paper of that name, or all papers for an empty name.
func Find(name string) ([]Paper, error) {
	if name == "" {
		return all, nil
	}
	var names []string
	for _, paper := range all {
		if strings.EqualFold(paper.Name, name) {
			return []Paper{paper}, nil
		}
		names = append(names, paper.Name)
	}
	return nil, fmt.Errorf("there is no paper %q; choose one of: %s", name, strings.Join(names, ", "))
}

// Reproduce runs the paper's experiments.
func (p Paper) Reproduce(ctx context.Context, resources Resources) ([]Case, error) {
	cases, err := p.run(ctx, resources)
	for i := range cases {
		c := &cases[i]
		c.Paper = p.Name
		c.OK = math.Abs(c.Measured-c.Published) <= c.Tolerance
	}
	return cases, err
}

// within returns a case whose tolerance is a share of the published figure.
func within(share float64, name string, published, measured float64) Case {
	return Case{Name: name, Published: published, Measured: measured, Tolerance: share * published}
}

// holds returns a case for a claim that is true or false, as 1 or 0.
func holds(claim string, ours bool) Case {
	c := Case{Name: claim + " (1 is yes)", Published: 1}
	if ours {
		c.Measured = 1
	}
	return c
}
