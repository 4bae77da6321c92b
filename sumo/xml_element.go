package sumo

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxAttributes bounds those of one tag, which take ten times the memory of their source.
const maxAttributes = 1000

// An element is a start tag. Its list of attributes is valid during its visit.
// Its strings all share the tag's memory: clone a string if many like it are kept.
type element struct{ xml.StartElement }

// attr returns the value of an attribute, or "" if there is none.
func (e element) attr(name string) string {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) number(name string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(e.attr(name)), 64)
	if err != nil {
		return 0, fmt.Errorf("<%s> needs a number as its %s, not %q", e.Name.Local, name, e.attr(name))
	}
	return value, nil
}

// parse reads the tag that a text starts with, and returns its full name and its length.
func (e *element) parse(text string, known *entities) (name string, length int, err error) {
	name, rest := cutName(text[len("<"):])
	e.Name.Local = localName(name)
	e.Attr = e.Attr[:0]
	for rest = skipSpace(rest); name != ""; rest = skipSpace(rest) {
		if after, ended := strings.CutPrefix(strings.TrimPrefix(rest, "/"), ">"); ended {
			length = len(text) - len(after)
			return name, length, e.resolve(text[:length], known)
		}
		if len(e.Attr) == maxAttributes {
			return "", 0, fmt.Errorf("<%.40s> has more than %d attributes", name, maxAttributes)
		}
		var key string
		key, rest = cutName(rest)
		assigned, ok := strings.CutPrefix(skipSpace(rest), "=")
		assigned = skipSpace(assigned)
		if !ok || key == "" || assigned == "" || assigned[0] != '"' && assigned[0] != '\'' {
			break
		}
		end := 1 + strings.IndexByte(assigned[1:], assigned[0])
		if end == 0 {
			break
		}
		e.Attr = append(e.Attr, xml.Attr{Name: xml.Name{Local: localName(key)}, Value: assigned[1:end]})
		rest = assigned[end+1:]
	}
	return "", 0, fmt.Errorf("the tag %.60q is malformed or cut short", strings.TrimSpace(text))
}

var toSpaces = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ")

// resolve turns the attributes' sources into their values (XML 1.0, section 3.3.3).
func (e *element) resolve(tag string, known *entities) (err error) {
	if !utf8.ValidString(tag) {
		return errors.New("the text is not UTF-8: save the file as that, " +
			`or name its encoding as in <?xml version="1.0" encoding="ISO-8859-1"?>`)
	}
	has := func(c byte) bool { return strings.IndexByte(tag, c) >= 0 }
	if !has('&') && !has('\n') && !has('\r') && !has('\t') {
		return nil
	}
	for i := 0; i < len(e.Attr) && err == nil; i++ {
		e.Attr[i].Value, err = known.expand(toSpaces.Replace(e.Attr[i].Value))
	}
	return err
}

const whiteSpace = " \t\r\n"

func isSpace(c rune) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

// fields splits a list at XML's white space alone, since an identifier may hold a no-break space.
func fields(list string) []string { return strings.FieldsFunc(list, isSpace) }

func skipSpace(text string) string {
	for text != "" && isSpace(rune(text[0])) {
		text = text[1:]
	}
	return text
}

func cutName(text string) (name, rest string) {
	for i := range len(text) {
		if c := text[i]; c <= '>' && (c <= '\'' || c == '/' || c >= '=') {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// localName drops the prefix of a namespace.
func localName(name string) string { return name[strings.IndexByte(name, ':')+1:] }
