// Package text reads text files in the encodings that editors and spreadsheets save.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MiB is the unit of limits on size, in bytes.
const MiB = 1 << 20

// ReadFile is [ReadAtMost] with a limit of 256 MiB.
func ReadFile(path string) (content []byte, guessed bool, err error) {
	return ReadAtMost(path, 256*MiB)
}

// ReadAtMost returns a file's content in UTF-8, with \n between lines. A byte-order
// mark decides the encoding. Without one, what is not UTF-8 is guessed to be
// Windows-1252. A file of more than limit bytes is refused.
func ReadAtMost(path string, limit int64) (content []byte, guessed bool, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, false, err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("it is larger than the limit of %g MiB; check that it is the right file, or make it smaller",
		float64(limit)/MiB)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, false, tooLarge
	}
	raw, err := io.ReadAll(io.LimitReader(file, limit+1)) // a pipe has no size
	if err != nil {
		return nil, false, err
	}
	if int64(len(raw)) > limit {
		return nil, false, tooLarge
	}
	return Decode(raw)
}

// Decode is [ReadAtMost] for the bytes of a file.
func Decode(raw []byte) (content []byte, guessed bool, err error) {
	if hasPrefix(raw, "PK\x03\x04", "\xd0\xcf\x11\xe0", "\x1f\x8b") { // zip and .xlsx, .xls, gzip
		return nil, false, errors.New("it is a workbook or an archive, not text; unpack it, or save the sheet as CSV")
	}
	unmarked := encoding.Nop
	if !utf8.Valid(raw) {
		unmarked = charmap.Windows1252
		guessed = !hasPrefix(raw, "\xff\xfe", "\xfe\xff")
	}
	content, _, err = transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), raw)
	if err != nil {
		return nil, false, err
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return nil, false, errors.New("it holds NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8")
	}
	if bytes.IndexByte(content, '\r') >= 0 {
		content = bytes.ReplaceAll(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return content, guessed, nil
}

func hasPrefix(raw []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if bytes.HasPrefix(raw, []byte(prefix)) {
			return true
		}
	}
	return false
}

// InFile puts a file's path before an error. It returns nil and an [fs.PathError], which names the path, unchanged.
func InFile(path string, err error) error {
	if _, named := errors.AsType[*fs.PathError](err); named || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
