package cargo

import (
	"kedge/algo"
	"kedge/algo/geom"
	"kedge/meshio"
)

// WriteWrapped writes the source, which was read from the file original, as a match laid it onto the
// target. It returns a sentence if that loses something of the file.
func WriteWrapped(path, original string, source *geom.Shape, result *algo.Result) (warning string, err error) {
	if result.Mirrored {
		return meshio.WriteMirrored(path, original, source, result.Deformed)
	}
	return meshio.WriteMoved(path, original, source, result.Deformed)
}
