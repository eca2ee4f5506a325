package meshio

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// objTexture gathers an OBJ file's vt, mtllib and usemtl statements. Faults in them
// cost the texture, and never the shape.
type objTexture struct {
	coordinates []geom.UV
	libraries   []string
	// numbers gives each material's name its index, and current is that of the latest usemtl.
	numbers map[string]int32
	current int32
	// corners holds each triangle's 1-based coordinates, or 0 for none, and materialOf its material.
	// Both stay empty in a file without materials and coordinates.
	corners    [][3]int32
	materialOf []int32
}

func (t *objTexture) readCoordinate(s *text.Scanner) {
	var uv geom.UV
	for i := 0; s.More(); i++ {
		if value, ok := text.ParseFloat(s.Field()); ok && i < len(uv) {
			uv[i] = float32(value)
		}
	}
	t.coordinates = append(t.coordinates, uv)
}

func (t *objTexture) addLibrary(statement string) {
	const most = 256
	if len(t.libraries) < most && !slices.Contains(t.libraries, statement) {
		t.libraries = append(t.libraries, statement)
	}
}

func (t *objTexture) use(name string) {
	if t.numbers == nil {
		t.numbers = map[string]int32{"": 0} // for the faces above the first usemtl
	}
	if _, known := t.numbers[name]; !known {
		t.numbers[name] = int32(len(t.numbers))
	}
	t.current = t.numbers[name]
}

// addFace follows builder.addFace, which added its triangles from the number first on.
func (t *objTexture) addFace(first int, corners []int32) {
	if t.libraries == nil && t.numbers == nil && t.coordinates == nil {
		return
	}
	t.pad(first)
	for i := 2; i < len(corners); i++ {
		t.corners = append(t.corners, [3]int32{corners[0], corners[i-1], corners[i]})
		t.materialOf = append(t.materialOf, t.current)
	}
}

func (t *objTexture) pad(triangles int) {
	t.corners = append(t.corners, make([][3]int32, triangles-len(t.corners))...)
	t.materialOf = append(t.materialOf, make([]int32, triangles-len(t.materialOf))...)
}

// handTo gives a builder the coordinates, and the way to load the materials.
func (t *objTexture) handTo(b *builder) {
	if t.libraries == nil && t.coordinates == nil {
		return
	}
	t.use("")
	t.pad(len(b.Triangles))
	b.materialOf, b.uvs = t.materialOf, make([][3]geom.UV, len(b.Triangles))
	unmapped := make([]bool, len(b.Triangles))
	for i, corners := range t.corners {
		for k, number := range corners {
			if number < 1 || int(number) > len(t.coordinates) {
				unmapped[i] = true
			} else {
				b.uvs[i][k] = t.coordinates[number-1]
			}
		}
	}
	b.materials = func(from *assets) []*geom.Material { return t.load(&b.model, unmapped, from) }
}

func (t *objTexture) load(m *model, unmapped []bool, from *assets) []*geom.Material {
	library := loadLibraries(t.libraries, from)
	names := make([]string, len(t.numbers))
	for name, i := range t.numbers {
		names[i] = name
	}
	defined, materials := make([]*mtlMaterial, len(names)), make([]*geom.Material, len(names))
	for i, name := range names {
		defined[i] = library[name]
		if len(names) == 1 && len(library) == 1 { // scanners leave usemtl out
			for _, only := range library {
				defined[i] = only
			}
		}
		if defined[i] != nil {
			materials[i] = defined[i].load(from)
		} else if name != "" && len(library) > 0 {
			from.warnf("the material %.80q is not defined, and its part is grey.", name)
		}
	}
	for i, number := range m.materialOf {
		switch {
		case materials[number] == nil || materials[number].Picture == nil:
		case unmapped[i]:
			m.materialOf[i] = geom.NoMaterial
			from.warnf("some faces have a texture but no texture coordinates, and are grey.")
		default:
			offset, scale := defined[number].offset, defined[number].scale
			for k, uv := range m.uvs[i] {
				m.uvs[i][k] = geom.UV{offset[0] + scale[0]*uv[0], offset[1] + scale[1]*uv[1]}
			}
		}
	}
	return materials
}

// writeTexturedFaces keeps the triangles in their order, and names a material wherever it changes.
func writeTexturedFaces(w *bufio.Writer, shape *geom.Shape) {
	texture, numbers := shape.Texture, map[geom.UV]int{}
	corners := make([][3]int, len(texture.UVs))
	for t, uvs := range texture.UVs {
		for k, uv := range uvs {
			if math.IsNaN(float64(uv[0] + uv[1])) { // which no map finds again
				uv = geom.UV{}
			}
			if numbers[uv] == 0 {
				numbers[uv] = len(numbers) + 1
				fmt.Fprintln(w, "vt", uv[0], uv[1])
			}
			corners[t][k] = numbers[uv]
		}
	}
	for t, c := range shape.Triangles {
		if t == 0 || texture.MaterialOf[t] != texture.MaterialOf[t-1] {
			fmt.Fprintln(w, "usemtl", materialName(texture, materialOf(texture, t)))
		}
		fmt.Fprintf(w, "f %d/%d %d/%d %d/%d\n", c[0]+1, corners[t][0], c[1]+1, corners[t][1], c[2]+1, corners[t][2])
	}
}
