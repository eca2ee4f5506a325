package meshio

import (
	"path/filepath"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// textureFile returns the name in a header's "comment TextureFile NAME", which is MeshLab's convention.
func textureFile(line string) (string, bool) {
	words := strings.Fields(line)
	if len(words) < 3 || !strings.EqualFold(words[0], "comment") || !strings.EqualFold(words[1], "TextureFile") {
		return "", false
	}
	_, name, _ := strings.Cut(line, words[1])
	return strings.TrimSpace(name), true
}

// addFaceTexture keeps the latest face's texcoord list for its triangles, which start at first.
// The property numbered texnumber, if there is one, says which picture it is for.
func (r *plyReader) addFaceTexture(first, texnumber int) {
	if len(r.coordinates) != 2*len(r.corners) || len(r.corners) < 3 {
		return
	}
	at := func(corner int) geom.UV {
		return geom.UV{float32(r.coordinates[2*corner]), float32(r.coordinates[2*corner+1])}
	}
	r.padTexture(first)
	material := int32(0)
	if texnumber >= 0 {
		number, _ := text.Whole(r.values[texnumber])
		material = int32(number)
	}
	for i := 2; i < len(r.corners); i++ {
		r.uvs, r.materialOf = append(r.uvs, [3]geom.UV{at(0), at(i - 1), at(i)}), append(r.materialOf, material)
	}
}

// finishTexture takes the vertices' coordinates if the faces had none.
func (r *plyReader) finishTexture() {
	if len(r.uvs) == 0 && len(r.vertexUVs) > 0 {
		for _, t := range r.Triangles {
			r.uvs = append(r.uvs, [3]geom.UV{r.vertexUVs[t[0]], r.vertexUVs[t[1]], r.vertexUVs[t[2]]})
		}
		r.materialOf = make([]int32, len(r.uvs))
	}
	names := r.header.textures
	r.materials = func(from *assets) []*geom.Material {
		if len(names) == 0 {
			return besideMaterial(from)
		}
		materials := make([]*geom.Material, len(names))
		for i, name := range names {
			if picture := from.pictureFile(filepath.Dir(from.owner), name); picture != nil {
				materials[i] = &geom.Material{Picture: picture, Color: geom.White}
			}
		}
		return materials
	}
}

// besideMaterial is for a file that names no picture, as Blender writes it: it takes the one named like the file.
func besideMaterial(from *assets) []*geom.Material {
	for _, extension := range PictureExtensions() {
		if name := stemOf(from.owner) + extension; isRegular(name) {
			if picture := from.pictureAt(name); picture != nil {
				return []*geom.Material{{Picture: picture, Color: geom.White}}
			}
		}
	}
	return nil
}
