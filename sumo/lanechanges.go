package sumo

import "slices"

// countLaneChanges adds SUMO's record of each change to the trip that it was made on.
func (l *layout) countLaneChanges(trips []Trip) error {
	tripsOf := make(map[string][]*Trip, len(trips)) // an id may be used again after its vehicle has left
	for i := range trips {
		tripsOf[trips[i].ID] = append(tripsOf[trips[i].ID], &trips[i])
		if l.laneChanges == "" {
			trips[i].LaneChanges = -1
		}
	}
	if l.laneChanges == "" {
		return nil
	}
	return walkElements(l.outputPath(l.laneChanges), func(e element, _ string) error {
		if e.Name.Local != "change" {
			return nil
		}
		time, err := parseTime(e.attr("time"))
		for _, trip := range slices.Backward(tripsOf[e.attr("id")]) {
			if trip.Depart <= time {
				trip.LaneChanges++
				break
			}
		}
		return err
	})
}
