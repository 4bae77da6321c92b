package sumo

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A token is a piece of an XML file.
type token struct {
	xml.Token
	parent string // the name of the enclosing element; empty for the root
	raw    []byte // the source in UTF-8, valid during the visit; empty for the end of <a/>
}

// An element is a start tag.
type element struct{ xml.StartElement }

func (t token) element() (element, bool) {
	start, ok := t.Token.(xml.StartElement)
	return element{start}, ok
}

// attr returns the value of an attribute, or "" if there is none.
func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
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

// walkElements streams the start tags of an XML file.
func walkElements(path string, visit func(e element, parent string) error) error {
	return walkTokens(path, func(t token) error {
		if e, ok := t.element(); ok {
			return visit(e, t.parent)
		}
		return nil
	})
}

// walkTokens streams an XML file, gzipped or not. Joined together, the tokens'
// sources are the same document in UTF-8. Errors gain the path and the line.
func walkTokens(path string, visit func(token) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := plainText(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	source := &recorder{Reader: bufio.NewReader(text)}
	decoder := xml.NewDecoder(source)
	if err := decodeTokens(decoder, source, visit); err != nil {
		line, _ := decoder.InputPos()
		return fmt.Errorf("%s:%d: %w", path, line, err)
	}
	return nil
}

var entityPattern = regexp.MustCompile(`<!ENTITY\s+(\S+)\s+(?:"([^"]*)"|'([^']*)')`)

func decodeTokens(decoder *xml.Decoder, source *recorder, visit func(token) error) error {
	decoder.Entity = map[string]string{}
	open := []string{""}
	empty := true
	for {
		from := decoder.InputOffset()
		next, err := decoder.Token()
		switch {
		case err != nil && !empty && len(open) == 1:
			return nil // SUMO too overlooks what follows the root, such as NUL padding.
		case errors.Is(err, io.EOF):
			return errors.New("the file holds no XML")
		case err != nil:
			return err
		}
		parent := open[len(open)-1]
		switch next := next.(type) {
		case xml.StartElement:
			open, empty = append(open, next.Name.Local), false
		case xml.EndElement:
			open = open[:len(open)-1]
			parent = open[len(open)-1]
		case xml.Directive:
			for _, m := range entityPattern.FindAllStringSubmatch(string(next), -1) {
				decoder.Entity[m[1]] = m[2] + m[3]
			}
		}
		raw := source.seen.Next(int(decoder.InputOffset() - from))
		if err := visit(token{next, parent, raw}); err != nil {
			return err
		}
	}
}

// A recorder keeps the bytes that a decoder takes, which it does one at a time.
type recorder struct {
	*bufio.Reader
	seen bytes.Buffer
}

func (r *recorder) ReadByte() (byte, error) {
	b, err := r.Reader.ReadByte()
	if err == nil {
		r.seen.WriteByte(b)
	}
	return b, err
}

var (
	declarationPattern = regexp.MustCompile(`^<\?xml\s[^>]*\?>`)
	encodingPattern    = regexp.MustCompile(`encoding\s*=\s*["']([^"']+)`)
)

// plainText unpacks an XML file and converts it, and its declaration, to UTF-8.
func plainText(file io.Reader) (io.Reader, error) {
	// A failed Peek gives fewer bytes, and its error comes back with the next read.
	in := bufio.NewReader(file)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReader(unpacked)
	}
	in = bufio.NewReader(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	head, _ := in.Peek(256)
	declaration := string(declarationPattern.Find(head))
	if declaration == "" {
		return in, nil
	}
	if _, err := in.Discard(len(declaration)); err != nil {
		return nil, err
	}
	var body io.Reader = in
	// UTF-16 has a byte order mark, and so is converted already.
	if m := encodingPattern.FindStringSubmatch(declaration); m != nil && !strings.HasPrefix(strings.ToLower(m[1]), "utf") {
		encoding, err := htmlindex.Get(m[1])
		if err != nil {
			return nil, fmt.Errorf("unknown encoding %q: save the file as UTF-8", m[1])
		}
		body = encoding.NewDecoder().Reader(in)
	}
	return io.MultiReader(strings.NewReader(`<?xml version="1.0" encoding="UTF-8"?>`), body), nil
}

var attributePattern = regexp.MustCompile(`([^\s=]+)\s*=\s*("[^"]*"|'[^']*')`)

// setAttr returns the source of a start tag with one attribute's value replaced.
func setAttr(tag []byte, name, value string) []byte {
	for _, m := range attributePattern.FindAllSubmatchIndex(tag, -1) {
		if string(tag[m[2]:m[3]]) == name {
			var out bytes.Buffer
			out.Write(tag[:m[4]+1])
			xml.Escape(&out, []byte(value))
			out.Write(tag[m[5]-1:])
			return out.Bytes()
		}
	}
	return tag
}

// writeFile creates a file, gzipped if its name says so, and lets fill write it.
func writeFile(path string, fill func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	if strings.HasSuffix(path, ".gz") {
		packed := gzip.NewWriter(buffered)
		err = errors.Join(fill(packed), packed.Close())
	} else {
		err = fill(buffered)
	}
	return errors.Join(err, buffered.Flush(), file.Close())
}
