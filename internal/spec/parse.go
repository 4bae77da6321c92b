package spec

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

// maxFileSize is that of a resolved study with some ten thousand truck types.
const maxFileSize = 8 * text.MiB

func (o *Origin) parseFile() (*yaml.Node, error) {
	content, guessed, err := text.ReadAtMost(o.File, maxFileSize)
	if err != nil {
		return nil, err
	}
	o.EncodingGuessed = guessed
	return parseAs(filepath.Ext(o.File), content)
}

func parseAs(extension string, content []byte) (root *yaml.Node, err error) {
	switch strings.ToLower(extension) {
	case ".toml":
		root, err = parseTOML(content)
	case ".json":
		root, err = parseJSON(content)
	default:
		root, err = parseYAML(content)
	}
	return root, explainSyntax(err, content)
}

// syntaxError is a parser's, which names the symptom more often than the cause.
type syntaxError struct{ error }

// slips are hard to see in an editor.
var slips = []struct {
	pattern *regexp.Regexp
	symptom string // a part of the parser's message
	advice  string
}{
	{regexp.MustCompile(`(?m)^[ -]*\t[ \t]*[^\s#]`), "yaml:", "is indented with a tab, which YAML forbids; use spaces"},
	{regexp.MustCompile(`"[^"\n]*\\[^"\n]*"`), "escape", `has a \ within double quotes, which starts an escape; write paths with /`},
	{regexp.MustCompile(`"[^"\n]*\\[Uux][^"\n]*"`), "hex", `has a \ within double quotes, which starts an escape; write paths with /`},
	{regexp.MustCompile(`(?m)(^ *|[:=,-] ?)\x{a0}`), "", "has a no-break space, as text from a web page does; type the spaces anew"},
	{regexp.MustCompile(`(?m)(^|[:=,\[{])\s*[“”„‘’]`), "", `has a typographic quotation mark; write " instead`},
}

// explainSyntax adds the likely cause to a parser's error.
func explainSyntax(err error, content []byte) error {
	if _, syntax := errors.AsType[syntaxError](err); !syntax {
		return err
	}
	for _, slip := range slips {
		if at := slip.pattern.FindIndex(content); at != nil && strings.Contains(err.Error(), slip.symptom) {
			return fmt.Errorf("%w. Line %d %s", err, lineAt(content, at[1]), slip.advice)
		}
	}
	return err
}

func lineAt(content []byte, offset int) int { return 1 + bytes.Count(content[:offset], []byte("\n")) }

var jsonString = regexp.MustCompile(`"(\\.|[^"\\])*"`)

// parseJSON goes through YAML, which keeps line numbers. JSON is YAML but for
// some escapes, so strings are quoted anew.
func parseJSON(text []byte) (*yaml.Node, error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		return nil, syntaxError{fmt.Errorf("line %d is not JSON: %w", lineAt(text, int(syntax.Offset)), syntax)}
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
		return nil, syntaxError{err}
	}
	if err := stream.Decode(&second); err == nil && !isNull(second.Content[0]) {
		return nil, fmt.Errorf("a second document starts at line %d; remove the --- before it", second.Content[0].Line)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError{err}
	}
	if root := document.Content[0]; root.Kind == yaml.MappingNode {
		return expand(root)
	}
	return nil, errors.New(`it is no list of keys, such as "scenario: my.sumocfg"`)
}

func parseTOML(text []byte) (*yaml.Node, error) {
	var table map[string]any
	if err := toml.Unmarshal(text, &table); err != nil {
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := at.Position()
			err = fmt.Errorf("line %d: %w", line, err)
		}
		return nil, syntaxError{err}
	}
	if err := new(budget).spendOn(table, 0); err != nil {
		return nil, err
	}
	var root yaml.Node
	if err := root.Encode(table); err != nil {
		return nil, err
	}
	eachNode(&root, func(n *yaml.Node) { n.Line = 0 }) // they are not the file's lines
	return &root, nil
}
