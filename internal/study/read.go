package study

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/slipstream-sim/slipstream/scenarios"
)

const studyFile = "study.yaml"

// Read returns the study that source names, which is a built-in study, a study
// file, a result folder or a SUMO configuration. Each override is KEY=VALUE.
func Read(source string, overrides []string) (*Study, error) {
	root, from, err := open(source)
	if err != nil {
		return nil, err
	}
	s := defaults()
	s.origin = from
	d := decoder{study: s, file: from.file, typed: map[*yaml.Node]bool{}}
	for _, override := range overrides {
		if err := d.override(root, override); err != nil {
			return nil, fmt.Errorf("--set %s: %w", override, err)
		}
	}
	if err := d.decodeStudy(root); err != nil {
		return nil, err
	}
	if d.typed[member(root, "scenario")] {
		s.origin.builtIn = nil
		if s.Scenario, err = filepath.Abs(s.Scenario); err != nil {
			return nil, err
		}
	}
	if len(s.Strategies) == 0 {
		s.Strategies = s.strategyNames()
	}
	return s, s.validate()
}

func open(source string) (*yaml.Node, origin, error) {
	info, err := os.Stat(source)
	if files, found := scenarios.Open(source); found && (err != nil || info.IsDir()) {
		text, err := fs.ReadFile(files, studyFile)
		if err != nil {
			return nil, origin{}, err
		}
		root, err := parseYAML(text)
		return root, origin{name: source, dir: ".", builtIn: files}, err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, origin{}, fmt.Errorf("%s is neither a file nor a built-in study; give a .sumocfg, a study file, or one of: %s",
			source, strings.Join(scenarios.Names(), ", "))
	} else if err != nil {
		return nil, origin{}, err
	}
	if info.IsDir() {
		if _, err := os.Stat(filepath.Join(source, studyFile)); err != nil {
			return nil, origin{}, fmt.Errorf("%s is a folder without a %s; name the .sumocfg or study file itself", source, studyFile)
		}
		source = filepath.Join(source, studyFile)
	}

	extension := filepath.Ext(source)
	from := origin{name: strings.TrimSuffix(filepath.Base(source), extension), dir: filepath.Dir(source)}
	if !slices.Contains([]string{".yaml", ".yml", ".json", ".toml"}, strings.ToLower(extension)) {
		return mapping("scenario", scalar(filepath.Base(source))), from, nil
	}
	from.file = source
	root, err := parseFile(source)
	if err != nil {
		return nil, origin{}, fmt.Errorf("%s: %w", source, err)
	}
	return root, from, nil
}

func parseFile(path string) (*yaml.Node, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// A byte-order mark decides. Without one, what is not UTF-8 was saved on Windows.
	unmarked := encoding.Nop
	if !utf8.Valid(raw) {
		unmarked = charmap.Windows1252
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), raw)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it holds NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8")
	}
	if strings.EqualFold(filepath.Ext(path), ".toml") {
		return parseTOML(text)
	}
	return parseYAML(text) // JSON is YAML
}

func parseYAML(text []byte) (*yaml.Node, error) {
	var document, second yaml.Node
	stream := yaml.NewDecoder(bytes.NewReader(text))
	if err := stream.Decode(&document); errors.Is(err, io.EOF) {
		return nil, errors.New(`it is empty; a study needs at least the key "scenario"`)
	} else if err != nil {
		return nil, err
	}
	if err := stream.Decode(&second); err == nil && !isNull(second.Content[0]) {
		return nil, fmt.Errorf("a second document starts at line %d; remove the --- before it", second.Content[0].Line)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if root := document.Content[0]; root.Kind == yaml.MappingNode {
		return root, nil
	}
	return nil, errors.New(`it is no list of keys, such as "scenario: my.sumocfg"`)
}

func parseTOML(text []byte) (*yaml.Node, error) {
	var table map[string]any
	if err := toml.Unmarshal(text, &table); err != nil {
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := at.Position()
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		return nil, err
	}
	var root yaml.Node
	if err := root.Encode(table); err != nil {
		return nil, err
	}
	eachNode(&root, func(n *yaml.Node) { n.Line = 0 }) // they are not the file's lines
	return &root, nil
}
