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
