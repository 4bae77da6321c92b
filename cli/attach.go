package cli

import (
	"context"
	"errors"
	"fmt"
	"net"

	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/internal/experiment"
)

// attachFlags are the flags of `run` that join a SUMO which someone else has started.
type attachFlags struct{ experiment.Attached }

func (a *attachFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&a.Address, "attach", "",
		"join the SUMO that runs at `HOST:PORT`, for one run; by default of lookahead")
	flags.IntVar(&a.Order, "order", 2, "with --attach, this client's place `N` among SUMO's clients")
	a.Log = newLog()
}

func (a *attachFlags) wanted() bool { return a.Address != "" }

func (a *attachFlags) validate(flags *pflag.FlagSet, sumoOptions []string) error {
	if !a.wanted() {
		if flags.Changed("order") || flags.Changed("attach") {
			return errors.New("give --attach HOST:PORT and --order N together")
		}
		return nil
	}
	if _, _, err := net.SplitHostPort(a.Address); err != nil {
		return fmt.Errorf("--attach takes HOST:PORT, such as localhost:8813, not %q", a.Address)
	}
	if flags.Changed("gui") || flags.Changed("step-length") || len(sumoOptions) > 0 {
		return errors.New("an attached SUMO is already running; " +
			"give --gui, --step-length and SUMO's options to whoever starts it")
	}
	return nil
}

// askForScenario is for a command that names no scenario.
func (a *attachFlags) askForScenario(ctx context.Context) (string, error) {
	if err := a.Connect(ctx); err != nil {
		return "", err
	}
	config, err := a.Scenario(ctx)
	if err != nil {
		return "", badInput{err}
	}
	return config, nil
}
