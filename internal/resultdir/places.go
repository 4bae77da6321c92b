package resultdir

import (
	"fmt"
	"path"
	"strconv"
	"strings"
	"unicode"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// places gives, for each strategy at one point of a sweep, the folder that holds its seeds.
// The paths are relative to the result folder, and have forward slashes.
type places map[string]string

func (p places) ofRun(strategy string, seed int) string {
	return path.Join(p[strategy], strconv.Itoa(seed))
}

// placesOf returns those of each point of a study. Points share a strategy's runs if they differ
// only in keys that do not affect it. A folder is named STRATEGY@VALUE@VALUE, with the keys that do.
func placesOf(study *spec.Study) []places {
	points := study.Points()
	all := make([]places, len(points))
	for i := range all {
		all[i] = places{}
	}
	for _, strategy := range study.Strategies {
		settings := make([]string, len(points))
		for i, point := range points {
			settings[i] = hashSettings(point, strategy)
		}
		affects := axesThatAffect(study.Sweep, settings)
		bySettings := map[string]string{}
		for i := range points {
			if bySettings[settings[i]] == "" {
				bySettings[settings[i]] = path.Join(runsDir, folderName(strategy, study.Sweep.LabelsAt(i), affects))
			}
			all[i][strategy] = bySettings[settings[i]]
		}
	}
	return all
}

// axesThatAffect reports for each swept key whether it changes the settings, which are given for each point.
func axesThatAffect(sweep spec.Sweep, settings []string) []bool {
	affects := make([]bool, len(sweep))
	for point := range settings {
		for axis := range sweep {
			atFirstValue := sweep.Indices(point)
			atFirstValue[axis] = 0
			if settings[sweep.Point(atFirstValue)] != settings[point] {
				affects[axis] = true
			}
		}
	}
	return affects
}

func folderName(strategy string, labels []string, affects []bool) string {
	name := escape(strategy)
	for axis, label := range labels {
		if affects[axis] {
			name += "@" + escape(label)
		}
	}
	return shorten(name)
}

// escape makes any text a valid name of a folder on every system, with %XX as in a web address.
func escape(text string) string {
	var name strings.Builder
	for i, r := range text {
		innerDot := r == '.' && i > 0 && i < len(text)-1
		if unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune("_+-", r) || innerDot {
			name.WriteRune(r)
			continue
		}
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&name, "%%%02X", b)
		}
	}
	return name.String()
}

// shorten keeps a name within what file systems allow. A hash keeps it distinct from other long names.
func shorten(name string) string {
	const maxBytes, keptBytes = 255, 100
	if len(name) <= maxBytes {
		return name
	}
	return strings.ToValidUTF8(name[:keptBytes], "") + "@" + hashStrings(name)
}
