package study

import (
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

const runsDir = "runs"

// places gives, for each point and strategy, the folder of its seeds within a result folder.
// Points that differ only in keys without a bearing on a strategy share its runs.
type places []map[string]string

func placesOf(s *spec.Study) places {
	points := s.Points()
	all := make(places, len(points))
	for i := range all {
		all[i] = map[string]string{}
	}
	for _, strategy := range s.Strategies {
		settings, bears := make([]string, len(points)), make([]bool, len(s.Sweep))
		for i, point := range points {
			settings[i] = hashSettings(point, strategy)
			for axis := range bears {
				neighbour := s.Sweep.Indices(i)
				neighbour[axis] = 0
				bears[axis] = bears[axis] || settings[s.Sweep.Point(neighbour)] != settings[i]
			}
		}
		named := map[string]string{}
		for i := range points {
			if named[settings[i]] == "" {
				name := escape(strategy)
				for axis, label := range s.Sweep.LabelsAt(i) {
					if bears[axis] {
						name += "@" + escape(label)
					}
				}
				named[settings[i]] = path.Join(runsDir, shorten(name))
			}
			all[i][strategy] = named[settings[i]]
		}
	}
	return all
}

func placeOfRun(seeds string, seed int) string { return path.Join(seeds, strconv.Itoa(seed)) }

// RunDir returns the folder of one run.
func (r *Results) RunDir(strategy string, seed int) string {
	return filepath.Join(r.Dir, placeOfRun(r.places[strategy], seed))
}

// escape makes any text a folder's name on every system, with %XX as in a web address.
func escape(text string) string {
	var name strings.Builder
	for i, r := range text {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune("_+-", r) || r == '.' && i > 0 && i < len(text)-1 {
			name.WriteRune(r)
			continue
		}
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&name, "%%%02X", b)
		}
	}
	return name.String()
}

// shorten keeps a name within what file systems allow, and apart from others.
func shorten(name string) string {
	const longest, kept = 255, 100
	if len(name) <= longest {
		return name
	}
	return strings.ToValidUTF8(name[:kept], "") + "@" + hashOf(name)
}
