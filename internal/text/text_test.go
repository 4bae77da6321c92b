package text

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	for raw, wantGuessed := range map[string]bool{
		"é\n€\n":         false,
		"\ufeffé\r\n€\r": false,
		"\xe9\r\n\x80\n": true,
		"\xff\xfe\xe9\x00\r\x00\n\x00\xac\x20\n\x00": false,
		"\xfe\xff\x00\xe9\x00\n\x20\xac\x00\n":       false,
	} {
		content, guessed, err := Decode([]byte(raw))
		expect.NoError(t, err)
		expect.Equal(t, "content", string(content), "é\n€\n")
		expect.Equal(t, "guessed", guessed, wantGuessed)
	}
}

func TestWhatIsNoText(t *testing.T) {
	for raw, fix := range map[string]string{
		"a\x00b\x00": "save it as UTF-8", "PK\x03\x04\x14\x00": "as CSV", "\x1f\x8b\x08\x00": "unpack",
	} {
		_, _, err := Decode([]byte(raw))
		expect.Error(t, err, fix)
	}
}

func TestTheLimitOnSize(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	expect.NoError(t, os.WriteFile(path, []byte(strings.Repeat("a", MiB/2)), 0o666))
	_, _, err := ReadAtMost(path, MiB/2)
	expect.NoError(t, err)
	_, _, err = ReadAtMost(path, MiB/4)
	expect.Error(t, InFile(path, err), "a.txt: ", "limit of 0.25 MiB")
}
