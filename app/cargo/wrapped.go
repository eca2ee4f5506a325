package cargo

import (
	"kedge/algo"
	"kedge/algo/geom"
	"kedge/meshio"
)

// WriteWrapped writes the source, which was read from the file original, as a match laid it onto the
// target. The file states the source's Space: see [InSpaceOf]. It returns a sentence if that loses something of the file.
func WriteWrapped(path, original string, source *geom.Shape, result *algo.Result) (warning string, err error) {
	if result.Mirrored {
		return meshio.WriteMirrored(path, original, source, result.Deformed)
	}
	return meshio.WriteMoved(path, original, source, result.Deformed)
}

// InSpaceOf returns a source with the convention of the target's axes, which are its own once it is laid there.
func InSpaceOf(source, target *geom.Shape) *geom.Shape {
	laid := *source
	laid.Space = target.Space
	return &laid
}
