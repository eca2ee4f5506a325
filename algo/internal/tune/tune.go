// Package tune overrides parameters from the environment.
package tune

import (
	"os"
	"strconv"
	"strings"
)

var values = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Fields(os.Getenv("TUNE")) {
		k, v, _ := strings.Cut(kv, "=")
		m[k], _ = strconv.ParseFloat(v, 64)
	}
	return m
}()

// F returns a parameter.
func F(name string, fallback float64) float64 {
	if v, ok := values[name]; ok {
		return v
	}
	return fallback
}
