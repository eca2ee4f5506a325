package meshio

import (
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// WritePainted writes the shape that was read from the file original with the texture or the
// vertex colours that it has now. If both files are glTF, only the base colour changes: the
// meshes, skins, morph targets, animations and the materials' other maps stay. Otherwise it
// writes as [WriteShape] does. It returns a sentence if something of the original is lost.
func WritePainted(path, original string, shape *geom.Shape) (warning string, err error) {
	if err := validate(shape); err != nil {
		return "", inFile(path, err)
	}
	r := rewrite{original, path}
	before, data := reread(original, shape)
	if before != nil && gltf.Is(data) && isGLTFName(path) {
		if content, err := r.paint(data, shape); err == nil {
			if before.isPainted() && shape.Texture != nil {
				warning = fmt.Sprintf("%s leaves out the vertex colours of %s, which would tint the texture.", path, original)
			}
			return warning, writeContent(path, content)
		}
	}
	var lost extra
	if before != nil && len(before.uvs) > 0 {
		lost = extraCoordinates
	}
	if before != nil && before.isPainted() && shape.Colors == nil {
		lost |= extraColors
	}
	return r.lossWarning(before, shape, lost, isGLTFName(original) && !isGLTFName(path)), WriteShape(path, shape)
}

func (r rewrite) paint(data []byte, shape *geom.Shape) ([]byte, error) {
	content, err := r.editGLTF(data, func(w *gltfRewriter) error { return w.paint(shape) })
	if err != nil {
		return nil, err
	}
	after, err := parseModel(slices.Clone(content), r.to)
	if err != nil || len(after.Triangles) != len(shape.Triangles) {
		return nil, errNotInPlace
	}
	return content, nil
}
