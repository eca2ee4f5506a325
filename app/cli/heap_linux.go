package cli

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// hugeHeap is about the heap of a match of 50,000 vertices.
const hugeHeap = 192 << 20

// preferHugePages asks for huge pages under the start of the heap. A match lasts about a second, a
// sixth of which would go to faulting in small ones. The block is never touched, so it takes no memory.
func preferHugePages() {
	_ = unix.Madvise(make([]byte, hugeHeap), unix.MADV_HUGEPAGE) // only advice: a kernel may lack them
	runtime.GC()                                                 // hands the block to the allocations that follow
}
