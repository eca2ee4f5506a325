package meshio

import (
	"bufio"
	"errors"

	"kedge/algo/geom"
)

// ReadShape reads a mesh or a cloud from an OFF, OBJ, PLY, STL, PCD, MAT or NumPy
// file, a table of points, or TOSCA's .vert and .tri, any of them gzipped. The
// content decides the format. Vertices keep the file's order, polygons become
// triangles, and the result passes [geom.Shape.Validate].
func ReadShape(path string) (*geom.Shape, error) {
	if files := ShapeFiles(path); len(files) == 2 {
		return readTOSCA(files[0], files[1])
	}
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	shape, err := parseShape(data, extension(path))
	return shape, inFile(path, err)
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
