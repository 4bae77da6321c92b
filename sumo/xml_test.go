package sumo

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func describe(parent string, start xml.StartElement) string {
	text := parent + ">" + start.Name.Local
	for _, a := range start.Attr {
		text += fmt.Sprintf(" %s=%s", a.Name.Local, a.Value)
	}
	return text
}

// scan returns the start tags of a text in UTF-8, and its pieces joined.
func scan(in io.Reader) (tags []string, source []byte, err error) {
	s := &scanner{in: in}
	err = s.each(func() error {
		source = append(source, s.raw...)
		if s.kind == startPiece {
			tags = append(tags, describe(s.parent, s.start.StartElement))
		}
		return nil
	})
	return tags, source, err
}

func TestScannerReadsEveryKindOfPiece(t *testing.T) {
	const text = `<?xml version="1.0"?>
<!DOCTYPE routes [ <!-- it's <no> entity --> <!ENTITY side "a>b"> <!ENTITY both '&side; &#228;'>` +
		` <!ENTITY side "later"> ]>
<routes xsi:schema='x'><!-- <vehicle id="hidden"/> --><?skip <b> ?>
	<route edges = "&both;&#10;c
d" id='"&lt;>'/><![CDATA[<flow/>]]><vehicle><stop/></vehicle ></routes>`
	tags, source, err := scan(iotest.OneByteReader(strings.NewReader(text + "\x00\x00")))
	expect.NoError(t, err)
	expect.Equal(t, "tags", tags, []string{
		">routes schema=x", "routes>route edges=a>b ä\nc d id=\"<>", "routes>vehicle", "vehicle>stop",
	})
	expect.Equal(t, "source", string(source), text)
}

func nested(depth int) string { return strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth) }

