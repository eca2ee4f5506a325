package meshio

import (
	"bufio"
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
)

// bareWriters are for the formats that only [WriteBare] writes.
var bareWriters = map[string]func(*bufio.Writer, *geom.Shape){
	".stl": writeSTL, ".vtk": writeLegacyVTK, ".vtp": writeVTP, ".vtu": writeVTU, ".pcd": writePCD, ".pts": writeXYZ,
}

// BareExtensions lists the extensions of the files that WriteBare writes.
func BareExtensions() []string {
	return append(WrittenExtensions(), ".stl", ".vtk", ".vtp", ".vtu", ".pcd", ".pts")
}

// WriteBare writes only a shape's points, triangles and Space, atomically, in more formats than [WriteShape] has.
// PCD and PTS hold no triangles. STL holds no vertex numbers, and leaves out a triangle that has a corner without a position.
func WriteBare(path string, shape *geom.Shape) error {
	bare, format := &geom.Shape{Points: shape.Points, Triangles: shape.Triangles, Space: shape.Space}, extension(path)
	write := bareWriters[format]
	if write == nil {
		return WriteShape(path, bare)
	}
	if err := bare.Validate(); err != nil {
		return inFile(path, err)
	}
	if format == ".stl" && bare.IsCloud() {
		return fmt.Errorf("%s: STL cannot hold a point cloud", path)
	}
	return writeEncoded(path, func(w *bufio.Writer) { write(w, bare) })
}

// title is for a header's free text, which is where 3D Slicer states the space.
func title(shape *geom.Shape) string {
	if shape.Space == "" {
		return "Kedge"
	}
	return "Kedge " + spaceMark + string(shape.Space)
}

func writeSTL(w *bufio.Writer, shape *geom.Shape) {
	triangles := slices.DeleteFunc(slices.Clone(shape.Triangles), func(t [3]int32) bool {
		return !shape.Points[t[0]].Add(shape.Points[t[1]]).Add(shape.Points[t[2]]).IsFinite()
	})
	fmt.Fprintf(w, "%-80s", title(shape))
	_, _ = w.Write(binary.LittleEndian.AppendUint32(nil, uint32(len(triangles))))
	facet := make([]byte, stlFacetSize)
	for _, t := range triangles {
		a, b, c := shape.Points[t[0]], shape.Points[t[1]], shape.Points[t[2]]
		normal := b.Sub(a).Cross(c.Sub(a))
		for i, p := range [4]geom.Vec{normal.Scale(1 / cmp.Or(normal.Len(), 1)), a, b, c} {
			for axis, x := range [3]float64{p.X, p.Y, p.Z} {
				binary.LittleEndian.PutUint32(facet[12*i+4*axis:], math.Float32bits(float32(x)))
			}
		}
		_, _ = w.Write(facet)
	}
}

// writeLegacyVTK is binary, as VTK does not read NaN from text.
func writeLegacyVTK(w *bufio.Writer, shape *geom.Shape) {
	fmt.Fprintf(w, "# vtk DataFile Version 4.2\n%s\nBINARY\nDATASET POLYDATA\nPOINTS %d double\n", title(shape), len(shape.Points))
	_ = binary.Write(w, binary.BigEndian, shape.Points) // the writer keeps its error for the flush
	if !shape.IsCloud() {
		fmt.Fprintf(w, "\nPOLYGONS %d %d\n", len(shape.Triangles), 4*len(shape.Triangles))
		cells := make([]int32, 0, 4*len(shape.Triangles))
		for _, t := range shape.Triangles {
			cells = append(cells, 3, t[0], t[1], t[2])
		}
		_ = binary.Write(w, binary.BigEndian, cells)
	}
	fmt.Fprintln(w)
}

func writeVTP(w *bufio.Writer, shape *geom.Shape) {
	writeXMLVTK(w, shape, "PolyData", "Polys", func() {})
}

func writeVTU(w *bufio.Writer, shape *geom.Shape) {
	const triangleCell = 5
	writeXMLVTK(w, shape, "UnstructuredGrid", "Cells", func() {
		writeDataArray(w, `type="UInt8" Name="types"`, slices.Repeat([]uint8{triangleCell}, len(shape.Triangles)))
	})
}

func writeXMLVTK(w *bufio.Writer, shape *geom.Shape, kind, cells string, writeTypes func()) {
	fmt.Fprintf(w, "<?xml version=\"1.0\"?>\n<!-- %s -->\n", title(shape))
	fmt.Fprintf(w, "<VTKFile type=%q version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<%[1]s>\n", kind)
	fmt.Fprintf(w, "<Piece NumberOfPoints=\"%d\" NumberOf%s=\"%d\">\n<Points>\n", len(shape.Points), cells, len(shape.Triangles))
	writeDataArray(w, `type="Float64" NumberOfComponents="3"`, shape.Points)
	fmt.Fprintf(w, "</Points>\n<%s>\n", cells)
	offsets := make([]int32, len(shape.Triangles))
	for t := range offsets {
		offsets[t] = int32(3 * (t + 1))
	}
	writeDataArray(w, `type="Int32" Name="connectivity"`, shape.Triangles)
	writeDataArray(w, `type="Int32" Name="offsets"`, offsets)
	writeTypes()
	fmt.Fprintf(w, "</%s>\n</Piece>\n</%s>\n</VTKFile>\n", cells, kind)
}

// writeDataArray writes values in base 64, after their size in bytes.
func writeDataArray[T uint8 | int32 | [3]int32 | geom.Vec](w *bufio.Writer, attributes string, values []T) {
	data := binary.LittleEndian.AppendUint64(nil, uint64(binary.Size(values)))
	data, _ = binary.Append(data, binary.LittleEndian, values) // these types have a fixed size
	fmt.Fprintf(w, "<DataArray %s format=\"binary\">%s</DataArray>\n", attributes, base64.StdEncoding.EncodeToString(data))
}

func writePCD(w *bufio.Writer, shape *geom.Shape) {
	fmt.Fprintf(w, "# %s\nVERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n", title(shape))
	fmt.Fprintf(w, "WIDTH %d\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS %[1]d\nDATA binary\n", len(shape.Points))
	numbers := make([]float32, 0, 3*len(shape.Points))
	for _, p := range shape.Points {
		numbers = append(numbers, float32(p.X), float32(p.Y), float32(p.Z))
	}
	_ = binary.Write(w, binary.LittleEndian, numbers)
}
