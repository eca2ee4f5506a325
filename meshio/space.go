package meshio

import (
	"bytes"
	"cmp"
	"slices"

	"kedge/algo/geom"
)

// spaceMark is what 3D Slicer puts before LPS or RAS, in the headers of the meshes that it saves.
const spaceMark = "SPACE="

// findSpace returns the space that a file's header states, and where.
func findSpace(data []byte) (geom.Space, int) {
	const headerSize = 512
	for _, space := range []geom.Space{geom.LPS, geom.RAS} {
		if at := bytes.Index(data[:min(len(data), headerSize)], []byte(spaceMark+space)); at >= 0 {
			return space, at + len(spaceMark)
		}
	}
	return "", 0
}

// withSpace makes a file's content state a space. A file that stated one says LPS in place of none, as Slicer assumes that.
func withSpace(content []byte, format string, space geom.Space) []byte {
	if stated, at := findSpace(content); stated != "" {
		copy(content[at:], cmp.Or(space, geom.LPS))
		return content
	}
	switch at := bytes.Index(content, []byte("\nformat ")); {
	case space == "":
	case format == ".obj":
		return slices.Concat([]byte("# "+spaceMark+space+"\n"), content)
	case format == ".ply" && at >= 0:
		end := at + 1 + bytes.IndexByte(content[at+1:], '\n')
		end -= len(content[:end]) - len(bytes.TrimRight(content[:end], "\r"))
		lineEnd := content[end : end+bytes.IndexByte(content[end:], '\n')+1]
		return slices.Concat(content[:end], lineEnd, []byte("comment "+spaceMark+space), content[end:])
	}
	return content
}
