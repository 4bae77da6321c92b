package acceptance

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// CI names its release of SUMO in SLIPSTREAM_TEST_SUMO. A wrong path would otherwise test the system's SUMO unnoticed.
func TestTheProgramAndTheTestsUseOneReleaseOfSUMO(t *testing.T) {
	release := sumotest.Version(t, "sumo")
	t.Log("SUMO", release)
	expect.Equal(t, "netconvert's release", sumotest.Version(t, "netconvert"), release)

	dir := t.TempDir()
	slipstream(t, dir, "run", "--seeds", "1", "--end", "10", "--set", "warmup=0", "--strategies", "cruise", "--out", ".")
	var run struct {
		SUMO string `json:"sumo_version"`
	}
	expect.NoError(t, json.Unmarshal([]byte(fileText(t, dir, "runs", "cruise", "1", "run.json")), &run))
	expect.Equal(t, "the release in run.json", run.SUMO, "SUMO "+release)

	claimed := os.Getenv("SLIPSTREAM_TEST_SUMO")
	if claimed == "" {
		return
	}
	expect.Equal(t, "the release", release, claimed)
	// For a release that it does not know to be tested, doctor adds a remark to the line.
	versionLine := regexp.MustCompile(`(?m)version +` + regexp.QuoteMeta(release) + `$`)
	if checks := slipstream(t, dir, "doctor"); !versionLine.MatchString(checks) {
		t.Errorf("doctor does not know that SUMO %s is tested:\n%s", release, checks)
	}
	if !strings.Contains(fileText(t, "../../docs/sumo-versions.md"), "| "+release+" |") {
		t.Errorf("docs/sumo-versions.md does not list SUMO %s as tested", release)
	}
}
