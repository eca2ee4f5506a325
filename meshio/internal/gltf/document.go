// Package gltf reads and writes the parts of Khronos's glTF 2.0 that describe a textured
// surface at rest, and edits a file without losing the other parts. Every index, offset and count of a file is checked before it is used.
package gltf

// Document is the JSON of a file. An index that may be absent is a pointer.
type Document struct {
	Asset              Asset        `json:"asset"`
	ExtensionsUsed     []string     `json:"extensionsUsed,omitempty"`
	ExtensionsRequired []string     `json:"extensionsRequired,omitempty"`
	Scene              *int         `json:"scene,omitempty"`
	Scenes             []Scene      `json:"scenes,omitempty"`
	Nodes              []Node       `json:"nodes,omitempty"`
	Meshes             []Mesh       `json:"meshes,omitempty"`
	Skins              []Skin       `json:"skins,omitempty"`
	Animations         []struct{}   `json:"animations,omitempty"`
	Cameras            []struct{}   `json:"cameras,omitempty"`
	Materials          []Material   `json:"materials,omitempty"`
	Textures           []Texture    `json:"textures,omitempty"`
	Samplers           []Sampler    `json:"samplers,omitempty"`
	Images             []Image      `json:"images,omitempty"`
	Accessors          []Accessor   `json:"accessors,omitempty"`
	BufferViews        []BufferView `json:"bufferViews,omitempty"`
	Buffers            []Buffer     `json:"buffers,omitempty"`
}

// Asset gives the format's version.
type Asset struct {
	Version   string `json:"version"`
	Generator string `json:"generator,omitempty"`
}

// Scene lists root nodes.
type Scene struct {
	Nodes []int `json:"nodes"`
}

// Node places a mesh and other nodes, by a matrix or by its three factors.
type Node struct {
	Mesh        *int         `json:"mesh,omitempty"`
	Children    []int        `json:"children,omitempty"`
	Matrix      *[16]float64 `json:"matrix,omitempty"`
	Translation *[3]float64  `json:"translation,omitempty"`
	Rotation    *[4]float64  `json:"rotation,omitempty"`
	Scale       *[3]float64  `json:"scale,omitempty"`
	Skin        *int         `json:"skin,omitempty"`
	// Weights, if there are any, stand in for the mesh's.
	Weights    []float64 `json:"weights,omitempty"`
	Extensions struct {
		Instancing *struct {
			Attributes map[string]int `json:"attributes"`
		} `json:"EXT_mesh_gpu_instancing"`
	} `json:"extensions,omitzero"`
}

// Skin lists the nodes that are a mesh's joints.
type Skin struct {
	Joints              []int `json:"joints"`
	InverseBindMatrices *int  `json:"inverseBindMatrices"`
}

// Mesh is a list of primitives.
type Mesh struct {
	Primitives []Primitive `json:"primitives"`
	// Weights are those of the morph targets at rest.
	Weights []float64 `json:"weights,omitempty"`
}

// Primitive is vertices with one material. Attributes and Indices name accessors.
type Primitive struct {
	Attributes map[string]int   `json:"attributes"`
	Indices    *int             `json:"indices,omitempty"`
	Material   *int             `json:"material,omitempty"`
	Mode       *int             `json:"mode,omitempty"`
	Targets    []map[string]int `json:"targets,omitempty"`
}

// Has reports whether the primitive has an attribute.
func (p Primitive) Has(attribute string) bool {
	_, has := p.Attributes[attribute]
	return has
}

// The modes of a primitive; those between Points and Triangles are lines.
const (
	Points        = 0
	Triangles     = 4
	TriangleStrip = 5
	TriangleFan   = 6
)

// Material holds a base colour, in the core's form or in that of an older extension.
type Material struct {
	PBR         MetallicRoughness `json:"pbrMetallicRoughness"`
	AlphaMode   string            `json:"alphaMode"`
	AlphaCutoff *float64          `json:"alphaCutoff"`
	Extensions  struct {
		SpecularGlossiness *struct {
			Factor  *[4]float64 `json:"diffuseFactor"`
			Texture *TextureUse `json:"diffuseTexture"`
		} `json:"KHR_materials_pbrSpecularGlossiness"`
	} `json:"extensions,omitzero"`
}

