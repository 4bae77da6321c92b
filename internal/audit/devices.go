package audit

import "slices"

const tripinfoDevice = "tripinfo"

// truckDevices lists the devices of which a study does not honour all. Every supported SUMO has them.
var truckDevices = []string{"driverstate", "toc", "bluelight", "battery", "elechybrid"}

// A share says how many of a cohort's vehicles have a device.
type share int

const (
	none share = iota
	some
	all
)

// equipped follows SUMO's order: the option that lists vehicles, a parameter of the vehicle or of its type,
// and a probability of the type or in the options. Without any of these, an output may give the device to all.
func (s *Subject) equipped(c *cohort, device string, hasOutput bool) share {
	prefix := "device." + device
	listed := splitList(s.option(prefix + ".explicit"))
	byName := none
	switch e := c.entry; {
	case !e.isFlow && slices.Contains(listed, e.id):
		return all
	case e.isFlow && e.id != "" && slices.ContainsFunc(listed, func(id string) bool { return flowOf(id) == e.id }):
		byName = some
	}
	if stated := c.param("has." + device + ".device"); stated != "" {
		if isTrue(stated) {
			return all
		}
		return byName
	}
	switch probability := number(c.params[prefix+".probability"], number(s.option(prefix+".probability"), -1)); {
	case probability >= 1, probability < 0 && hasOutput && listed == nil:
		return all
	case probability > 0:
		return some
	}
	return byName
}
