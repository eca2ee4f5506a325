package atlas_test

import (
	"fmt"
	"runtime"
	"testing"

	"kedge/algo/atlas"
	"kedge/algo/sample"
)

func BenchmarkBuild(b *testing.B) {
	for _, count := range []int{30, 300} {
		b.Run(fmt.Sprint(count, " heads"), func(b *testing.B) {
			specimens, matches := specimensOf(sample.Collection(count)), 0
			for b.Loop() {
				a, err := atlas.Build(b.Context(), specimens, atlas.Options{})
				if err != nil {
					b.Fatal(err)
				}
				matches = a.Matches
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(matches)/float64(count), "matches/shape")
			b.ReportMetric(float64(memory.Sys)/1e6, "MB-reserved")
		})
	}
}
