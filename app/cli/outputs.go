package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/meshio"
)

// standardOutput is the name under which meshio writes to the process's own stream, on any system.
const standardOutput = "/dev/stdout"

// An output is a file that a flag asks for.
type output struct{ flag, path string }

// checkOutputs refuses, before any work is done, an output that is also an input
// or another output, or that cannot be written. Empty paths are skipped.
func checkOutputs(outputs []output, inputs ...string) error {
	outputs = slices.DeleteFunc(slices.Clone(outputs), func(o output) bool { return o.path == "" })
	for i, o := range outputs {
		for _, in := range inputs {
			if in != "" && sameFile(o.path, in) {
				return usageErrorf("%s %s would overwrite the input %s", o.flag, o.path, in)
			}
		}
		for _, earlier := range outputs[:i] {
			if o.path != os.DevNull && sameFile(o.path, earlier.path) {
				return usageErrorf("%s and %s name the same file, %s", earlier.flag, o.flag, o.path)
			}
		}
	}
	for _, o := range outputs {
		if err := checkWritable(o.path); err != nil {
			return err
		}
	}
	return nil
}

// sameFile sees through links and other spellings, of files that are yet to be made too.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	folderA, folderB := filepath.Dir(a), filepath.Dir(b)
	return filepath.Base(a) == filepath.Base(b) && (folderA == folderB || folderA != a && sameFile(folderA, folderB))
}

// checkWritable begins an atomic write and abandons it, which leaves the file as it was.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return nil // opening and closing a pipe would end its reader's input
	}
	abandon := errors.New("abandoned")
	if err := meshio.WriteFile(path, func(io.Writer) error { return abandon }); !errors.Is(err, abandon) {
		return err
	}
	return nil
}

// isStandardOutput reports whether writing to path would mix with the command's results.
func isStandardOutput(path string) bool {
	return path == standardOutput || path == "/dev/fd/1" || path == "/proc/self/fd/1"
}

// formatOf returns the lower-case extension that decides a file's format.
func formatOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// isShapeName reports whether only a shape would have such a name. Writing a table
// there is a slip that could cost the user a mesh.
func isShapeName(path string) bool {
	return slices.Contains([]string{".off", ".obj", ".ply", ".stl", ".xyz", ".pts", ".pcd", ".vert", ".tri", ".glb", ".gltf", ".vtk", ".vtp", ".vtu"}, formatOf(path))
}

// checkTextName refuses a name that promises another format than plain text.
func checkTextName(flag, path string) error {
	if isShapeName(path) || slices.Contains([]string{".npy", ".mat", ".gz"}, strings.ToLower(filepath.Ext(path))) {
		return usageErrorf("%s %s: the file is plain text, so its name must not end in %s", flag, path, filepath.Ext(path))
	}
	return nil
}

func writeLines(path string, count int, line func(i int) string) error {
	return meshio.WriteFile(path, func(w io.Writer) error {
		for i := range count {
			if _, err := io.WriteString(w, line(i)+"\n"); err != nil {
				return err
			}
		}
		return nil
	})
}
