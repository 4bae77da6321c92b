package sumo

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/slipstream-sim/slipstream/internal/pathname"
)

// parseTime reads seconds, h:m:s or d:h:m:s.
func parseTime(text string) (float64, error) {
	digits, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	parts := strings.Split(digits, ":")
	units := []float64{1, 60, 3600, 86400}
	valid := len(parts) != 2 && len(parts) <= len(units)
	var seconds float64
	for i := 0; valid && i < len(parts); i++ {
		count, err := strconv.ParseFloat(parts[len(parts)-1-i], 64)
		valid = err == nil && count >= 0 && !math.IsInf(count, 0)
		seconds += count * units[i]
	}
	if !valid {
		return 0, fmt.Errorf("%q is not a time: give seconds or h:m:s", text)
	}
	if negative {
		return -seconds, nil
	}
	return seconds, nil
}

func formatSeconds(seconds float64) string {
	return strconv.FormatFloat(seconds, 'f', -1, 64)
}

// isTrue reports whether a text is one of SUMO's spellings of true.
func isTrue(text string) bool {
	return slices.Contains([]string{"true", "t", "yes", "on", "1", "x"}, strings.ToLower(text))
}

// splitList splits at commas, and drops white space and empty items.
func splitList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// timestamp is the layout of the times that SUMO puts in file names.
const timestamp = "2006-01-02-15-04-05"

var variablePattern = regexp.MustCompile(`\$\{.+?\}`)

// expandOption also replaces a ~ at the start of a value, or of an item in a list, as SUMO does in options alone.
func expandOption(value string) string {
	if home, err := os.UserHomeDir(); err == nil {
		home = cmp.Or(os.Getenv("HOME"), home) // SUMO prefers this on Windows too.
		value = strings.ReplaceAll(","+value, ",~", ","+home)[1:]
	}
	return expandVariables(value)
}

// expandVariables replaces ${NAME} as SUMO does.
func expandVariables(text string) string {
	return variablePattern.ReplaceAllStringFunc(text, func(match string) string {
		switch name := match[2 : len(match)-1]; name {
		case "LOCALTIME":
			return time.Now().Format(timestamp)
		case "UTC":
			return time.Now().UTC().Format(timestamp)
		case "PID":
			return strconv.Itoa(os.Getpid())
		default:
			return os.Getenv(name)
		}
	})
}

// absolute resolves path against dir.
func absolute(dir, path string) string { return pathname.Resolve(dir, path) }

// baseName returns what follows the last slash of either kind, as SUMO does on
// every system.
func baseName(path string) string {
	return path[strings.LastIndexAny(path, `/\`)+1:]
}
