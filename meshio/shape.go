package meshio

import (
	"bufio"
	"cmp"
	"errors"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// ReadShape reads a mesh or a cloud from an OFF, OBJ, PLY, STL, glTF, VTK, PCD, FreeSurfer,
// MAT or NumPy file, a table of points, or TOSCA's .vert and .tri, any of them gzipped.
// The content decides the format. Vertices keep the file's order, polygons become
// triangles, and the result passes [geom.Shape.Validate]. It loads no texture.
func ReadShape(path string) (*geom.Shape, error) {
	shape, _, err := ReadUntextured(path)
	return shape, err
}

// ReadUntextured is [ReadShape] with the warnings of [ReadTextured] that are not about the texture.
func ReadUntextured(path string) (shape *geom.Shape, warnings []string, err error) {
	return readShape(path, false)
}

// ReadTextured is [ReadShape] with the texture of an OBJ, PLY or glTF file. A picture
// that cannot be had leaves its triangles bare and gives a warning, which is a sentence
// that starts with the path. So does a file from outside the shape's folder, which is used.
// A URL is never fetched.
func ReadTextured(path string) (shape *geom.Shape, warnings []string, err error) {
	return readShape(path, true)
}

// IsTextured reports whether a shape's file places pictures on its triangles. It decodes none of them.
func IsTextured(path string) bool {
	m, err := readModel(path)
	return err == nil && m.materials != nil && len(m.materialOf) > 0 && len(m.uvs) > 0
}

func readShape(path string, withTexture bool) (*geom.Shape, []string, error) {
	m, err := readModel(path)
	if err != nil {
		return nil, nil, err
	}
	from := &assets{owner: path}
	for _, file := range m.borrowed {
		from.noteOutside(file)
	}
	if withTexture {
		m.dress(from)
	}
	shape := m.Shape // a copy, which lets go of all else that was read
	return &shape, from.warnings, nil
}

func readModel(path string) (*model, error) {
	if files := ShapeFiles(path); len(files) == 2 {
		return readTOSCA(files[0], files[1])
	}
	data, err := load(path)
	var m *model
	if err == nil {
		m, err = parseModel(data, path)
	}
	if err != nil {
		return nil, inFile(path, cmp.Or(volumeNamed(path), err))
	}
	return m, nil
}

func parseModel(data []byte, path string) (*model, error) {
	if gltf.Is(data) {
		buffers := &gltfBuffers{owner: path}
		m, err := readGLTF(data, buffers.open)
		if err == nil {
			m.borrowed = buffers.borrowed
		}
		return m, err
	}
	space, _ := findSpace(data)
	m, err := parseShape(data, extension(path))
	if err == nil && m.Space == "" {
		m.Space = space
	}
	return m, err
}

// ShapeExtensions lists the extensions of the files that ReadShape reads, for file dialogs.
func ShapeExtensions() []string {
	return []string{
		".off", ".obj", ".ply", ".stl", ".gltf", ".glb", ".vtk", ".vtp", ".vtu", ".pial", ".white", ".inflated",
		".xyz", ".pts", ".txt", ".csv", ".pcd", ".vert", ".tri", ".mat", ".npy", ".npz", ".gz",
	}
}

// WrittenExtensions lists the extensions of the files that WriteShape writes.
func WrittenExtensions() []string { return []string{".off", ".obj", ".ply", ".xyz", ".glb", ".gltf"} }

// WriteShape writes a shape with its colours, atomically, as OFF, OBJ, binary PLY,
// XYZ or glTF according to the extension, gzipped if ".gz" follows it. Coordinates
// keep every digit, except in glTF, which has 32 bits. XYZ holds no triangles. A texture
// goes into a glTF file, and into the [CompanionFiles] of an OBJ or PLY file.
func WriteShape(path string, shape *geom.Shape) error {
	format := extension(path)
	if !slices.Contains(WrittenExtensions(), format) {
		return inFile(path, errors.New("a shape's file name must end in .off, .obj, .ply, .xyz, .glb or .gltf"))
	}
	err := validate(shape)
	var encoded []byte
	if err == nil && isGLTFName(path) {
		encoded, err = encodeGLTF(shape, format == ".glb")
	}
	if err != nil {
		return inFile(path, err)
	}
	// They go first, so that the shape never names a file that is not there.
	companions := companionsOf(path, shape)
	if err := writeCompanions(companions, shape.Texture); err != nil {
		return err
	}
	return writeEncoded(path, func(w *bufio.Writer) {
		switch format {
		case ".off":
			writeOFF(w, shape)
		case ".obj":
			writeOBJ(w, shape, companions)
		case ".ply":
			writePLY(w, shape, companions)
		case ".xyz":
			writeXYZ(w, shape)
		default:
			_, _ = w.Write(encoded)
		}
	})
}

func validate(shape *geom.Shape) error {
	err := shape.Validate()
	if err == nil && shape.Texture != nil {
		err = shape.Texture.Validate(len(shape.Triangles))
	}
	return err
}
