// Package work spreads loops over the cores, and unwinds them when cancelled or when one fails.
//
// Cancellation travels as a private panic, as errors do inside encoding/json, so that numerical
// code needs no error path and never sees half-computed input. A worker's panic is raised again
// on the goroutine that waits for it. Every exported entry point that returns an error defers [Catch].
package work

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// unwinding carries a cancellation or a [PanicError] up to [Catch].
type unwinding struct{ error }

// PanicError is a defect in the matcher, which ended one match and nothing else.
type PanicError struct {
	Message string
	// Stack is that of the goroutine that panicked.
	Stack string
}

func (e *PanicError) Error() string { return "internal error in the matcher: " + e.Message }

// Check unwinds to the nearest [Catch] if ctx is done.
func Check(ctx context.Context) {
	if err := ctx.Err(); err != nil {
		panic(unwinding{err})
	}
}

// Tick is [Check] for every turn of a tight loop: it looks only now and then.
func Tick[I int | int32](ctx context.Context, turn I) {
	if turn&1023 == 0 {
		Check(ctx)
	}
}

// Catch turns a cancellation or a panic into *err; it must be deferred.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case unwinding:
		*err = r.error
	default:
		*err = &PanicError{fmt.Sprint(r), string(debug.Stack())}
	}
}

// Ranges calls body on consecutive ranges of at most grain indices that cover
// [0, n). The ranges do not depend on the number of cores. Each goroutine makes
// its own body, which is the place for scratch space.
func Ranges(ctx context.Context, n, grain int, newBody func() func(first, end int)) {
	var next atomic.Int64
	drain := func() {
		var body func(first, end int)
		for ctx.Err() == nil {
			first := int(next.Add(int64(grain))) - grain
			if first >= n {
				return
			}
			if body == nil {
				body = newBody()
			}
			body(first, min(first+grain, n))
		}
	}
	guarded := func(err *error) {
		defer next.Store(int64(n)) // after a failure the others take no more ranges
		defer Catch(err)
		drain()
	}
	errs := make([]error, max(1, min(runtime.GOMAXPROCS(0), (n+grain-1)/grain)))
	var group sync.WaitGroup
	for k := 1; k < len(errs); k++ {
		group.Go(func() { guarded(&errs[k]) })
	}
	guarded(&errs[0])
	group.Wait()
	for _, err := range errs {
		if err != nil {
			panic(unwinding{err})
		}
	}
	Check(ctx)
}

// EachWith calls a body for every index below n; see [Ranges].
func EachWith(ctx context.Context, n, grain int, newBody func() func(i int)) {
	Ranges(ctx, n, grain, func() func(int, int) {
		body := newBody()
		return func(first, end int) {
			for i := first; i < end; i++ {
				body(i)
			}
		}
	})
}

// Each is [EachWith] for a body that needs no scratch space.
func Each(ctx context.Context, n, grain int, body func(i int)) {
	EachWith(ctx, n, grain, func() func(int) { return body })
}

// Together runs tasks side by side.
func Together(ctx context.Context, tasks ...func()) {
	Each(ctx, len(tasks), 1, func(i int) { tasks[i]() })
}

// Both returns f(a) and f(b), computed side by side.
func Both[In, Out any](ctx context.Context, a, b In, f func(In) Out) (Out, Out) {
	in := [2]In{a, b}
	var out [2]Out
	Each(ctx, 2, 1, func(i int) { out[i] = f(in[i]) })
	return out[0], out[1]
}

// Cache keeps the value for the key that was last asked for. Unlike sync.Once it
// forgets a computation that was cancelled. The zero value is empty.
type Cache[K comparable, V any] struct {
	mutex  sync.Mutex
	filled bool
	key    K
	value  V
}

// Get returns the value for key, computing it if need be.
func (c *Cache[K, V]) Get(key K, compute func() V) V {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.filled || c.key != key {
		c.value = compute()
		c.key, c.filled = key, true
	}
	return c.value
}

// Memo is a [Cache] that keeps the value of every key.
type Memo[K comparable, V any] struct {
	mutex  sync.Mutex
	values map[K]*Cache[struct{}, V]
}

// Get returns the value for key, computing it if need be. Other keys do not wait for it.
func (m *Memo[K, V]) Get(key K, compute func() V) V {
	m.mutex.Lock()
	if m.values == nil {
		m.values = map[K]*Cache[struct{}, V]{}
	}
	slot := m.values[key]
	if slot == nil {
		slot = new(Cache[struct{}, V])
		m.values[key] = slot
	}
	m.mutex.Unlock()
	return slot.Get(struct{}{}, compute)
}
