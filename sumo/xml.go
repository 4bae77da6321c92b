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
	"strings"
)

// A token is a piece of an XML file. It is valid during its visit.
type token struct {
	xml.Token
	parent string // the name of the enclosing element; empty for the root
	raw    []byte // the source in UTF-8; empty for the end of <a/>
}

func (t token) element() (element, bool) {
	start, ok := t.Token.(xml.StartElement)
	return element{start}, ok
}

// walkElements streams the start tags of an XML file.
func walkElements(path string, visit func(e element, parent string) error) error {
	return walkPieces(path, func(s *scanner) error {
		if s.kind != startPiece {
			return nil
		}
		return visit(s.start, s.parent)
	})
}

// walkTokens streams all of an XML file. Joined together, the tokens' sources are the same document in UTF-8.
func walkTokens(path string, visit func(token) error) error {
	return walkPieces(path, func(s *scanner) error { return visit(token{s.token(), s.parent, s.raw}) })
}

// walkPieces streams a file in any encoding, packed or not. Errors gain the path and the line.
func walkPieces(path string, visit func(*scanner) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := plainText(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	s := &scanner{in: text}
	if err := s.each(func() error { return visit(s) }); err != nil {
		return fmt.Errorf("%s:%d: %w", path, s.line(), err)
	}
	return nil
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
