package cli

import (
	"bufio"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/studytest"
)

// startScreen returns the environment entry that leads to it.
func startScreen(t *testing.T) string {
	t.Helper()
	if _, err := exec.LookPath("Xvfb"); err != nil {
		t.Skip("Xvfb is not installed, so sumo-gui has no screen")
	}
	screen := exec.CommandContext(t.Context(), "Xvfb",
		"-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp")
	screen.Cancel = func() error { return screen.Process.Signal(os.Interrupt) } // so that it removes its socket
	announcement, err := screen.StdoutPipe()
	expect.NoError(t, err)
	expect.NoError(t, screen.Start())
	t.Cleanup(func() { _ = screen.Wait() })
	display, err := bufio.NewReader(announcement).ReadString('\n')
	expect.NoError(t, err)
	return "DISPLAY=:" + strings.TrimSpace(display)
}

func TestWatchShowsARunAgainAndLeavesTheResultsAlone(t *testing.T) {
	dir := t.TempDir()
	view, shot, out := filepath.Join(dir, "view.xml"), filepath.Join(dir, "shot.png"), filepath.Join(dir, "out")
	const settings = `<viewsettings><snapshot file="%s" time="3"/></viewsettings>`
	expect.NoError(t, os.WriteFile(view, fmt.Appendf(nil, settings, shot), 0o666))
	background(t, nil, "slipstream", "run", "--end", "5", "--seeds", "2", "--strategies", "cruise", "--out", out,
		"--set", "warmup=0", "--sweep", "cruise.speed_kmh=60,70", "--", "--gui-settings-file", view)()
	run := filepath.Join(out, "runs", "cruise@70", "2")
	task, point, err := resultdir.LocateRun(run)
	expect.NoError(t, err)
	expect.Equal(t, "strategy, seed and point", fmt.Sprintln(task.Strategy, task.Seed, task.Point), "cruise 2 1\n")
	expect.Equal(t, "points of its study", len(point.Points()), 1)
	_, _, err = resultdir.LocateRun(out)
	expect.Error(t, err, "not the folder of a finished run")

	before := studytest.Files(t, out)
	background(t, []string{startScreen(t), "HOME=" + dir}, "slipstream", "watch", run)()
	_, err = os.Stat(shot)
	expect.NoError(t, err)
	expect.Equal(t, "the results", studytest.Files(t, out), before)
}

func TestGUIColoursTrucksByRole(t *testing.T) {
	dir := t.TempDir()
	view, shot := filepath.Join(dir, "view.xml"), filepath.Join(dir, "shot.png")
	const settings = `<viewsettings><viewport zoom="1500" x="410" y="-3"/><snapshot file="%s" time="15"/></viewsettings>`
	expect.NoError(t, os.WriteFile(view, fmt.Appendf(nil, settings, shot), 0o666))
	background(t, []string{startScreen(t), "HOME=" + dir}, "slipstream",
		"run", "--gui", "--end", "20", "--set", "warmup=0", "--out", filepath.Join(dir, "out"),
		"--", "--gui-settings-file", view)()

	file, err := os.Open(shot)
	expect.NoError(t, err)
	defer file.Close()
	picture, err := png.Decode(file)
	expect.NoError(t, err)
	// The road runs from left to right.
	meanX := func(want color.NRGBA) float64 {
		var sum, pixels float64
		for y := range picture.Bounds().Dy() {
			for x := range picture.Bounds().Dx() {
				if color.NRGBAModel.Convert(picture.At(x, y)) == want {
					sum += float64(x)
					pixels++
				}
			}
		}
		expect.Between(t, fmt.Sprint("pixels of ", want), pixels, 100, 20000)
		return sum / pixels
	}
	leader, follower := meanX(color.NRGBA{230, 40, 40, 255}), meanX(color.NRGBA{40, 110, 255, 255})
	expect.Between(t, "pixels from the follower to its leader", leader-follower, 100, 600)
}
