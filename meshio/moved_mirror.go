package meshio

import (
	"bytes"
	"slices"

	"kedge/algo/geom"
)

// WriteMirrored is [WriteMoved] for positions that are a mirror image of the shape. It reverses
// each face, so that it still faces outward. Of the meshes only OBJ and glTF files keep all else.
func WriteMirrored(path, original string, shape *geom.Shape, points []geom.Vec) (warning string, err error) {
	return mover{rewrite: rewrite{original, path}, points: points, mirrored: true}.write(shape)
}

// turnFaces gives a shape reversed copies of its triangles and of their texture coordinates.
func turnFaces(shape *geom.Shape) {
	shape.Triangles = turned(shape.Triangles)
	if shape.Texture != nil {
		texture := *shape.Texture
		texture.UVs = turned(texture.UVs)
		shape.Texture = &texture
	}
}

func turned[T any](triangles [][3]T) [][3]T {
	triangles = slices.Clone(triangles)
	for i, t := range triangles {
		triangles[i] = [3]T{t[0], t[2], t[1]}
	}
	return triangles
}

// turnedOBJFace reverses the corners after the first, so that a polygon splits into the same triangles.
func turnedOBJFace(line []byte) []byte {
	face, _, _ := bytes.Cut(line, []byte("#"))
	face = bytes.TrimRight(face, " \t\r\n")
	fields := bytes.Fields(face)
	slices.Reverse(fields[min(2, len(fields)):])
	return append(bytes.Join(fields, []byte(" ")), line[len(face):]...)
}
