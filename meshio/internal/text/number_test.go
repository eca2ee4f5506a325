package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParseFloatRoundsAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		value := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		field := strconv.FormatFloat(value, "efg"[random.IntN(3)], random.IntN(24)-1, 64)
		want, _ := strconv.ParseFloat(field, 64)
		for _, field := range []string{field, strings.Replace(field, ".", ",", 1)} {
			if got, ok := ParseFloat([]byte(field)); !ok || math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s: got %v, %v; want %v", field, got, ok, want)
			}
		}
	}
}

func TestParseFloatRefuses(t *testing.T) {
	for _, field := range []string{"", "-", ".", "e5", "1e", "1e+", "1.2.3", "1,2,3", "1,", ",5", "1,234.5", "1_000", "0x10", "--1", "1-", "nano"} {
		if got, ok := ParseFloat([]byte(field)); ok {
			t.Errorf("%q was read as %v", field, got)
		}
	}
}

func FuzzScanDecimal(f *testing.F) {
	for _, seed := range []string{"-1.5e-3 ", "9007199254740993", "18446744073709551617", "1e23", ".0000000000000000000001"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, n, _ := scanDecimal(data, false); n > 0 {
			if want, _ := strconv.ParseFloat(string(data[:n]), 64); math.Float64bits(got) != math.Float64bits(want) {
				t.Errorf("%q: got %v, want %v", data[:n], got, want)
			}
		}
	})
}
