package sumo

import (
	"fmt"
	"regexp"
	"strings"
)

// This file handles options that SUMO gained after 1.15. SUMO's own list of options says which of them it has,
// so no version number is needed.

var tablePattern = regexp.MustCompile(`\.(csv|csv\.gz|parquet)$`)

// checkFormats refuses tables, which SUMO writes since 1.24, for the outputs that we read as XML.
func (s *Scenario) checkFormats(known optionTable) error {
	if _, hasTables := known["output.format"]; !hasTables {
		return nil
	}
	if format := s.options["output.format"].value; format != "" && format != "xml" {
		return fmt.Errorf("output.format %s would also change the trip records, which are read as XML: "+
			"leave it out, and give the outputs names that end in .%s", format, format)
	}
	for _, name := range []string{"tripinfo-output", "lanechange-output"} {
		if paths := s.options[name].paths; paths != nil && tablePattern.MatchString(paths[0]) {
			return fmt.Errorf("%s is read as XML, which %s would not be: give it a name that ends in .xml",
				name, baseName(paths[0]))
		}
	}
	return nil
}

// withSuffix applies the output-suffix of SUMO 1.26 to a file's name. As in SUMO,
// the extension is made of all the last parts that have at most four letters.
func withSuffix(name, suffix string) string {
	parts := strings.Split(name, ".")
	last := len(parts) - 1
	for last > 0 && len(parts[last]) <= 4 {
		last--
	}
	parts[last] += suffix
	return strings.Join(parts, ".")
}
