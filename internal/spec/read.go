package spec

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/scenarios"
)

// FileName is that of the study file in a result folder or a built-in study.
const FileName = "study.yaml"

// The extensions by which [Read] tells study files and road profiles from a SUMO configuration.
var (
	FileExtensions    = []string{".yaml", ".yml", ".toml", ".json"}
	ProfileExtensions = []string{".csv", ".tsv", ".gpx", ".vdri"}
)

// Read returns the study that source names, which is a built-in study, a study
// file, a result folder, a profile or a SUMO configuration. Each override is KEY=VALUE.
func Read(source string, overrides []string) (*Study, error) {
	root, from, err := open(source)
	if err != nil {
		return nil, err
	}
	return decodeAll(root, from, overrides)
}

func decodeAll(root *yaml.Node, from Origin, overrides []string) (*Study, error) {
	d := decoder{file: from.File, typed: map[*yaml.Node]bool{}}
	foldCase(root, studyType, "")
	for _, override := range overrides {
		if err := d.override(root, override); err != nil {
			return nil, fmt.Errorf("--set %s: %w", override, err)
		}
	}
	s, err := d.decodeStudy(root, from)
	if err != nil {
		return nil, err
	}
	if len(s.Sweep) == 0 {
		return s, s.validate()
	}
	return d.decodePoints(root, s)
}

func open(source string) (*yaml.Node, Origin, error) {
	info, err := os.Stat(source)
	if files, found := scenarios.Open(source); found && (err != nil || info.IsDir()) {
		content, err := fs.ReadFile(files, FileName)
		if err != nil {
			return nil, Origin{}, err
		}
		root, err := parseYAML(content)
		return root, Origin{Name: source, Dir: ".", BuiltIn: files}, err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, Origin{}, fmt.Errorf("%s is neither a file nor a built-in study; give a .sumocfg, a study file, or one of: %s",
			source, strings.Join(scenarios.Names(), ", "))
	} else if err != nil {
		return nil, Origin{}, err
	}
	if info.IsDir() {
		if _, err := os.Stat(filepath.Join(source, FileName)); err != nil {
			return nil, Origin{}, fmt.Errorf("%s is a folder without a %s; name the .sumocfg or study file itself", source, FileName)
		}
		source = filepath.Join(source, FileName)
	}

	from := Origin{Name: strings.TrimSuffix(filepath.Base(source), filepath.Ext(source)), Dir: filepath.Dir(source)}
	if pathname.HasExtension(source, ProfileExtensions...) {
		return mapping("road", mapping("profile", scalar(filepath.Base(source)))), from, nil
	}
	if !pathname.HasExtension(source, FileExtensions...) {
		return mapping("scenario", scalar(filepath.Base(source))), from, nil
	}
	from.File = source
	if dir, err := filepath.Abs(from.Dir); err == nil && filepath.Base(source) == FileName && filepath.Dir(dir) != dir {
		from.Name = filepath.Base(dir)
	}
	root, err := from.parseFile()
	if err != nil {
		return nil, Origin{}, text.InFile(source, err)
	}
	return root, from, nil
}

// ParseRecorded reads the text of the study.yaml of a result folder.
func ParseRecorded(dir string, content []byte) (*Study, error) {
	root, err := parseYAML(content)
	if err != nil {
		return nil, err
	}
	return decodeAll(root, Origin{File: filepath.Join(dir, FileName), Dir: dir}, nil)
}
