//go:build !unix

package meshio

import (
	"io/fs"
	"os"
)

func keepOwner(*os.File, fs.FileInfo) {}
