//go:build unix

package sumo

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// newer returns a SUMO that has the options of 1.28. If the installed one is older, it is put behind a script that
// gives it the banner, the root element and some of those options. Asked to run with one of them, that fails.
func newer(t *testing.T) Installation {
	t.Helper()
	in := installed(t)
	if sumotest.Version(t, "sumo") >= "1.28" {
		return in
	}
	template, err := in.query(t.Context(), "", "--save-template", "stdout")
	expect.NoError(t, err)
	dir := write(t, t.TempDir(), files{
		"template.xml": strings.NewReplacer("<configuration>", "<sumoConfiguration>",
			"<configuration ", "<sumoConfiguration ", "</configuration>", `<added>
			<output-suffix value="" type="STR"/><output.format value="xml" type="STR"/><language value="C" type="STR"/>
			<device.fcd-replay.files value="" type="FILE"/></added></sumoConfiguration>`).Replace(string(template)),
		"sumo": fmt.Sprintf(`#!/bin/sh
case $1 in
--version) echo Eclipse SUMO sumo 1.28.0 ;;
--save-template) cat "${0%%/*}/template.xml" ;;
--save-configuration) ;;
*) exec '%s' "$@" ;;
esac`, in.Binary),
	})
	in.Binary = filepath.Join(dir, "sumo")
	return in
}

func TestOptionsOfNewerReleases(t *testing.T) {
	in := newer(t)
	dir := t.TempDir()
	config := hill(t, dir, files{"driven.xml": "<fcd-export/>"})

	t.Run("a suffix and a language leave our own records readable", func(t *testing.T) {
		if in != installed(t) {
			t.Skip("SUMO applies the suffix itself, which the script cannot")
		}
		s, err := in.Load(t.Context(), config,
			strings.Fields("--output-suffix _b --language de --fcd-output fcd.xml.gz --tripinfo-output trips.xml"), dir)
		expect.NoError(t, err)
		run := Run{Dir: t.TempDir(), End: 5}
		if len(simulate(t, s, run)) == 0 {
			t.Error("no trip was read")
		}
		expect.Equal(t, "outputs", names(t, run.Dir), []string{"fcd_b.xml.gz", "sumo.log", "trips_b.xml"})
	})
	t.Run("files to replay are inputs", func(t *testing.T) {
		s, err := in.Load(t.Context(), config, []string{"--device.fcd-replay.files", "driven.xml"}, dir)
		expect.NoError(t, err)
		line := strings.Join(arguments(s, Run{}, newLayout(s, Run{}), 1), " ")
		if want := "--device.fcd-replay.files " + filepath.Join(dir, "driven.xml"); !strings.Contains(line, want) {
			t.Errorf("got %s, want %s in it", line, want)
		}
	})
	t.Run("tables are refused only where XML is read", func(t *testing.T) {
		for options, want := range map[string]string{
			"--output.format parquet":       "end in .parquet",
			"--tripinfo-output t.parquet":   "ends in .xml",
			"--lanechange-output lc.csv.gz": "ends in .xml",
		} {
			_, err := in.Load(t.Context(), config, strings.Fields(options), dir)
			expect.Error(t, err, want)
		}
		_, err := in.Load(t.Context(), config, strings.Fields("--output.format xml --fcd-output fcd.parquet"), dir)
		expect.NoError(t, err)
	})
}

func TestWithSuffix(t *testing.T) {
	for name, want := range map[string]string{
		"state": "state_b", "a.add.xml.gz": "a_b.add.xml.gz", "a.loops.xml": "a.loops_b.xml", "fcd.parquet": "fcd.parquet_b",
		"state_1.00.xml.gz": "state_1_b.00.xml.gz", ".trips.xml": ".trips_b.xml", ".x": "_b.x",
	} {
		expect.Equal(t, name, withSuffix(name, "_b"), want)
		expect.Equal(t, name+" without a suffix", withSuffix(name, ""), name)
	}
}
