package meshio

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// gltfWriter gathers a document and its one buffer.
type gltfWriter struct {
	gltf.Document
	data []byte
}

// encodeGLTF returns a shape as one file. Each material gets a primitive of its own, and a
// vertex is split where its texture coordinates differ, as the format demands.
func encodeGLTF(shape *geom.Shape, asBinary bool) ([]byte, error) {
	w := &gltfWriter{Document: gltf.Document{
		Asset: gltf.Asset{Version: "2.0", Generator: "Kedge"}, Scene: new(0),
		Scenes: []gltf.Scene{{Nodes: []int{0}}}, Nodes: []gltf.Node{{Mesh: new(0)}}, Meshes: make([]gltf.Mesh, 1),
	}}
	for _, p := range shape.Points {
		if !(max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)) <= math.MaxFloat32) {
			return nil, errors.New("glTF cannot hold a vertex without a position: write OBJ or PLY")
		}
	}
	if shape.Texture == nil {
		w.addPlain(shape)
	} else if err := w.addTextured(shape); err != nil {
		return nil, err
	}
	w.Buffers = []gltf.Buffer{{ByteLength: len(w.data)}}
	if !asBinary {
		w.Buffers[0].URI = gltf.DataURI(w.data)
	}
	text, err := json.Marshal(w.Document)
	if asBinary {
		return gltf.GLB(text, w.data), err
	}
	return text, err
}

func (w *gltfWriter) addPlain(shape *geom.Shape) {
	p := gltf.Primitive{Attributes: map[string]int{"POSITION": w.addPositions(shape.Points)}}
	if len(shape.Colors) > 0 {
		var channels []float32
		for _, c := range shape.Colors {
			channels = append(channels, float32(toLinear(c.R)), float32(toLinear(c.G)), float32(toLinear(c.B)))
		}
		p.Attributes["COLOR_0"] = w.addFloats(channels, "VEC3", len(shape.Colors))
	}
	if shape.IsCloud() {
		p.Mode = new(gltf.Points)
	} else {
		p.Indices = new(w.addTriangles(shape.Triangles))
	}
	w.Meshes[0].Primitives = append(w.Meshes[0].Primitives, p)
}

func (w *gltfWriter) addTextured(shape *geom.Shape) error {
	texture, materials := shape.Texture, withBare(shape.Texture)
	members := make([][]int, len(materials))
	for t := range shape.Triangles {
		members[materialOf(texture, t)] = append(members[materialOf(texture, t)], t)
	}
	for i, material := range materials {
		if len(members[i]) == 0 {
			continue
		}
		type corner struct {
			vertex int32
			uv     geom.UV
		}
		var (
			points      []geom.Vec
			coordinates []float32
		)
		numbers, triangles := map[corner]int32{}, make([][3]int32, len(members[i]))
		for j, t := range members[i] {
			for k, v := range shape.Triangles[t] {
				c := corner{v, texture.UVs[t][k]}
				number, known := numbers[c]
				if !known {
					number = int32(len(points))
					numbers[c], points, coordinates = number, append(points, shape.Points[v]), append(coordinates, c.uv[0], 1-c.uv[1])
				}
				triangles[j][k] = number
			}
		}
		w.Meshes[0].Primitives = append(w.Meshes[0].Primitives, gltf.Primitive{
			Attributes: map[string]int{"POSITION": w.addPositions(points), "TEXCOORD_0": w.addFloats(coordinates, "VEC2", len(points))},
			Indices:    new(w.addTriangles(triangles)), Material: new(len(w.Materials)),
		})
		if err := w.addMaterial(materialName(texture, i), material); err != nil {
			return err
		}
	}
	return nil
}

func (w *gltfWriter) addMaterial(name string, m geom.Material) error {
	material := gltf.Material{Name: name, DoubleSided: true}
	material.PBR.Factor = &[4]float64{toLinear(m.Color.R), toLinear(m.Color.G), toLinear(m.Color.B), 1}
	if m.Picture != nil {
		data, kind, err := EncodePicture(m.Picture)
		if err != nil {
			return err
		}
		index := len(w.Images)
		w.Images = append(w.Images, gltf.Image{BufferView: new(w.addView(data)), MimeType: map[string]string{".png": "image/png", ".jpg": "image/jpeg"}[kind]})
		w.Samplers = append(w.Samplers, gltf.Sampler{WrapS: gltfWraps[m.Wrap[0]], WrapT: gltfWraps[m.Wrap[1]]})
		w.Textures = append(w.Textures, gltf.Texture{Source: &index, Sampler: &index})
		material.PBR.Texture = &gltf.TextureUse{Index: index}
	}
	w.Materials = append(w.Materials, material)
	return nil
}

func (w *gltfWriter) addView(data []byte) int {
	w.BufferViews = append(w.BufferViews, gltf.BufferView{ByteOffset: len(w.data), ByteLength: len(data)})
	w.data = append(w.data, gltf.Pad(data, 0)...)
	return len(w.BufferViews) - 1
}

func (w *gltfWriter) addAccessor(data []byte, componentType int, kind string, count int) int {
	w.Accessors = append(w.Accessors, gltf.Accessor{BufferView: new(w.addView(data)), ComponentType: componentType, Type: kind, Count: count})
	return len(w.Accessors) - 1
}

func (w *gltfWriter) addFloats(values []float32, kind string, count int) int {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // which fails only for types of no fixed size
	return w.addAccessor(data, gltf.Float, kind, count)
}

func (w *gltfWriter) addTriangles(triangles [][3]int32) int {
	data := make([]byte, 0, 12*len(triangles))
	for i := range 3 * len(triangles) {
		data = binary.LittleEndian.AppendUint32(data, uint32(triangles[i/3][i%3]))
	}
	return w.addAccessor(data, gltf.UnsignedInt, "SCALAR", 3*len(triangles))
}

// addPositions states the bounds too, which the format demands of positions.
func (w *gltfWriter) addPositions(points []geom.Vec) int {
	narrowed := func(p geom.Vec) []float64 {
		return []float64{float64(float32(p.X)), float64(float32(p.Y)), float64(float32(p.Z))}
	}
	values := make([]float32, 0, 3*len(points))
	for _, p := range points {
		values = append(values, float32(p.X), float32(p.Y), float32(p.Z))
	}
	index := w.addFloats(values, "VEC3", len(points))
	low, high := (&geom.Shape{Points: points}).Bounds()
	w.Accessors[index].Min, w.Accessors[index].Max = narrowed(low), narrowed(high)
	return index
}
