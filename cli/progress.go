package cli

import (
	"os"
	"time"

	"github.com/rs/zerolog"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

func newLog() *zerolog.Logger {
	log := zerolog.New(zerolog.ConsoleWriter{Out: os.Stderr, NoColor: !onTerminal(), TimeFormat: time.TimeOnly}).With().Timestamp().Logger()
	return &log
}

// showProgress draws a bar on a terminal. Into a file it logs a line for each tenth.
func showProgress(label string) (update func(share float64), done func()) {
	if !onTerminal() {
		log, logged := newLog(), 0
		return func(share float64) {
			tenths := int(share*10 + 1e-9)
			if tenths > logged {
				log.Info().Msgf("%s: %d %% done", label, tenths*10)
			}
			logged = tenths // it falls when more work is added
		}, func() {}
	}
	const resolution = 1000
	bar := progressbar.NewOptions(resolution, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
	// A full bar would take no more work. One that cannot be drawn is no reason to stop a study.
	return func(share float64) { _ = bar.Set(min(int(share*resolution), resolution-1)) }, func() { _ = bar.Clear() }
}
