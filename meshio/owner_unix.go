//go:build unix

package meshio

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives a file the group and the owner of the one that it replaces, as far as the user may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}
