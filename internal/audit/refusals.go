package audit

import (
	"cmp"
	"fmt"
	"slices"
)

// replayOptions are the names that SUMO's releases have for the files of trajectories to replay.
var replayOptions = []string{"device.fcd-replay.file", "device.fcd-replay.files"}

func refusal(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRefused, fmt.Sprintf(format, args...))
}

func (a *Audit) refuseMesoscopic() error {
	// In newer releases meso-ltm makes mesosim the default.
	name := "mesosim"
	if a.subject.option(name) == "" {
		name = "meso-ltm"
	}
	if !isTrue(a.subject.option(name)) {
		return nil
	}
	fix := "Leave the option out, or end the command `run` with -- --mesosim false"
	if a.subject.Attached != nil {
		fix = "Start SUMO with --mesosim false"
	}
	return refusal("SUMO's option %s switches to the mesoscopic model. Vehicles then have no lane, gap or acceleration, "+
		"so trucks cannot be driven and fuel cannot be measured. %s", name, fix)
}

func (a *Audit) refuseMesoState() error {
	if !a.inventory.mesoState || a.subject.Attached != nil {
		return nil
	}
	return refusal("the state in load-state was saved under mesosim, and has no lanes. Save it again without that option")
}

// refuseMissingTrips passes an attached SUMO, whose trip records are not read.
func (a *Audit) refuseMissingTrips(cohorts []cohort) error {
	lacking := typesOf(cohorts, func(c *cohort) bool { return a.subject.equipped(c, tripinfoDevice, true) != all })
	if lacking == nil || a.subject.Attached != nil {
		return nil
	}
	return refusal("vehicles of type %s may lack the tripinfo device, by which every trip is measured. "+
		"Leave out device.tripinfo.probability, device.tripinfo.explicit and has.tripinfo.device", quoteList(lacking))
}

func (a *Audit) refuseReplayedTrucks() error {
	trucks := slices.DeleteFunc(slices.Clone(a.inventory.replayedTypes), func(id string) bool {
		return !a.subject.isTruck(id)
	})
	if len(trucks) == 0 || !a.subject.Driven {
		return nil
	}
	return refusal("%s puts trucks of type %s on recorded trajectories, so they cannot be driven. "+
		"Take them out of the recording, leave their type out of trucks.types, or run the strategy sumo alone",
		a.replayOption(), quoteList(trucks))
}

// replayOption returns the name of the option that asks for a replay, or "".
func (a *Audit) replayOption() (name string) {
	for _, option := range replayOptions {
		if a.subject.option(option) != "" {
			name = cmp.Or(name, option)
		}
	}
	return name
}

// typesOf returns the types of the cohorts that match, each once.
func typesOf(cohorts []cohort, matches func(*cohort) bool) (ids []string) {
	seen := map[string]bool{}
	for i := range cohorts {
		if c := &cohorts[i]; !seen[c.ID] && matches(c) {
			seen[c.ID] = true
			ids = append(ids, c.ID)
		}
	}
	return ids
}
