package algo_test

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// eachBenchmarkCase runs a benchmark on generated pairs of each kind and size.
func eachBenchmarkCase(b *testing.B, run func(b *testing.B, pair sample.Pair, options algo.Options)) {
	b.Helper()
	for _, c := range []struct {
		kind    string
		options algo.Options
		sizes   []int
	}{
		{"same", algo.Options{}, []int{5_000, 52_565, 500_000}},
		{"unrelated", algo.Options{}, []int{5_000, 52_565, 500_000}},
		{"cloud", algo.Options{Points: true}, []int{5_000, 52_565}},
		{"paper", algo.Options{Preset: algo.Paper}, []int{5_000, 20_000}},
	} {
		for _, size := range c.sizes {
			b.Run(fmt.Sprintf("%s/%d", c.kind, size), func(b *testing.B) {
				pair := sample.FigureOfSize(size)
				if c.kind == "unrelated" {
					pair.Target = shapetest.Resampled(sample.FigureOfSize(size / 2).Target)
				}
				runtime.GC()
				run(b, pair, c.options)
			})
		}
	}
}

// BenchmarkMatch reports each stage's time, and the most heap in use that its progress reports saw.
func BenchmarkMatch(b *testing.B) {
	eachBenchmarkCase(b, func(b *testing.B, pair sample.Pair, options algo.Options) {
		heap, peak := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, map[algo.Stage]uint64{}
		options.OnProgress = func(stage algo.Stage, _ float64) {
			metrics.Read(heap)
			peak[stage] = max(peak[stage], heap[0].Value.Uint64())
		}
		var timings []algo.Timing
		for b.Loop() {
			timings = match(b, pair, options).Timings
		}
		for _, timing := range timings {
			b.ReportMetric(float64(timing.Elapsed.Milliseconds()), string(timing.Stage)+"-ms")
			b.ReportMetric(float64(peak[timing.Stage]>>20), string(timing.Stage)+"-MB")
		}
	})
}

// BenchmarkFirstStep reports how far into a run with steps the first one comes, counting preparation.
func BenchmarkFirstStep(b *testing.B) {
	pair := sample.FigureOfSize(52_565)
	for b.Loop() {
		start := time.Now()
		first := match(b, pair, algo.Options{KeepSteps: true}).Steps[0].Elapsed
		b.ReportMetric(100*first.Seconds()/time.Since(start).Seconds(), "%-of-run")
	}
}

// BenchmarkCancel cancels matches at moments spread over their run, and reports the longest wait.
func BenchmarkCancel(b *testing.B) {
	eachBenchmarkCase(b, func(b *testing.B, pair sample.Pair, options algo.Options) {
		const trials = 12
		start := time.Now()
		match(b, pair, options)
		whole, longest := time.Since(start), time.Duration(0)
		for b.Loop() {
			for trial := range trials {
				// Early stages get more trials, as they hold the long loops over all vertices.
				deadline := time.Now().Add(whole * time.Duration(trial*trial+1) / (trials * trials))
				ctx, cancel := context.WithDeadline(b.Context(), deadline)
				_, _ = algo.Match(ctx, pair.Source, pair.Target, options) // the error is the deadline
				longest = max(longest, time.Since(deadline))
				cancel()
			}
		}
		b.ReportMetric(float64(longest.Milliseconds()), "worst-ms")
	})
}
