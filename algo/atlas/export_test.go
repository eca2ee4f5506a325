package atlas

import "testing"

// SmallCore makes the core smaller for one test, so that a few shapes leave some outside it.
func SmallCore(t *testing.T, size int) {
	t.Helper()
	usual := tuning.core
	tuning.core = size
	t.Cleanup(func() { tuning.core = usual })
}
