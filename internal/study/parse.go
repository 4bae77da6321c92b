package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/text"
)

func (o *origin) parseFile() (*yaml.Node, error) {
	content, guessed, err := text.ReadFile(o.file)
	if err != nil {
		return nil, err
	}
	o.encodingGuessed = guessed
	switch strings.ToLower(filepath.Ext(o.file)) {
	case ".toml":
		return parseTOML(content)
	case ".json":
		return parseJSON(content)
	}
	return parseYAML(content)
}

var jsonString = regexp.MustCompile(`"(\\.|[^"\\])*"`)

// parseJSON goes through YAML, which keeps line numbers. JSON is YAML but for
// some escapes, so strings are quoted anew.
func parseJSON(text []byte) (*yaml.Node, error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		return nil, fmt.Errorf("line %d is not JSON: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), syntax)
	}
	return parseYAML(jsonString.ReplaceAllFunc(text, func(quoted []byte) []byte {
		var s string
		_ = json.Unmarshal(quoted, &s) // the syntax was checked above
		return strconv.AppendQuote(nil, s)
	}))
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
