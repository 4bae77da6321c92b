package spec

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/platoon"
)

// KeyNames lists the keys that --set takes, or only those that can be swept. Keys below
// a name that the user chooses, such as those of a custom strategy, are not among them.
func KeyNames(sweptOnly bool) []string {
	var names []string
	for name, key := range newStudy(platoon.Controllers()).keys().Leaves() {
		if !sweptOnly || !key.Fixed {
			names = append(names, name)
		}
	}
	return names
}

// Choices lists the words that a key takes. It is nil for any other kind of key.
func Choices(key string) []string {
	if strings.HasSuffix(key, ".engine") {
		return EngineNames()
	}
	if fault := refusal(key, "?"); fault != nil {
		return slices.Clone(fault.Choices)
	}
	return nil
}

var customStrategyKey = regexp.MustCompile(`^custom_strategies\.("[^"]*"|[^.]*)\.`)

// refusal returns what is allowed for a key, by giving it a value that is not. This also
// finds the rules that are in the validators of public packages, and so in no declaration.
func refusal(key, value string) *bounds.Error {
	overrides := []string{key + "=" + value}
	if strategy := customStrategyKey.FindString(key); strategy != "" { // it is not valid without a base
		overrides = slices.Insert(overrides, 0, strategy+"base="+StrategyPlatoon)
	}
	_, err := decodeToRun(config.Single("any.csv", "road", "profile"), Origin{}, overrides)
	fault, _ := errors.AsType[*bounds.Error](err)
	return fault
}
