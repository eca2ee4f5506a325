package work

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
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

func TestAWorkersPanicBecomesTheCallersError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for failing := range 4 {
		var arrived sync.WaitGroup // so that each index is on a goroutine of its own
		arrived.Add(4)
		run := func() (err error) {
			defer Catch(&err)
			Each(t.Context(), 4, 1, func(i int) {
				arrived.Done()
				arrived.Wait()
				Each(t.Context(), 10, 1, func(k int) {
					if i == failing && k == 7 {
						panic("out of order")
					}
				})
			})
			return nil
		}
		failure, ok := errors.AsType[*PanicError](run())
		if !ok || failure.Message != "out of order" || !strings.Contains(failure.Stack, "work_test.go") {
			t.Errorf("index %d: got %v", failing, failure)
		}
	}
}
