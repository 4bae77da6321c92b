package acceptance

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/slipstream-sim/slipstream/cli"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"slipstream": cli.Main})
}

// slipstream runs the program in a working folder, and returns its standard output. A failure ends the test.
func slipstream(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "slipstream", args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("slipstream %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(stdout)
}

func fileText(t *testing.T, elem ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elem...))
	expect.NoError(t, err)
	return string(content)
}

// readCSV returns the names of a file's columns, and each row's cells by those names.
func readCSV(t *testing.T, elem ...string) (columns []string, rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(fileText(t, elem...))).ReadAll()
	expect.NoError(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return records[0], rows
}
