//go:build unix

package slurm

import (
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestShellReadsQuotedWordsBack(t *testing.T) {
	piece := rapid.OneOf(
		rapid.SampledFrom([]string{"'", `"`, `\`, "\n", "\r", "#", " ", "$x", "$(echo)", "`", ";", "*", "~", "é"}),
		rapid.Map(rapid.ByteMin(1), func(b byte) string { return string([]byte{b}) }),
	)
	word := rapid.Map(rapid.SliceOf(piece), func(pieces []string) string { return strings.Join(pieces, "") })
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(word, 1, 8).Draw(t, "words")
		quoted := quote(words...)
		shell := exec.Command("/bin/sh", "-c", `printf '%s\0' `+quoted)
		shell.Dir = dir
		output, err := shell.Output()
		expect.NoError(t, err)
		expect.Equal(t, "words", string(output), strings.Join(words, "\x00")+"\x00")
		if strings.Contains(quoted, "\n#") || strings.Contains(quoted, "\r\n") {
			t.Errorf("sbatch would not take %q for plain text", quoted)
		}
	})
}