func TestFaultyXMLIsRefusedWithItsLine(t *testing.T) {
	bomb := `<!DOCTYPE a [<!ENTITY e0 "` + strings.Repeat("x", 1<<16) + `">`
	for i := range 9 {
		bomb += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	for text, want := range map[string]string{
		"":              ":1: the file holds no XML",
		"<a>\n<b/>\n":   ":3: the file ends within <a>",
		"<a>\n<b id='1": `:2: the tag "<b id='1" is malformed or cut short`,
		"<a" + strings.Repeat(" b=''", maxAttributes+1) + "/>": "more than 1000 attributes",
		"<?xml version='1.0' encoding='UTF-7'?><a/>":           `unknown encoding "UTF-7"`,
		"<a><b id=1/></a>":            "is malformed",
		"<a>\n\n</b>":                 `:3: "</b>" does not close <a>`,
		"<a id='\xe4'/>":              "is not UTF-8",
		"<a id='b&c'/>":               `"&c" is no known entity`,
		nested(maxDepth + 1):          "nested more than 256 deep",
		bomb + "]><a id='&e9;'/>":     "stand for more than 64 MiB",
		gzipped(nested(9))[:20]:       "unexpected EOF",
		"<?xml version='1.0'\n?>\n<a": ":3: the tag",
		"<a>" + strings.Repeat("<b/>\n", chunkSize) + "</c>":  fmt.Sprintf(":%d: ", chunkSize+1),
		`<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>`:          "entities are nested more than",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>`: `"&e" is no known entity`,
	} {
		path := filepath.Join(write(t, t.TempDir(), files{"f.xml": text}), "f.xml")
		if err := walkElements(path, func(element, string) error { return nil }); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
	tags, _, err := scan(strings.NewReader(nested(maxDepth)))
	expect.NoError(t, err)
	expect.Equal(t, "tags at the limit", len(tags), maxDepth)
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, len(p))), nil
}

func TestAnEndlessTagIsRefused(t *testing.T) {
	t.Parallel()
	_, _, err := scan(io.MultiReader(strings.NewReader("<a b='"), endless('c')))
	expect.Error(t, err, "longer than 64 MiB")
}

// standardScan is the oracle. It reads to the end of the root.
func standardScan(text []byte) (tags []string, rest []byte, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	open := []string{""}
	for len(tags) == 0 || len(open) > 1 {
		token, err := decoder.Token()
		if err != nil {
			return nil, nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			tags = append(tags, describe(open[len(open)-1], token))
			open = append(open, token.Name.Local)
		case xml.EndElement:
			open = open[:len(open)-1]
		}
	}
	return tags, text[decoder.InputOffset():], nil
}

var tagPattern = regexp.MustCompile(`<[^!?]`)

// FuzzReader holds the reader to three things: it survives any bytes, where
// the reads end makes no difference, and it agrees with encoding/xml.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{
		`<net><edge id="a&amp;&#228;" b='>'><lane/></edge>text<![CDATA[<a>]]><!-- <b> --><?p ?></net>`,
		`<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f 'x'><!-- ' -->]><a b="&e;">&e;</a>`,
		"<?xml version='1.0' encoding='ISO-8859-1'?><a b='\xe4'/>",
		"\xff\xfe<\x00a\x00/\x00>\x00", "\x00<\x00a\x00/\x00>", "\ufeff<x:a y:b='c\r\nd'/>\x00",
		gzipped("<a/>"), deflated("<a/>"), nested(maxDepth + 1), "<a></a><0>0",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		in, err := plainText(bytes.NewReader(file))
		if err != nil {
			return
		}
		text, _ := io.ReadAll(io.LimitReader(in, 1<<20)) // what came before a fault is a text too
		tags, source, err := scan(bytes.NewReader(text))
		slowTags, _, slowErr := scan(iotest.OneByteReader(bytes.NewReader(text)))
		expect.Equal(t, "tags, read byte by byte", slowTags, tags)
		expect.Equal(t, "error, read byte by byte", fmt.Sprint(slowErr), fmt.Sprint(err))
		if !bytes.HasPrefix(text, source) {
			t.Errorf("the pieces join to %q", source)
		}
		want, rest, wantErr := standardScan(text)
		// encoding/xml keeps line breaks in values, and has its own ways with declarations, odd prefixes and surrogates.
		if wantErr != nil || len(want) > maxDepth ||
			bytes.Count(text, []byte("=")) > maxAttributes || oddPattern.Match(text) {
			return
		}
		if tagPattern.Match(rest) { // SUMO refuses a second root, so only the first must be read
			tags = tags[:min(len(tags), len(want))]
			err = nil
		}
		expect.NoError(t, err)
		expect.Equal(t, "tags", tags, want)
	})
}

var oddPattern = regexp.MustCompile(`[\t\r\n]|<![^-[]|[\s<"']:|:[\s=/>]|&#(x0*[dD]|0*5\d{4})`)

// BenchmarkScanner gives the ratio that the scanner's comment cites.
func BenchmarkScanner(b *testing.B) {
	const edge = `    <edge id="A0A1" from="A0" to="A1" priority="-1">
        <lane id="A0A1_0" index="0" speed="13.89" length="83.20" shape="4.80,6.40 4.80,89.60"/>
    </edge>
    <connection from="A0A1" to="A1B1" fromLane="0" toLane="0" via=":A1_8_0" dir="r" state="M"/>
`
	text := "<net>" + strings.Repeat(edge, 10_000) + "</net>"
	b.Run("own", func(b *testing.B) {
		for b.SetBytes(int64(len(text))); b.Loop(); {
			expect.NoError(b, (&scanner{in: strings.NewReader(text)}).each(func() error { return nil }))
		}
	})
	b.Run("encoding-xml", func(b *testing.B) {
		for b.SetBytes(int64(len(text))); b.Loop(); {
			for d, err := xml.NewDecoder(strings.NewReader(text)), error(nil); err == nil; {
				_, err = d.RawToken() // its fastest way
			}
		}
	})
}
