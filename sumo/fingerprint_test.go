package sumo

import (
	"maps"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestFingerprintFollowsContentAndNotPlace(t *testing.T) {
	original := files{
		"hill.sumocfg": hillConfig(`<a v="outer.xml"/><scale v="${DEMAND}"/>`),
		"outer.xml":    `<additional><include href="inner.xml"/></additional>`,
		"inner.xml":    `<additional><vType id="extra"/></additional>`,
	}
	fingerprint := func(changes files, options ...string) string {
		all := maps.Clone(original)
		maps.Copy(all, changes)
		hash, err := load(t, hill(t, t.TempDir(), all), options...).Fingerprint()
		expect.NoError(t, err)
		return hash
	}
	t.Setenv("DEMAND", "1")
	first := fingerprint(nil)
	expect.Equal(t, "in another folder", fingerprint(nil), first)

	changed := map[string]string{
		"an included file": fingerprint(files{"inner.xml": `<additional><vType id="other"/></additional>`}),
		"the routes":       fingerprint(files{"hill.rou.xml": `<routes/>`}),
		"an option":        fingerprint(nil, "--time-to-teleport", "5"),
	}
	t.Setenv("DEMAND", "2")
	changed["a variable"] = fingerprint(nil)
	for what, hash := range changed {
		if hash == first {
			t.Errorf("a change of %s went unnoticed", what)
		}
	}
}
