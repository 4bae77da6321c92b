package sumo

import (
	"bytes"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A run has SUMO record every trip, with its emissions, even if it never began or ended. This file takes out
// of the scenario's own outputs what the scenario did not ask for.

// A tripFilter says what plain SUMO would write.
type tripFilter struct{ unfinished, waiting, emissions bool }

func (s *Scenario) tripFilter() tripFilter {
	waiting := s.enabled("tripinfo-output.write-undeparted")
	return tripFilter{
		unfinished: waiting || s.enabled("tripinfo-output.write-unfinished"),
		waiting:    waiting,
		emissions:  s.assignsEmissions() || s.survey.asksEmissions || s.options["emission-output"].paths != nil,
	}
}

// personsShareTripinfo reports whether personinfo-output names the file of tripinfo-output.
func (s *Scenario) personsShareTripinfo() bool {
	persons := s.options["personinfo-output"].paths
	return persons != nil && slices.Equal(persons, s.options["tripinfo-output"].paths)
}

// xmlOutput returns where the output of an option lies. It is empty unless that is an XML file.
func (l *layout) xmlOutput(s *Scenario, option string) string {
	paths := s.options[option].paths
	if len(paths) == 0 || isStream(paths[0]) {
		return ""
	}
	path := l.outputPath(l.outputs[paths[0]])
	file, err := os.Open(path)
	if err != nil {
		return "" // SUMO creates some outputs only when it first writes.
	}
	defer file.Close()
	text, err := unpacked(file)
	if err != nil {
		return ""
	}
	head := make([]byte, len("<?xml"))
	if _, err := io.ReadFull(text, head); err != nil || string(head) != "<?xml" {
		return ""
	}
	return path
}

func restoreOutputs(s *Scenario, l *layout) error {
	filter := s.tripFilter()
	records := []string{l.outputPath(l.trips)}
	persons := l.xmlOutput(s, "personinfo-output") // It does not exist yet if it is the tripinfo file.
	if persons != "" {
		records = append(records, persons)
	}
	if err := restoreStatistics(s, l.xmlOutput(s, "statistic-output"), records); err != nil {
		return err
	}
	if persons != "" && !filter.unfinished {
		if err := replaceFile(persons, func(w io.Writer) error { return filter.copy(w, persons) }); err != nil {
			return err
		}
	}

	// SUMO can write only one tripinfo file, so the scenario's is a copy of ours.
	paths := s.options["tripinfo-output"].paths
	if len(paths) == 0 || nullPattern.MatchString(paths[0]) {
		return nil
	}
	name := l.outputs[paths[0]]
	if isStream(paths[0]) {
		name = l.freeOutput("tripinfo.xml")
	}
	return writeFile(l.outputPath(name), func(w io.Writer) error { return filter.copy(w, records[0]) })
}

// replaceFile writes a file anew. Until fill returns, it can read the old one.
func replaceFile(path string, fill func(io.Writer) error) error {
	fresh := filepath.Join(filepath.Dir(path), ".new-"+filepath.Base(path))
	if err := writeFile(fresh, fill); err != nil {
		return err
	}
	return os.Rename(fresh, path)
}

// isUnfinished reports whether a trip, or a stage of a person's or container's, has not ended.
func isUnfinished(e element) bool { return isUnset(e.attr("arrival")) || isUnset(e.attr("depart")) }

func isWaiting(e element) bool { return e.Name.Local == "tripinfo" && isUnset(e.attr("depart")) }

// copy copies the records of vehicles, persons and containers that pass the filter.
func (f tripFilter) copy(w io.Writer, path string) error {
	var record []byte // with the white space before it
	keep := true
	return walkTokens(path, func(t token) (err error) {
		e, isStart := t.element()
		if isStart {
			keep = keep && (f.unfinished || !isUnfinished(e)) && (f.waiting || !isWaiting(e))
		}
		_, isEnd := t.Token.(xml.EndElement)
		switch {
		case f.emissions:
			record = append(record, t.raw...)
		case isStart && e.Name.Local == "emissions":
			record = bytes.TrimRight(record, whiteSpace)
		case isStart && e.Name.Local == "tripinfo":
			record = append(record, withoutEmissionsDevice(e, t.raw)...)
		case isEnd && t.parent == "tripinfos" && isBareStartTag(record):
			record = append(bytes.TrimRight(record, whiteSpace+">"), "/>"...)
		default:
			record = append(record, t.raw...)
		}
		if t.parent == "" || isEnd && t.parent == "tripinfos" {
			if keep {
				_, err = w.Write(record)
			}
			record, keep = record[:0], true
		}
		return err
	})
}

// isBareStartTag reports whether a text is one tag that is still open, with nothing in it.
func isBareStartTag(text []byte) bool {
	return bytes.Count(text, []byte("<")) == 1 && !bytes.HasSuffix(text, []byte("/>"))
}

func withoutEmissionsDevice(trip element, tag []byte) []byte {
	devices := slices.DeleteFunc(fields(trip.attr("devices")), func(device string) bool {
		return device == "emissions_"+trip.attr("id")
	})
	return setAttr(tag, "devices", strings.Join(devices, " "))
}
