package sumotest

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// Scenario describes a small scenario by the elements within each of its files.
type Scenario struct {
	Nodes, Edges, Connections string
	Routes, Additional        string
	Options                   string   // elements of the configuration
	Netconvert                []string // further options for building the network
}

// Write builds the scenario in a temporary folder, and returns its configuration.
func (s Scenario) Write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{
		"s.nod.xml": "<nodes>" + s.Nodes + "</nodes>",
		"s.edg.xml": "<edges>" + s.Edges + "</edges>",
		"s.con.xml": "<connections>" + s.Connections + "</connections>",
		"s.rou.xml": "<routes>" + s.Routes + "</routes>",
		"s.add.xml": "<additional>" + s.Additional + "</additional>",
		"s.sumocfg": fmt.Sprintf(`<configuration><net-file value="s.net.xml"/><route-files value="s.rou.xml"/>
			<additional-files value="s.add.xml"/>%s</configuration>`, s.Options),
	} {
		expect.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	Run(t, dir, "netconvert",
		append([]string{"-n", "s.nod.xml", "-e", "s.edg.xml", "-x", "s.con.xml", "-o", "s.net.xml"}, s.Netconvert...)...)
	return filepath.Join(dir, "s.sumocfg")
}

// Run runs a SUMO program to its end, in a folder.
func Run(t testing.TB, dir, program string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), Binary(t, program), append(args, "--xml-validation", "never")...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

// ReadXML decodes one of SUMO's outputs.
func ReadXML[T any](t testing.TB, path string) (content T) {
	t.Helper()
	text, err := os.ReadFile(path)
	expect.NoError(t, err)
	expect.NoError(t, xml.Unmarshal(text, &content))
	return content
}
