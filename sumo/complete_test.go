package sumo

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAnOutputThatIsCutShortIsNoticed(t *testing.T) {
	run := Run{Dir: t.TempDir(), End: 5}
	simulate(t, load(t, hill(t, t.TempDir(), nil), "--summary-output", "plain.xml",
		"--fcd-output", "packed.xml.gz", "--collision-output", "empty.xml"), run)
	for _, name := range []string{"plain.xml", "packed.xml.gz", "empty.xml"} {
		content := strings.TrimRight(read(t, run.Dir, name), "\n")
		for length := len(content); length > len("<?xml"); length -= 31 {
			path := filepath.Join(run.Dir, "cut-"+name)
			expect.NoError(t, os.WriteFile(path, []byte(content[:length]), 0o666))
			whole, err := isComplete(path)
			expect.NoError(t, err)
			if whole != (length == len(content)) {
				t.Fatalf("%s: whole is %t with %d of %d bytes", name, whole, length, len(content))
			}
		}
	}
}

// On a full disk, SUMO may not even write the header.
func TestAnEmptyTripOutputIsCutShort(t *testing.T) {
	l := &layout{dir: write(t, t.TempDir(), files{"trips.xml": ""}), trips: "trips.xml"}
	expect.Error(t, l.checkComplete(), "trips.xml is cut short", "disk full")
}
