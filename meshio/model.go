package meshio

import (
	"slices"

	"kedge/algo/geom"
)

// model is a shape as its own file has it. Materials lie in other files, or take
// time to decode, and so are loaded only on request.
type model struct {
	geom.Shape
	// materialOf and uvs are empty, or have an entry for each triangle.
	materialOf []int32
	uvs        [][3]geom.UV
	// materials loads what materialOf counts, with nil for one that cannot be had. It may be nil.
	materials func(*assets) []*geom.Material
	// areColorsOfMaterials is set if the vertex colours only repeat those of the materials.
	areColorsOfMaterials bool
	extras               extra
	// borrowed lists the files outside its folder that the shape was read from.
	borrowed []string
}

// isPainted reports whether the vertices have colours of their own.
func (m *model) isPainted() bool { return len(m.Colors) > 0 && !m.areColorsOfMaterials }

// dress gives the shape its texture, if the file has one to show.
func (m *model) dress(from *assets) {
	if m.materials == nil || len(m.materialOf) == 0 {
		return
	}
	loaded := m.materials(from)
	texture := &geom.Texture{MaterialOf: make([]int32, len(m.Triangles)), UVs: m.uvs}
	numbers := slices.Repeat([]int32{geom.NoMaterial}, len(loaded))
	for t, i := range m.materialOf {
		texture.MaterialOf[t] = geom.NoMaterial
		// Writers add a plain material to vertex colours, which it would hide.
		if i < 0 || int(i) >= len(loaded) || loaded[i] == nil || loaded[i].Picture == nil && m.isPainted() {
			continue
		}
		if numbers[i] == geom.NoMaterial {
			numbers[i] = int32(len(texture.Materials))
			texture.Materials = append(texture.Materials, *loaded[i])
		}
		texture.MaterialOf[t] = numbers[i]
	}
	// One colour all over is an exporter's default, and says nothing of the shape.
	if slices.ContainsFunc(texture.Materials, func(other geom.Material) bool {
		return other.Picture != nil || other.Color != texture.Materials[0].Color
	}) {
		m.Texture = texture
	}
}
