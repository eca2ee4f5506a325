package atlas

import (
	"fmt"
	"os"
	"strconv"
)

func on(name string) bool { return os.Getenv(name) != "" }
func num(name string, usual int) int {
	if n, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return n
	}
	return usual
}
func debugf(format string, args ...any) {
	if on("DEBUG") {
		fmt.Fprintf(os.Stderr, format, args...)
	}
}
func init() {
	tuning.ways, tuning.core = num("WAYS", tuning.ways), num("CORE", tuning.core)
	tuning.outlying = float64(num("OUTLYING", 20)) / 10
	tuning.disputed = float64(num("DISPUTED", 6)) / 100
}
