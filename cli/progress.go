package cli

import (
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/rs/zerolog"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

func newLog() *slog.Logger {
	console := zerolog.ConsoleWriter{Out: os.Stderr, NoColor: !onTerminal(), TimeFormat: time.TimeOnly}
	return slog.New(zerolog.NewSlogHandler(zerolog.New(console).With().Timestamp().Logger()))
}

// showProgress draws a bar if standard error is a terminal. Otherwise it logs a line for each tenth.
// Nothing is shown before the first update.
func showProgress(label string) (update func(share float64), done func()) {
	if onTerminal() {
		return progressBar(label)
	}
	log := newLog()
	logged := 0
	return func(share float64) {
		tenths := int(share*10 + 1e-9)
		if tenths > logged {
			log.Info(fmt.Sprintf("%s: %d %% done", label, tenths*10))
		}
		logged = tenths // it falls when seeds are added
	}, func() {}
}

// progressBar ignores errors, because a bar that cannot be drawn is no reason to stop a study.
func progressBar(label string) (update func(share float64), done func()) {
	const resolution = 1000
	var bar *progressbar.ProgressBar
	update = func(share float64) {
		if bar == nil {
			bar = progressbar.NewOptions(resolution,
				progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionSetDescription(label),
				progressbar.OptionThrottle(100*time.Millisecond),
				progressbar.OptionSetRenderBlankState(true),
				progressbar.OptionClearOnFinish())
		}
		// The bar never becomes full, because it could then not start again when seeds are added.
		_ = bar.Set(min(int(share*resolution), resolution-1))
	}
	done = func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
	return update, done
}