// MetallicRoughness is the core's material. Factor is in linear light.
type MetallicRoughness struct {
	Factor  *[4]float64 `json:"baseColorFactor,omitempty"`
	Texture *TextureUse `json:"baseColorTexture,omitempty"`
}

// BaseColor returns the material's colour and texture, either of which may be nil.
func (m *Material) BaseColor() (*[4]float64, *TextureUse) {
	if older := m.Extensions.SpecularGlossiness; older != nil && m.PBR.Texture == nil {
		return older.Factor, older.Texture
	}
	return m.PBR.Factor, m.PBR.Texture
}

// BaseColorTextures counts the textures that are some material's base colour.
func (d *Document) BaseColorTextures() int {
	used := map[int]bool{}
	for i := range d.Materials {
		if _, use := d.Materials[i].BaseColor(); use != nil {
			used[use.Index] = true
		}
	}
	return len(used)
}

// TextureUse names a texture and the set of coordinates that it is read with.
type TextureUse struct {
	Index      int `json:"index"`
	TexCoord   int `json:"texCoord,omitempty"`
	Extensions struct {
		Transform *TextureTransform `json:"KHR_texture_transform"`
	} `json:"extensions,omitzero"`
}

// TextureTransform scales, turns and then moves texture coordinates.
type TextureTransform struct {
	Offset   [2]float64  `json:"offset"`
	Rotation float64     `json:"rotation"`
	Scale    *[2]float64 `json:"scale"`
	TexCoord *int        `json:"texCoord"`
}

// Texture is an image and a sampler.
type Texture struct {
	Source     *int `json:"source,omitempty"`
	Sampler    *int `json:"sampler,omitempty"`
	Extensions struct {
		WebP struct {
			Source *int `json:"source"`
		} `json:"EXT_texture_webp"`
	} `json:"extensions,omitzero"`
}

// Sampler says how a texture wraps, in OpenGL's numbers.
type Sampler struct {
	WrapS int `json:"wrapS,omitempty"`
	WrapT int `json:"wrapT,omitempty"`
}

// The ways to wrap.
const (
	Repeat         = 10497
	ClampToEdge    = 33071
	MirroredRepeat = 33648
)

// Image lies in a file, in a data URI or in a buffer.
type Image struct {
	URI        string `json:"uri,omitempty"`
	BufferView *int   `json:"bufferView,omitempty"`
	MimeType   string `json:"mimeType,omitempty"`
}

// Accessor is a typed array in a buffer view.
type Accessor struct {
	BufferView    *int      `json:"bufferView,omitempty"`
	ByteOffset    int       `json:"byteOffset,omitempty"`
	ComponentType int       `json:"componentType"`
	Normalized    bool      `json:"normalized,omitempty"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
	Sparse        *struct {
		Count   int      `json:"count"`
		Indices Accessor `json:"indices"`
		Values  Accessor `json:"values"`
	} `json:"sparse,omitempty"`
}

// The component types that Kedge writes.
const (
	unsignedInt = 5125
	float       = 5126
)

// BufferView is a part of a buffer.
type BufferView struct {
	Buffer     int `json:"buffer"`
	ByteOffset int `json:"byteOffset,omitempty"`
	ByteLength int `json:"byteLength"`
	ByteStride int `json:"byteStride,omitempty"`
	Target     int `json:"target,omitempty"`
}

// The targets of a buffer view, in OpenGL's numbers.
const (
	vertexTarget = 34962
	indexTarget  = 34963
)

// Buffer lies in a file, in a data URI or, without a URI, in a GLB file's binary chunk.
type Buffer struct {
	URI        string `json:"uri,omitempty"`
	ByteLength int    `json:"byteLength"`
}
