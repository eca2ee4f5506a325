package meshio

import (
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
	"kedge/meshio/internal/text"
)

// gltfReader joins the meshes of a scene into one shape, as a viewer shows them at rest.
type gltfReader struct {
	builder
	file      *gltf.File
	instances []gltf.Instance
	parts     []gltfPart
	// runs is indexed by an instance and an accessor of positions. Primitives that share one share its vertices.
	runs map[[2]int]*gltfRun
	// isColored is set if any primitive has vertex colours, and isTinted if any of those is not white.
	isColored, isTinted bool
}

// gltfRun says where an array of positions went.
type gltfRun struct {
	first, count int
	pose         *gltf.Pose
}

// gltfPart says where a primitive of an instance went.
type gltfPart struct {
	gltf.Primitive
	*gltfRun
	instance, number int
	// from and to bound its triangles in the shape.
	from, to int
}

func parseGLTF(data []byte, open gltf.Opener) (*gltfReader, error) {
	file, err := gltf.Parse(data, open)
	if err != nil {
		return nil, err
	}
	r := &gltfReader{file: file, runs: map[[2]int]*gltfRun{}}
	if r.instances, err = file.Instances(); err != nil {
		return nil, err
	}
	for i, instance := range r.instances {
		for number, primitive := range file.Meshes[instance.Mesh].Primitives {
			if err := r.addPart(gltfPart{Primitive: primitive, instance: i, number: number}); err != nil {
				return nil, fmt.Errorf("mesh %d: %w", instance.Mesh, err)
			}
		}
	}
	for i := 0; r.isColored && i < len(r.parts); i++ {
		if err := r.addColors(r.parts[i]); err != nil {
			return nil, fmt.Errorf("mesh %d: %w", r.instances[r.parts[i].instance].Mesh, err)
		}
	}
	r.materials, r.areColorsOfMaterials = r.loadMaterials, !r.isTinted
	r.noteExtras()
	return r, nil
}

func readGLTF(data []byte, open gltf.Opener) (*model, error) {
	r, err := parseGLTF(data, open)
	if err != nil {
		return nil, err
	}
	return r.finish()
}

// noteExtras lists what the file holds besides a shape and its base colour.
func (r *gltfReader) noteExtras() {
	anyPart := func(has func(gltfPart) bool) bool { return slices.ContainsFunc(r.parts, has) }
	for extra, has := range map[extra]bool{
		extraMeshes:     len(r.instances) > 1,
		extraSkin:       len(r.file.Skins) > 0,
		extraAnimations: len(r.file.Animations) > 0,
		extraCameras:    len(r.file.Cameras) > 0,
		extraMorphs:     anyPart(func(p gltfPart) bool { return len(p.Targets) > 0 }),
		extraNormals:    anyPart(func(p gltfPart) bool { return p.Has("NORMAL") }),
		extraMaps:       len(r.file.Textures) > r.file.BaseColorTextures(),
	} {
		if has {
			r.extras |= extra
		}
	}
	if !anyPart(func(p gltfPart) bool { return p.Material != nil || p.Has("TEXCOORD_0") }) {
		r.materialOf, r.uvs = nil, nil
	}
}

func (r *gltfReader) array(index, leastColumns int) (*gltf.Array, error) {
	array, err := r.file.Array(index, leastColumns)
	if err != nil {
		return nil, err
	}
	return array, r.file.Spend(array.Rows)
}

func (r *gltfReader) addPart(p gltfPart) (err error) {
	if !p.Has("POSITION") {
		return r.file.Spend(1)
	}
	key := [2]int{p.instance, p.Attributes["POSITION"]}
	if r.runs[key] == nil {
		if r.runs[key], err = r.addVertices(r.instances[p.instance], p.Primitive); err != nil {
			return err
		}
	}
	p.gltfRun = r.runs[key]
	triangles, err := r.triangles(p.Primitive, p.count)
	if err != nil {
		return err
	}
	material, uvAt, err := r.coordinates(p.Primitive, p.count)
	if err != nil {
		return err
	}
	p.from, p.to = len(r.Triangles), len(r.Triangles)+len(triangles)
	first := int32(p.first)
	for _, t := range triangles {
		if p.pose.Mirrors {
			t[1], t[2] = t[2], t[1]
		}
		r.Triangles = append(r.Triangles, [3]int32{first + t[0], first + t[1], first + t[2]})
		r.materialOf, r.uvs = append(r.materialOf, material), append(r.uvs, [3]geom.UV{uvAt(t[0]), uvAt(t[1]), uvAt(t[2])})
	}
	r.parts, r.isColored = append(r.parts, p), r.isColored || p.Has("COLOR_0")
	return r.checkSize()
}

func (r *gltfReader) addVertices(instance gltf.Instance, p gltf.Primitive) (*gltfRun, error) {
	positions, err := r.array(p.Attributes["POSITION"], 3)
	if err != nil {
		return nil, err
	}
	if err := checkLimit(len(r.Points)+positions.Rows, "vertices", maxVertices); err != nil {
		return nil, err
	}
	run := &gltfRun{first: len(r.Points), count: positions.Rows}
	if run.pose, err = r.file.Pose(instance, p, run.count); err != nil {
		return nil, err
	}
	r.Points = slices.Grow(r.Points, run.count)
	for v := range run.count {
		r.Points = append(r.Points, run.pose.Apply(v, positions.Vec(v)))
	}
	return run, nil
}

// triangles returns a primitive's, by its own vertex numbers.
func (r *gltfReader) triangles(p gltf.Primitive, vertices int) ([][3]int32, error) {
	mode := gltf.Triangles
	if p.Mode != nil {
		mode = *p.Mode
	}
	if mode >= gltf.Points && mode < gltf.Triangles {
		return nil, r.file.Spend(1)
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
		return identity(vertices), r.file.Spend(vertices)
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
