package meshio

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
	"kedge/meshio/internal/text"
	"kedge/meshio/internal/unpack"
)

// gltfReader joins the meshes of a scene into one shape, in the scene's coordinates.
type gltfReader struct {
	builder
	file *gltf.File
	// runs say where each array of positions went. Primitives of a node that share one share its vertices.
	runs  []gltfRun
	first map[[2]int]int
	// work counts the entries that were read, as nodes may use the same data any number of times.
	work int
}

type gltfRun struct {
	gltf.Instance
	accessor, first, count int
}

// gltfOpener reads the files beside a glTF file.
func gltfOpener(path string) func(string) ([]byte, error) {
	total := 0
	return func(uri string) ([]byte, error) {
		if name, _ := url.PathUnescape(uri); !remoteName.MatchString(uri) && (filepath.IsAbs(uri) || filepath.IsAbs(name)) {
			uri = filepath.Base(uri) // any bytes pass for a buffer, so a file must not name the system's own
		}
		file, err := findFile(filepath.Dir(path), uri)
		if err != nil {
			return nil, err
		}
		data, err := readAll(file)
		total += len(data)
		if total > unpack.MaxSize {
			return nil, errTooLarge
		}
		return data, err
	}
}

func parseGLTF(data []byte, open func(string) ([]byte, error)) (*gltfReader, error) {
	file, err := gltf.Parse(data, open)
	if err != nil {
		return nil, err
	}
	instances, err := file.Instances()
	if err != nil {
		return nil, err
	}
	r := &gltfReader{file: file, first: map[[2]int]int{}}
	for i, instance := range instances {
		for _, primitive := range file.Meshes[instance.Mesh].Primitives {
			if err := r.addPrimitive(i, instance, primitive); err != nil {
				return nil, fmt.Errorf("mesh %d: %w", instance.Mesh, err)
			}
		}
	}
	r.materials = r.loadMaterials
	return r, nil
}

func readGLTF(data []byte, open func(string) ([]byte, error)) (*model, error) {
	r, err := parseGLTF(data, open)
	if err != nil {
		return nil, err
	}
	return r.finish()
}

func (r *gltfReader) spend(entries int) error {
	const bytesPerEntry = 32 // about what one takes in memory
	r.work += entries
	if r.work > unpack.Limit(r.file.Size)/bytesPerEntry && r.work > r.file.Size {
		return errors.New("the scene repeats its data more often than the limit allows")
	}
	return nil
}

func (r *gltfReader) array(index, leastColumns int) (*gltf.Array, error) {
	array, err := r.file.Array(index, leastColumns)
	if err != nil {
		return nil, err
	}
	return array, r.spend(array.Rows)
}

func (r *gltfReader) addPrimitive(number int, instance gltf.Instance, p gltf.Primitive) error {
	accessor, hasPositions := p.Attributes["POSITION"]
	if !hasPositions {
		return r.spend(1)
	}
	key := [2]int{number, accessor}
	if _, known := r.first[key]; !known {
		r.first[key] = len(r.Points)
		if err := r.addVertices(instance, p); err != nil {
			return err
		}
	}
	count := r.file.Accessors[accessor].Count
	triangles, err := r.triangles(p, count)
	if err != nil {
		return err
	}
	material, uvAt, err := r.coordinates(p, count)
	if err != nil {
		return err
	}
	first := int32(r.first[key])
	for _, t := range triangles {
		if instance.World.Determinant() < 0 {
			t[1], t[2] = t[2], t[1]
		}
		r.Triangles = append(r.Triangles, [3]int32{first + t[0], first + t[1], first + t[2]})
		r.materialOf, r.uvs = append(r.materialOf, material), append(r.uvs, [3]geom.UV{uvAt(t[0]), uvAt(t[1]), uvAt(t[2])})
	}
	return r.checkSize()
}

func (r *gltfReader) addVertices(instance gltf.Instance, p gltf.Primitive) error {
	positions, err := r.array(p.Attributes["POSITION"], 3)
	if err != nil {
		return err
	}
	if err := checkLimit(len(r.Points)+positions.Rows, "vertices", maxVertices); err != nil {
		return err
	}
	var colors *gltf.Array
	if accessor, has := p.Attributes["COLOR_0"]; has {
		colors, err = r.attribute(accessor, 3, positions.Rows)
		if err != nil {
			return err
		}
	}
	r.runs = append(r.runs, gltfRun{instance, p.Attributes["POSITION"], len(r.Points), positions.Rows})
	r.Points = slices.Grow(r.Points, positions.Rows)
	for v := range positions.Rows {
		r.Points = append(r.Points, instance.World.Apply(geom.Vec{X: positions.At(v, 0), Y: positions.At(v, 1), Z: positions.At(v, 2)}))
		if colors != nil {
			r.setColor([]float64{toSRGB(colors.At(v, 0)), toSRGB(colors.At(v, 1)), toSRGB(colors.At(v, 2))})
		}
	}
	return nil
}

// attribute returns an array that has a row for each of a primitive's vertices.
func (r *gltfReader) attribute(accessor, leastColumns, vertices int) (*gltf.Array, error) {
	array, err := r.file.Array(accessor, leastColumns)
	if err != nil {
		return nil, err
	}
	if array.Rows != vertices {
		return nil, fmt.Errorf("accessor %d has %d entries for %d vertices", accessor, array.Rows, vertices)
	}
	if sparse := r.file.Accessors[accessor].Sparse; sparse != nil {
		err = r.spend(sparse.Count)
	}
	return array, err
}

// triangles returns a primitive's, by its own vertex numbers.
func (r *gltfReader) triangles(p gltf.Primitive, vertices int) ([][3]int32, error) {
	mode := gltf.Triangles
	if p.Mode != nil {
		mode = *p.Mode
	}
	if mode >= gltf.Points && mode < gltf.Triangles {
		return nil, r.spend(1)
	}
	corners, err := r.cornersOf(p, vertices)
	if err != nil {
		return nil, err
	}
	var own builder
	switch {
	case mode == gltf.TriangleStrip:
		own.addStrips(corners)
	case mode == gltf.TriangleFan:
		own.addFace(corners)
	case mode != gltf.Triangles:
		return nil, fmt.Errorf("%d is not a mode of a primitive", mode)
	case len(corners)%3 != 0:
		return nil, fmt.Errorf("%d corners do not make whole triangles", len(corners))
	default:
		for face := range slices.Chunk(corners, 3) {
			own.addFace(face)
		}
	}
	return own.Triangles, nil
}

func (r *gltfReader) cornersOf(p gltf.Primitive, vertices int) ([]int32, error) {
	if p.Indices == nil {
		return identity(vertices), r.spend(vertices)
	}
	indices, err := r.array(*p.Indices, 1)
	if err != nil {
		return nil, err
	}
	corners := make([]int32, indices.Rows)
	for i := range corners {
		v, isWhole := text.Whole(indices.At(i, 0))
		if !isWhole || v < 0 || v >= vertices {
			return nil, errCorner(v, 0, vertices)
		}
		corners[i] = int32(v)
	}
	return corners, nil
}
