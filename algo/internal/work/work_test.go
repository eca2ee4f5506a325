package work

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
)

func TestEachVisitsEveryIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 64, 1001} {
		visits := make([]int, n)
		Each(t.Context(), n, 8, func(i int) { visits[i]++ })
		for i, count := range visits {
			if count != 1 {
				t.Fatalf("n = %d: index %d was visited %d times", n, i, count)
			}
		}
	}
}

func TestCancellationUnwindsNestedLoops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var visits atomic.Int64
	run := func() (err error) {
		defer Catch(&err)
		Each(ctx, 100, 1, func(int) {
			Each(ctx, 100, 1, func(int) {
				if visits.Add(1) == 10 {
					cancel()
				}
			})
		})
		return nil
	}
	if err := run(); !errors.Is(err, context.Canceled) || visits.Load() > 5000 {
		t.Errorf("got %v after %d visits", err, visits.Load())
	}
}

func TestCacheForgetsACancelledComputation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var cache Cache[int, string]
	func() {
		var err error
		defer Catch(&err)
		cache.Get(1, func() string { Check(ctx); return "cancelled" })
	}()
	for _, step := range []struct {
		key           int
		offered, want string
	}{{1, "first", "first"}, {1, "second", "first"}, {2, "third", "third"}} {
		if got := cache.Get(step.key, func() string { return step.offered }); got != step.want {
			t.Errorf("key %d gave %q, want %q", step.key, got, step.want)
		}
	}
}
