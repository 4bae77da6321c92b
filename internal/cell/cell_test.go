package cell

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestText(t *testing.T) {
	for in, want := range map[string]string{
		"": "", "truck.1": "truck.1", "a=b": "a=b", "-12": "-12",
		"=1+1": "'=1+1", "+A1": "'+A1", "-12#0": "'-12#0", "@SUM(1)": "'@SUM(1)", "\t=1": "'\t=1",
	} {
		if got := Text(in); got != want {
			t.Errorf("Text(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for want, in := range map[string]float64{
		"":         math.NaN(),
		"0":        -0.0001,
		"0.3":      0.1 + 0.2,
		"-2.346":   -2.3456,
		"10000000": 1e7,
	} {
		if got := Number(in, 3); got != want {
			t.Errorf("Number(%g) = %q, want %q", in, got, want)
		}
	}
}

func TestAnyTextComesBackAsItWas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.csv")
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune(`='+-@,"1aé `+"\n\t"))).Draw(t, "text")
		var table bytes.Buffer
		rows := [][]string{{"text", "number"}, {Text(text), Number(math.NaN(), 1)}}
		expect.NoError(t, csv.NewWriter(&table).WriteAll(rows))
		expect.NoError(t, os.WriteFile(path, table.Bytes(), 0o666))
		var got []string
		expect.NoError(t, Read(path, func(row *Row) {
			got = append(got, row.Text("text"))
			expect.Equal(t, "an empty number is NaN", math.IsNaN(row.Number("number")), true)
		}))
		expect.Equal(t, "text", got, []string{text})
	})
}

func TestReadNamesWhatIsWrong(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.csv")
	for content, want := range map[string]string{
		"a\n1\n": `no column "x"`, "x\none\n": `"one" in column "x"`, "x,y\n1\n": "wrong number of fields", "": "EOF",
	} {
		expect.NoError(t, os.WriteFile(path, []byte(content), 0o666))
		expect.Error(t, Read(path, func(row *Row) { row.Number("x") }), path, want)
	}
}
