package config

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

// maxFileSize is enough for a file that the program writes with about ten thousand sections.
const maxFileSize = 8 * text.MiB

// ReadFile reads a document, in the format that the file's extension names. It reports whether it had to
// guess the file's encoding. Its own errors do not name the file, and those of [Document.Decode] do.
func ReadFile(path string) (doc *Document, encodingGuessed bool, err error) {
	content, encodingGuessed, err := text.ReadAtMost(path, maxFileSize)
	if err != nil {
		return nil, false, err
	}
	doc, err = Parse(path, content)
	return doc, encodingGuessed, err
}

// Parse is [ReadFile] for UTF-8 in memory. The path may be empty for YAML that comes from no file.
func Parse(path string, content []byte) (*Document, error) {
	parse := parseYAML
	switch strings.ToLower(filepath.Ext(path)) {
	case ".toml":
		parse = parseTOML
	case ".json":
		parse = parseJSON
	}
	root, err := parse(content)
	if err != nil {
		return nil, explainSyntax(err, content)
	}
	doc := newDocument(root, path)
	firstLine, _, _ := bytes.Cut(content, []byte("\n"))
	doc.firstLine = strings.TrimSpace(string(firstLine))
	return doc, nil
}

// syntaxError is a parser's error, which names the symptom more often than the cause.
type syntaxError struct{ error }

const backslashAdvice = `has a \ within double quotes, which starts an escape; write paths with /`

// hiddenMistakes are those that are hard to see in an editor.
var hiddenMistakes = []struct {
	pattern *regexp.Regexp
	symptom string // a part of the parser's message
	advice  string
}{
	{regexp.MustCompile(`(?m)^[ -]*\t[ \t]*[^\s#]`), "yaml:", "is indented with a tab, which YAML forbids; use spaces"},
	{regexp.MustCompile(`"[^"\n]*\\[^"\n]*"`), "escape", backslashAdvice},
	{regexp.MustCompile(`"[^"\n]*\\[Uux][^"\n]*"`), "hex", backslashAdvice},
	{regexp.MustCompile(`(?m)(^ *|[:=,-] ?)\x{a0}`), "", "has a no-break space, as web pages do; type the spaces anew"},
	{regexp.MustCompile(`(?m)(^|[:=,\[{])\s*[“”„‘’]`), "", `has a typographic quotation mark; write " instead`},
}

// explainSyntax adds the likely cause to a parser's error.
func explainSyntax(err error, content []byte) error {
	if _, syntax := errors.AsType[syntaxError](err); !syntax {
		return err
	}
	for _, mistake := range hiddenMistakes {
		at := mistake.pattern.FindIndex(content)
		if at != nil && strings.Contains(err.Error(), mistake.symptom) {
			return fmt.Errorf("%w. Line %d %s", err, lineAt(content, at[1]), mistake.advice)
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
