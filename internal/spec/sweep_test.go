package spec

import (
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestBadSweepsNameTheCause(t *testing.T) {
	many := "1" + strings.Repeat(",1", 50)
	for want, overrides := range map[string][]string{
		"two values or more":                  {"sweep.trucks.share=0.5"},
		"cannot be swept":                     {"sweep.seeds=1,2"},
		`did you mean "share"?`:               {"sweep.trucks.shar=0.5,1"},
		"with trucks.share 50: trucks.share:": {"sweep.trucks.share=0.5,50"},
		"are the same study":                  {"sweep.trucks.share=1,1.0"},
		"both set and swept":                  {"sweep.trucks.share=0.5,1", "trucks.share=1"},
		"over 2000 combinations":              {"sweep.end=" + many, "sweep.warmup=" + many},
		"the limit is 200000":                 {"sweep.end=" + many, "seeds=10000"},
	} {
		_, err := Read("congestion-ahead", overrides)
		expect.Error(t, err, want)
	}
	expect.Equal(t, "points once a file's swept key is set", len(read(t, "penetration", "trucks.share=0.5").Points()), 1)
}
