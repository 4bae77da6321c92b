package acceptance

import (
	"encoding/csv"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// program is the path of the program under test.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "slipstream-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if output, err := exec.Command("go", "build", "-o", dir, "../../cmd/slipstream").CombinedOutput(); err != nil {
		log.Panicf("go build: %v\n%s", err, output)
	}
	program = filepath.Join(dir, "slipstream")
	m.Run()
}

// slipstream runs the program in a working folder, and returns its standard output. A failure ends the test.
func slipstream(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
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
