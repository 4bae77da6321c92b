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
	if in, err = decode(in); err != nil {
		return nil, err
	}
	head, _ := in.Peek(in.Size())
	declaration := bytes.Clone(declarationPattern.Find(head))
	if declaration == nil {
		return in, nil
	}
	_, _ = in.Discard(len(declaration))                                   // what was peeked is there
	lines := strings.Repeat("\n", bytes.Count(declaration, []byte("\n"))) // so that all that follow keep their numbers
	return io.MultiReader(strings.NewReader(`<?xml version="1.0" encoding="UTF-8"`+lines+"?>"), in), nil
}

// startsWith reports whether the unread text has a prefix. It ignores a read error, which the next read returns again.
func startsWith(in *bufio.Reader, start string) bool {
	head, _ := in.Peek(len(start))
	return string(head) == start
}

// unpack decompresses gzip and zlib. Like SUMO, it recognises them by their first bytes and not by the file's name.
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

// aliases are names that SUMO knows and the indexes do not, as [normalizeName] leaves them.
var aliases = map[string]string{
	"cp932": "Shift_JIS", "cp949": "EUC-KR", "cp950": "Big5", "cp874": "windows-874",
	"macroman": "macintosh", "ibm1140": "IBM01140", "cp1140": "IBM01140",
}

// normalizeName drops case and punctuation, which SUMO ignores in the name of an encoding.
func normalizeName(name string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
}

// encodingNamed returns the encoding of a name. It refuses the few that SUMO knows and Go does not, such as UTF-7.
func encodingNamed(name string) (encoding.Encoding, error) {
	key := normalizeName(name)
	if strings.HasPrefix(key, "utf") && key != "utf7" {
		return encoding.Nop, nil // without a signature it is UTF-8, whatever it says
	}
	names := []string{
		name, key, aliases[key],
		strings.Replace(key, "iso8859", "iso-8859-", 1),
		strings.Replace(key, "windows", "windows-", 1),
	}
	// The web's names come second, since there ISO-8859-1 stands for Windows-1252.
	for _, find := range []func(string) (encoding.Encoding, error){ianaindex.IANA.Encoding, htmlindex.Get} {
		for _, name := range names {
			if found, _ := find(name); found != nil && found != encoding.Replacement {
				return found, nil
			}
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: save the file as UTF-8", name)
}

// decodeDeclared decodes a text in the encoding that its XML declaration names. The declaration itself is in ASCII
// or in EBCDIC. SUMO reads both, so refusing EBCDIC would refuse a scenario that SUMO runs.
func decodeDeclared(in *bufio.Reader) (*bufio.Reader, error) {
	head, _ := in.Peek(in.Size())
	named := encoding.Nop
	if startsWith(in, "\x4c\x6f\xa7\x94") { // "<?xm" in EBCDIC
		named = charmap.CodePage037
		head, _ = named.NewDecoder().Bytes(head) // every byte has a meaning
	}
	if m := encodingPattern.FindSubmatch(declarationPattern.Find(head)); m != nil {
		var err error
		if named, err = encodingNamed(string(m[1])); err != nil {
			return nil, err
		}
	}
	if named == encoding.Nop {
		return in, nil
	}
	return bufio.NewReader(named.NewDecoder().Reader(in)), nil
}

// decode converts a text to UTF-8.
func decode(in *bufio.Reader) (*bufio.Reader, error) {
	for _, s := range signatures {
		if startsWith(in, s.start) {
			return bufio.NewReader(s.encoding.NewDecoder().Reader(in)), nil
		}
	}
	// SUMO lets a declaration overrule the mark of UTF-8.
	if mark := "\ufeff"; startsWith(in, mark) {
		_, _ = in.Discard(len(mark)) // what was peeked is there
	}
	return decodeDeclared(in)
}
