package sumo

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// versionPattern matches "Version 1.15.0" and "v1_20_0+0123-abcdef" in the banner.
var versionPattern = regexp.MustCompile(`(?m)^(?:Eclipse )?SUMO\b.*? v?(\d+[._]\d+[._]\d+)(\S*)`)

// Version asks SUMO for its version, such as "1.15.0". A development build
// keeps its suffix: v1_20_0+0123-abcdef gives "1.20.0+0123-abcdef".
func (in Installation) Version(ctx context.Context) (string, error) {
	out, err := in.query(ctx, "", "--version")
	if err != nil {
		return "", unusable(err)
	}
	match := versionPattern.FindStringSubmatch(string(out))
	if match == nil {
		first, _, _ := strings.Cut(string(out), "\n")
		return "", unusable(fmt.Errorf(
			"%s --version prints %.80q, which names no version of SUMO: check that it is the sumo program",
			in.Binary, strings.TrimSpace(first)))
	}
	return strings.ReplaceAll(match[1], "_", ".") + match[2], nil
}

// CheckVersion refuses a result of [Installation.Version] that is older than 1.15. None is too new.
func CheckVersion(version string) error {
	const oldestMajor, oldestMinor = 1, 15
	var major, minor int
	_, _ = fmt.Sscanf(version, "%d.%d", &major, &minor) // what has no numbers counts as 0.0
	if slices.Compare([]int{major, minor}, []int{oldestMajor, oldestMinor}) < 0 {
		return fmt.Errorf("%s is older than %d.%d, the oldest that is supported", version, oldestMajor, oldestMinor)
	}
	return nil
}

// checkAge refuses a SUMO that is too old. TraCI cannot do that, because 1.2 and 1.15 have the same API version.
func (in Installation) checkAge(ctx context.Context) error {
	version, err := in.Version(ctx)
	if err != nil {
		return err
	}
	if err := CheckVersion(version); err != nil {
		return unusable(fmt.Errorf("%w; install a newer one from %s, and name it with --sumo or SUMO_HOME", err, downloads))
	}
	return nil
}
