package gui

import (
	"os"
	"runtime/debug"

	"kedge/app/session"
	"kedge/app/workbench"
)

// tuneCollector collects garbage more often while large shapes are open. Go would let the heap grow
// to twice what is in use, and a collection costs little, as that is nearly all arrays of numbers.
func tuneCollector(k *kit, bench *workbench.Workbench) {
	const manyVertices, usualGrowth, tightGrowth = 400_000, 100, 25
	if os.Getenv("GOGC") != "" {
		return
	}
	isTight := func() bool {
		// The size of what is being read is not known yet.
		return bench.Working() != "" || bench.Session.Size(session.Source)+bench.Session.Size(session.Target) > manyVertices
	}
	watch(k, isTight, func(tight bool) {
		if tight {
			debug.SetGCPercent(tightGrowth)
		} else {
			debug.SetGCPercent(usualGrowth)
		}
	})
}
