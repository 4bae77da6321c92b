// Package expect holds the assertions that the tests share.
package expect

import (
	"flag"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// T is what a test and a property test have in common.
type T interface {
	Helper()
	Errorf(format string, args ...any)
	Fatal(args ...any)
}

// Seeded runs a package's tests with repeatable property tests, for TestMain.
// The flag -rapid.seed still overrides the seed.
func Seeded(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// NoError ends the test on an error.
func NoError(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Error wants an error whose text holds every part.
func Error(t T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("got no error, want one that says %q", parts)
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %q, want one that says %q", err, part)
		}
	}
}

// Equal wants two values to be the same.
func Equal[V any](t T, what string, got, want V, options ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, options...); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// Within wants a number to differ from another by at most a share of it.
func Within(t T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s = %.6g, want %.6g within %g %%", what, got, want, 100*share)
	}
}

// Between wants a number to lie in a closed range.
func Between(t T, what string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s = %.6g, want %.6g to %.6g", what, got, low, high)
	}
}

// Near wants a number to differ from another by at most a tolerance.
func Near(t T, what string, got, want, tolerance float64) {
	t.Helper()
	Between(t, what, got, want-tolerance, want+tolerance)
}
