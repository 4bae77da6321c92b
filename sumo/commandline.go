package sumo

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// parseArgs returns the options on a command line, and the same command line
// with its input paths made absolute. It skips what SUMO will refuse.
func (v optionTable) parseArgs(args []string, dir string) (options []option, portable []string, err error) {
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
		o.value = expandOption(o.value)
		o.resolve(dir, func(path string) string { return restoreCommas(dir, path) })
		if o.kind == inputOption {
			portable[i] = flag + joinPaths(o.paths)
		}
		options = append(options, o)
	}
	return options, portable, nil
}

// parseFlag reads one argument: --name, --name=value, +name, or short names run
// together as in -vWe=60, where all but the last are switches.
func (v optionTable) parseFlag(arg string) (switches []option, o option, attached bool) {
	if strings.HasPrefix(arg, "--") || strings.HasPrefix(arg, "+") {
		name, value, attached := strings.Cut(strings.TrimLeft(arg, "-+"), "=")
		o = v[name]
		o.value = value
		o.adds = arg[0] == '+'
		return nil, o, attached
	}
	letters, ok := strings.CutPrefix(arg, "-")
	for ok && letters != "" {
		o = v[letters[:1]]
		letters = letters[1:]
		if o.kind != boolOption || letters == "" || letters[0] == '=' {
			o.value = strings.TrimPrefix(letters, "=")
			return switches, o, letters != ""
		}
		o.value = "true"
		switches = append(switches, o)
	}
	return nil, option{}, false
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
