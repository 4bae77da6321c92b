package sumo

import (
	"context"
	"fmt"
	"regexp"
	"strings"
)

// versionPattern matches "Version 1.15.0" and "v1_20_0+0123-abcdef" in the banner.
var versionPattern = regexp.MustCompile(`(?m)^(?:Eclipse )?SUMO\b.*? v?(\d+[._]\d+[._]\d+)(\S*)`)

// Version asks SUMO for its version, such as "1.15.0". A development build
// keeps its suffix: v1_20_0+0123-abcdef gives "1.20.0+0123-abcdef".
func (in Installation) Version(ctx context.Context) (string, error) {
	out, err := in.query(ctx, "", "--version")
	if err != nil {
		return "", err
	}
	match := versionPattern.FindStringSubmatch(string(out))
	if match == nil {
		first, _, _ := strings.Cut(string(out), "\n")
		return "", fmt.Errorf("%s --version prints %.80q, which names no version of SUMO: check that it is the sumo program",
			in.Binary, strings.TrimSpace(first))
	}
	return strings.ReplaceAll(match[1], "_", ".") + match[2], nil
}
