package sumo

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// signatures are the first bytes that settle an encoding, whatever the
// declaration says (XML 1.0, appendix F). The longer ones come first.
var signatures = []struct {
	start    string
	encoding encoding.Encoding
}{
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\x00<", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"<\x00\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\x00<", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"<\x00", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\x4c\x6f\xa7\x94", charmap.CodePage037}, // EBCDIC
}

var (
	declarationPattern = regexp.MustCompile(`^<\?xml\s[^>]*\?>`)
	encodingPattern    = regexp.MustCompile(`encoding\s*=\s*["']([^"']+)`)
)

// plainText unpacks an XML file and converts it, and its declaration, to UTF-8.
func plainText(file io.Reader) (io.Reader, error) {
	in, err := unpack(bufio.NewReader(file))
	if err != nil {
		return nil, err
	}
	settled := false
	for _, s := range signatures {
		if settled = startsWith(in, s.start); settled {
			in = bufio.NewReader(s.encoding.NewDecoder().Reader(in))
			break
		}
	}
	// SUMO lets a declaration overrule the mark of UTF-8.
	if mark := "\ufeff"; startsWith(in, mark) {
		_, _ = in.Discard(len(mark)) // what was peeked is there
	}
	head, _ := in.Peek(in.Size())
	declaration := bytes.Clone(declarationPattern.Find(head))
	if declaration == nil {
		return in, nil
	}
	_, _ = in.Discard(len(declaration))
	var body io.Reader = in
	if m := encodingPattern.FindSubmatch(declaration); m != nil && !settled {
		if body, err = convert(in, string(m[1])); err != nil {
			return nil, err
		}
	}
	lines := strings.Repeat("\n", bytes.Count(declaration, []byte("\n"))) // so that all that follow keep their numbers
	return io.MultiReader(strings.NewReader(`<?xml version="1.0" encoding="UTF-8"`+lines+"?>"), body), nil
}

// startsWith leaves an error to come back with the next read.
func startsWith(in *bufio.Reader, start string) bool {
	head, _ := in.Peek(len(start))
	return string(head) == start
}

// unpack goes by the content and not by the name, as SUMO does.
func unpack(in *bufio.Reader) (*bufio.Reader, error) {
	switch {
	case startsWith(in, "\x1f\x8b"):
		unpacked, err := gzip.NewReader(in)
		return bufio.NewReader(unpacked), err
	case startsWith(in, "\x78\x01"), startsWith(in, "\x78\x9c"), startsWith(in, "\x78\xda"):
		unpacked, err := zlib.NewReader(in)
		return bufio.NewReader(unpacked), err
	}
	return in, nil
}

// convert reads a text whose declaration was legible as ASCII, and so cannot be in UTF-16.
func convert(in io.Reader, name string) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(name), "utf") {
		return in, nil
	}
	// The web's names come second, since there ISO-8859-1 stands for Windows-1252.
	named, _ := ianaindex.IANA.Encoding(name)
	if named == nil {
		named, _ = htmlindex.Get(name)
	}
	if named == nil {
		return nil, fmt.Errorf("unknown encoding %q: save the file as UTF-8", name)
	}
	return named.NewDecoder().Reader(in), nil
}
