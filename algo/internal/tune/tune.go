// Package tune overrides parameters from the environment.
package tune

import (
	"os"
	"strconv"
	"strings"
)

var values map[string]float64

func init() { Set("") }

// Set replaces the overrides.
func Set(extra string) {
	values = map[string]float64{}
	for _, kv := range strings.Fields(os.Getenv("TUNE") + " " + extra) {
		k, v, _ := strings.Cut(kv, "=")
		values[k], _ = strconv.ParseFloat(v, 64)
	}
}

// F returns a parameter.
func F(name string, fallback float64) float64 {
	if v, ok := values[name]; ok {
		return v
	}
	return fallback
}
