// Package text reads text files in the encodings that editors and spreadsheets save.
package text

import (
	"bytes"
	"errors"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadFile returns a file's content in UTF-8. A byte-order mark decides the
// encoding. Without one, what is not UTF-8 is guessed to be Windows-1252.
func ReadFile(path string) (content []byte, guessed bool, err error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, false, err
	}
	unmarked := encoding.Nop
	if !utf8.Valid(raw) {
		unmarked = charmap.Windows1252
		guessed = !bytes.HasPrefix(raw, []byte{0xff, 0xfe}) && !bytes.HasPrefix(raw, []byte{0xfe, 0xff})
	}
	content, _, err = transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), raw)
	if err != nil {
		return nil, false, err
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return nil, false, errors.New("it holds NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8")
	}
	return content, guessed, nil
}
