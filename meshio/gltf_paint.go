package meshio

import (
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// gltfPainter gives a file's primitives the texture or the vertex colours of a shape with the same triangles.
type gltfPainter struct {
	*gltfRewriter
	shape  *geom.Shape
	smooth []geom.Vec
	// paints are the texture's materials, or the white that lets vertex colours show.
	paints []geom.Material
	// textures has each paint's texture, and painted each material that was made of an old one and a paint.
	textures map[int]int
	painted  map[[2]int]int
}

func (w *gltfRewriter) paint(shape *geom.Shape) error {
	g := &gltfPainter{w, shape, smoothNormals(w.Points, w.Triangles), []geom.Material{{Color: geom.White}}, map[int]int{}, map[[2]int]int{}}
	if shape.Texture != nil {
		g.paints = withBare(shape.Texture)
	}
	further := make([][]gltf.Object, len(w.meshes))
	for _, p := range w.parts {
		var err error
		switch {
		case shape.Texture != nil && p.to > p.from:
			var pieces []gltf.Object
			pieces, err = g.texturePart(p)
			further[p.instance] = append(further[p.instance], pieces...)
		case len(shape.Colors) > 0 && shape.Texture == nil:
			err = g.colorPart(p)
		}
		if err != nil {
			return err
		}
	}
	for i, mesh := range w.meshes {
		gltf.SetList(mesh, "primitives", append(gltf.List(mesh, "primitives"), further[i]...))
	}
	w.DropUnusedMaterials()
	return nil
}

func linearColors(colors []color.NRGBA) []geom.Vec {
	linear := make([]geom.Vec, len(colors))
	for i, c := range colors {
		linear[i] = geom.Vec{X: toLinear(c.R), Y: toLinear(c.G), Z: toLinear(c.B)}
	}
	return linear
}

func (g *gltfPainter) colorPart(p gltfPart) error {
	if err := g.file.Spend(p.count); err != nil {
		return err
	}
	primitive := g.primitive(p)
	attributes := gltf.Member(primitive, "attributes")
	attributes["COLOR_0"] = g.AddVectors(linearColors(g.shape.Colors[p.first:][:p.count]))
	if !p.Has("NORMAL") && p.to > p.from {
		attributes["NORMAL"] = g.AddVectors(p.storedNormals(g.smooth))
	}
	return g.setMaterial(primitive, p, 0)
}

// texturePart gives each of the texture's materials a primitive of its own, as the format
// demands. The first takes the part's place, and the others are returned.
func (g *gltfPainter) texturePart(p gltfPart) ([]gltf.Object, error) {
	members := map[int][]int{}
	for t := p.from; t < p.to; t++ {
		paint := materialOf(g.shape.Texture, t)
		members[paint] = append(members[paint], t)
	}
	pieces := []gltf.Object{g.primitive(p)}
	for len(pieces) < len(members) {
		pieces = append(pieces, g.Clone(pieces[0]))
	}
	for i, paint := range slices.Sorted(maps.Keys(members)) {
		g.setVertices(pieces[i], p, members[paint])
		if err := g.setMaterial(pieces[i], p, paint); err != nil {
			return nil, err
		}
	}
	return pieces[1:], nil
}

// setVertices leaves a primitive some triangles, and splits a vertex where its texture coordinates differ.
func (g *gltfPainter) setVertices(primitive gltf.Object, p gltfPart, members []int) {
	type corner struct {
		vertex int32
		uv     geom.UV
	}
	var (
		rows        []int32
		coordinates []float32
	)
	numbers, triangles := map[corner]int32{}, make([][3]int32, len(members))
	for i, t := range members {
		uvs := stored(p, g.shape.Texture.UVs[t])
		for k, v := range stored(p, g.Triangles[t]) {
			c := corner{v - int32(p.first), uvs[k]}
			number, known := numbers[c]
			if !known {
				number = int32(len(rows))
				numbers[c], rows, coordinates = number, append(rows, c.vertex), append(coordinates, c.uv[0], 1-c.uv[1])
			}
			triangles[i][k] = number
		}
	}
	attributes := g.attributesAt(p.Attributes, p.count, rows)
	attributes["TEXCOORD_0"] = g.AddFloats(coordinates, 2)
	if !p.Has("NORMAL") {
		normals := make([]geom.Vec, len(rows))
		for i, v := range rows {
			normals[i] = p.storedNormal(int(v), g.smooth)
		}
		attributes["NORMAL"] = g.AddVectors(normals)
	}
	var targets []gltf.Object
	for _, target := range p.Targets {
		targets = append(targets, g.attributesAt(target, p.count, rows))
	}
	primitive["attributes"] = attributes
	gltf.SetList(primitive, "targets", targets)
	g.SetTriangles(primitive, triangles)
}

// attributesAt copies some rows of each attribute. The new texture coordinates become the first set, which all
// viewers know, so the old sets move up by one. Vertex colours would tint the texture, and are left out.
func (g *gltfPainter) attributesAt(old map[string]int, vertices int, rows []int32) gltf.Object {
	attributes := gltf.Object{}
	for _, name := range slices.Sorted(maps.Keys(old)) {
		accessor := old[name]
		if number, isSet := strings.CutPrefix(name, "TEXCOORD_"); isSet {
			set, _ := strconv.Atoi(number)
			name = fmt.Sprint("TEXCOORD_", set+1)
		}
		if !strings.HasPrefix(name, "COLOR_") {
			attributes[name] = g.AddRows(accessor, vertices, rows)
		}
	}
	return attributes
}

// setMaterial gives a primitive a copy of its material that has a paint for its base colour.
func (g *gltfPainter) setMaterial(primitive gltf.Object, p gltfPart, paint int) (err error) {
	key := [2]int{-1, paint}
	if p.Material != nil {
		key[0] = *p.Material
	}
	if _, known := g.painted[key]; !known {
		if g.painted[key], err = g.addMaterial(p.Material, paint); err != nil {
			return err
		}
	}
	primitive["material"] = g.painted[key]
	gltf.DropExtension(primitive, "KHR_materials_variants") // which would put the old colours back
	return nil
}

func (g *gltfPainter) addMaterial(old *int, paint int) (int, error) {
	const core, specular = "pbrMetallicRoughness", "KHR_materials_pbrSpecularGlossiness"
	material := gltf.Object{"doubleSided": true, core: gltf.Object{"metallicFactor": 0}}
	if old != nil {
		material = g.Clone(g.Entry("materials", *old))
		if g.file.Materials[*old].Extensions.SpecularGlossiness != nil {
			gltf.DropExtension(material, specular)
			material[core] = gltf.Object{"metallicFactor": 0}
		}
	} else if g.shape.Texture != nil {
		material["name"] = materialName(g.shape.Texture, paint)
	}
	if g.shape.Texture != nil {
		shiftCoordinates(material)
	}
	m, base := g.paints[paint], gltf.Member(material, core)
	base["baseColorFactor"] = []float64{toLinear(m.Color.R), toLinear(m.Color.G), toLinear(m.Color.B), float64(m.Color.A) / 255}
	delete(base, "baseColorTexture")
	delete(material, "alphaMode")
	delete(material, "alphaCutoff")
	if m.Alpha != geom.Opaque {
		material["alphaMode"] = gltfAlphaModes[m.Alpha]
	}
	if m.Alpha == geom.Mask {
		material["alphaCutoff"] = m.Cutoff
	}
	if m.Picture != nil {
		if _, known := g.textures[paint]; !known {
			data, _, err := EncodePicture(m.Picture)
			if err != nil {
				return 0, err
			}
			sampler := g.Add("samplers", gltf.Sampler{WrapS: gltfWraps[m.Wrap[0]], WrapT: gltfWraps[m.Wrap[1]]})
			g.textures[paint] = g.Add("textures", gltf.Texture{Source: new(g.AddImage(data)), Sampler: &sampler})
		}
		base["baseColorTexture"] = gltf.TextureUse{Index: g.textures[paint]}
	}
	return g.Add("materials", material), nil
}

// shiftCoordinates makes a material's maps follow their texture coordinates into the next set.
func shiftCoordinates(material gltf.Object) {
	for _, use := range gltf.TextureUses(material) {
		use["texCoord"] = max(gltf.Index(use["texCoord"]), 0) + 1
		extensions, _ := use["extensions"].(gltf.Object)
		if transform, _ := extensions["KHR_texture_transform"].(gltf.Object); transform["texCoord"] != nil {
			transform["texCoord"] = gltf.Index(transform["texCoord"]) + 1
		}
	}
}
