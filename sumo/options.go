package sumo

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// A vocabulary holds the options of one SUMO version, by all of their names.
type vocabulary map[string]option

// inputPattern matches the file options that SUMO reads. All others count as
// outputs, so that one unknown to us cannot write into the scenario's folder.
var inputPattern = regexp.MustCompile(`-files?$|-path$|^load-state$|^astar\.|^device\.fcd-replay\.`)

// vocabulary asks SUMO for its options.
func (in Installation) vocabulary(ctx context.Context) (vocabulary, error) {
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
		return nil, fmt.Errorf("%s does not list its options as SUMO does (%w): check that it is the sumo program", in.Binary, err)
	}
	v := vocabulary{}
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
func (v vocabulary) readConfig(path string) ([]option, error) {
	var options []option
	err := walkTokens(path, func(t token) error {
		var name, value string
		if e, ok := t.element(); ok {
			name, value = e.Name.Local, e.attr("value")+e.attr("v")
		} else if text, ok := t.Token.(xml.CharData); ok {
			name, value = t.parent, strings.TrimSpace(string(text))
		}
		o, known := v[name]
		if !known || value == "" || o.name == "configuration-file" {
			return nil
		}
		o.value = expandVariables(value)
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

// parseArgs returns the options on a command line, and the same command line
// with its input paths made absolute. It skips what SUMO will refuse.
func (v vocabulary) parseArgs(args []string, dir string) (options []option, portable []string, err error) {
	portable = slices.Clone(args)
	for i := 0; i < len(args); i++ {
		switches, o, attached := v.parseFlag(args[i])
		options = append(options, switches...)
		if o.name == "" {
			continue
		}
		if !attached {
			last := i+1 == len(args)
			switch {
			case o.kind == boolOption && (last || strings.HasPrefix(args[i+1], "-")):
				o.value = "true"
			case last:
				return nil, nil, fmt.Errorf("the SUMO option %s needs a value", args[i])
			default:
				i++
				o.value = args[i]
			}
		}
		flag := strings.TrimSuffix(args[i], o.value)
		o.value = expandVariables(o.value)
		o.resolve(dir, func(path string) string { return restoreCommas(dir, path) })
		if o.kind == inputOption {
			portable[i] = flag + joinPaths(o.paths)
		}
		options = append(options, o)
	}
	return options, portable, nil
}

// escapedComma stands for a comma within a path, where a bare one would part two paths.
const escapedComma = "%2C"

func joinPaths(paths []string) string {
	escaped := make([]string, len(paths))
	for i, path := range paths {
		escaped[i] = strings.ReplaceAll(path, ",", escapedComma)
	}
	return strings.Join(escaped, ",")
}

// restoreCommas undoes joinPaths for one path, unless a file really has that name.
func restoreCommas(dir, path string) string {
	if _, err := os.Stat(absolute(dir, path)); err == nil {
		return path
	}
	return strings.ReplaceAll(path, escapedComma, ",")
}

func hasComma(path string) bool { return strings.Contains(path, ",") }

func errComma(path string) error {
	return fmt.Errorf("SUMO would split the path %s at its comma: rename or move the folder", path)
}

// parseFlag reads one argument: --name, --name=value, +name, or short names run
// together as in -vWe=60, where all but the last are switches.
func (v vocabulary) parseFlag(arg string) (switches []option, o option, attached bool) {
	if strings.HasPrefix(arg, "--") || strings.HasPrefix(arg, "+") {
		name, value, attached := strings.Cut(strings.TrimLeft(arg, "-+"), "=")
		o = v[name]
		o.value, o.adds = value, arg[0] == '+'
		return nil, o, attached
	}
	letters, ok := strings.CutPrefix(arg, "-")
	for ok && letters != "" {
		o, letters = v[letters[:1]], letters[1:]
		if o.kind != boolOption || letters == "" || letters[0] == '=' {
			o.value = strings.TrimPrefix(letters, "=")
			return switches, o, letters != ""
		}
		o.value = "true"
		switches = append(switches, o)
	}
	return nil, option{}, false
}
