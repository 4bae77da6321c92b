package record

import "slices"

// Caveats says, in sentences for the user, where a run departs from its scenario.
// Each run keeps its own, so that a report can be written without the scenario.
type Caveats struct {
	Warnings []string `json:"scenario_warnings,omitempty"`
	Notes    []string `json:"scenario_notes,omitempty"`
}

// Merge adds those of another run that are new.
func (c *Caveats) Merge(other Caveats) {
	c.Warnings = appendNew(c.Warnings, other.Warnings)
	c.Notes = appendNew(c.Notes, other.Notes)
}

func appendNew(known, more []string) []string {
	for _, text := range more {
		if !slices.Contains(known, text) {
			known = append(known, text)
		}
	}
	return known
}
