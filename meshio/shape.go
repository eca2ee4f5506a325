package meshio

import (
	"bufio"
	"errors"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// ReadShape reads a mesh or a cloud.
func ReadShape(path string) (*geom.Shape, error) {
	shape, err := readShape(path)
	return shape, inFile(path, err)
}

func readShape(path string) (*geom.Shape, error) {
	data, err := load(path)
	if err != nil {
		return nil, err
	}
	if extension(path) == ".ply" {
		return readPLY(data)
	}
	if data, err = text.Decode(data); err != nil {
		return nil, err
	}
	switch extension(path) {
	case ".off":
		return readOFF(data)
	case ".obj":
		return readOBJ(data)
	}
	return readXYZ(data)
}

// ShapeExtensions lists the extensions of the files that ReadShape reads, for file dialogs.
func ShapeExtensions() []string {
	return []string{".off", ".obj", ".ply", ".stl", ".xyz", ".pts", ".txt", ".csv", ".pcd", ".vert", ".tri", ".mat", ".npy", ".gz"}
}

var shapeWriters = map[string]func(*bufio.Writer, *geom.Shape){
	".off": writeOFF, ".obj": writeOBJ, ".ply": writePLY, ".xyz": writeXYZ,
}

// WriteShape writes a shape with its colours, atomically, as OFF, OBJ, binary
// PLY or XYZ according to the extension, gzipped if ".gz" follows it.
// Coordinates keep every bit. XYZ holds no triangles.
func WriteShape(path string, shape *geom.Shape) error {
	write := shapeWriters[extension(path)]
	if write == nil {
		return inFile(path, errors.New("a shape's file name must end in .off, .obj, .ply or .xyz"))
	}
	if err := shape.Validate(); err != nil {
		return inFile(path, err)
	}
	return writeEncoded(path, func(w *bufio.Writer) { write(w, shape) })
}
