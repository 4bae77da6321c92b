package sumo

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
)

// An optionKind says how the value of one of SUMO's options is to be treated.
type optionKind int

const (
	plainOption optionKind = iota
	boolOption
	inputOption
	outputOption
)

// An option is one of SUMO's options under its main name, with what was given for it.
type option struct {
	name  string
	kind  optionKind
	value string
	paths []string // the value of an input or output, once resolved
	adds  bool     // given as +name, which extends the configuration's list
}

// An optionTable holds the options of one SUMO version, by all of their names.
type optionTable map[string]option

// inputPattern matches the file options that SUMO reads. All others count as
// outputs, so that one unknown to us cannot write into the scenario's folder.
var inputPattern = regexp.MustCompile(`-files?$|-path$|^load-state$|^astar\.|^device\.fcd-replay\.`)

// optionTable asks SUMO for its options.
func (in Installation) optionTable(ctx context.Context) (optionTable, error) {
	out, err := in.query(ctx, "", "--save-template", "stdout")
	if err != nil {
		return nil, err
	}
	var template struct {
		Topics []struct {
			Options []struct {
				XMLName  xml.Name
				Synonyms string `xml:"synonymes,attr"` //nolint:misspell // SUMO spells it so.
				Type     string `xml:"type,attr"`
			} `xml:",any"`
		} `xml:",any"`
	}
	if err := xml.NewDecoder(bytes.NewReader(out)).Decode(&template); err != nil {
		return nil, fmt.Errorf("%s does not list its options as SUMO does (%w): check that it is the sumo program",
			in.Binary, err)
	}
	v := optionTable{}
	for _, topic := range template.Topics {
		for _, entry := range topic.Options {
			o := option{name: entry.XMLName.Local}
			switch {
			case entry.Type == "BOOL":
				o.kind = boolOption
			case entry.Type == "FILE" && inputPattern.MatchString(o.name):
				o.kind = inputOption
			case entry.Type == "FILE" || isDeviceOutput(o.name):
				o.kind = outputOption
			}
			for _, name := range append(strings.Fields(entry.Synonyms), o.name) {
				v[name] = o
			}
		}
	}
	return v, nil
}

// isDeviceOutput recognises the likes of device.ssm.file, which are both options
// and parameters of vehicles.
func isDeviceOutput(name string) bool {
	return strings.HasPrefix(name, "device.") && strings.HasSuffix(name, ".file")
}

// readConfig returns the options in a .sumocfg. It skips unknown ones, which
// are for SUMO to complain about.
func (v optionTable) readConfig(path string) ([]option, error) {
	var options []option
	err := walkTokens(path, func(t token) error {
		var name, value string
		if e, ok := t.element(); ok {
			name = e.Name.Local
			value = e.attr("value") + e.attr("v")
		} else if text, ok := t.Token.(xml.CharData); ok {
			name = t.parent
			value = strings.TrimSpace(string(text))
		}
		o, known := v[name]
		if !known || value == "" || o.name == "configuration-file" {
			return nil
		}
		o.value = expandOption(value)
		o.resolve(filepath.Dir(path), unescapePath)
		options = append(options, o)
		return nil
	})
	return options, err
}

// unescapePath undoes the %20 and the like that SUMO writes in configurations.
func unescapePath(path string) string {
	if plain, err := url.PathUnescape(path); err == nil {
		return plain
	}
	return path
}

// resolve sets the paths of a file option, relative ones starting from dir.
func (o *option) resolve(dir string, decode func(string) string) {
	if o.kind != inputOption && o.kind != outputOption {
		return
	}
	for _, path := range splitList(o.value) {
		if o.kind == inputOption || !isStream(path) {
			path = absolute(dir, decode(path))
		}
		o.paths = append(o.paths, path)
	}
}
