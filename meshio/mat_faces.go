package meshio

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// addMATFaces finds the faces among the fellow fields of the vertices. A name that only faces have
// settles it, and then a fault is an error. Under any other name the values must show it.
func (b *builder) addMATFaces(vertices matfile.Variable, fields matVariables, custom Base) error {
	others := fields.where(func(v matfile.Variable) bool { return v.Name != vertices.Name && v.Rows*v.Columns > 1 })
	found := others.named(faceNames...)
	if len(found) == 0 {
		found = others.where(func(v matfile.Variable) bool {
			return !isVector(v) && !isPose(v.Matrix) || v.Rows*v.Columns == 3 && len(b.Points) == 3
		}).where(func(v matfile.Variable) bool {
			return holdsWholeNumbers(v.Matrix) || v.WithColumns(3).Rows > 4 && !strings.EqualFold(v.Name, "t") && v.WithColumns(3).Rows != len(b.Points)
		}).named(vagueFaceNames...)
	}
	if len(found) == 0 {
		found = others.where(func(v matfile.Variable) bool { return looksLikeFaces(faceRowsOf(v.Matrix), len(b.Points)) })
		if len(found) > 1 {
			return fmt.Errorf("any of %v could be the faces: name the right one faces", found)
		}
	}
	if len(found) == 0 {
		return nil
	}
	v := found[0]
	faces := faceTableOf(v.Matrix, len(b.Points))
	if faces.columns < 3 {
		return fmt.Errorf("faces need three corners, but the file holds %v", matVariables{v})
	}
	err := b.addFaceRows(faces.rows, faces.columns, custom,
		func(row, column int) (float64, error) { return faces.at(row, column), nil },
		func(row int) string { return fmt.Sprintf("%s%s, face %d", v.Struct, v.Name, row+1) })
	if err == nil && faces.columns == 4 && len(b.polygons) == faces.rows {
		b.unfoldTetrahedra()
	}
	return err
}

// faceTable has a row for each face, with NaN after the corners of a short one.
type faceTable struct {
	rows, columns int
	at            func(row, column int) float64
}

// faceTableOf also takes a flat list of triangles, and PyVista's faces, each of which starts with its number of corners.
func faceTableOf(m scalar.Matrix, vertices int) faceTable {
	const longestSingleFace = 4
	if length := m.Rows * m.Columns; min(m.Rows, m.Columns) == 1 && (length > longestSingleFace || length > vertices) {
		list := m.WithColumns(1)
		if counted, is := countedFaces(list); is {
			return counted
		}
		if length%3 == 0 {
			return faceTable{length / 3, 3, func(row, column int) float64 { return list.At(3*row+column, 0) }}
		}
	}
	if startsWithCounts(m, vertices) {
		return faceTable{m.Rows, m.Columns - 1, func(row, column int) float64 { return m.At(row, column+1) }}
	}
	m = faceRowsOf(m)
	return faceTable{m.Rows, m.Columns, m.At}
}

// startsWithCounts does not take a quad or two that happen to start at vertex 3 for such rows.
func startsWithCounts(m scalar.Matrix, vertices int) bool {
	count := float64(m.Columns - 1)
	isSure := m.Rows > 2 || vertices < m.Columns
	for row := range m.Rows {
		if m.At(row, 0) != count {
			return false
		}
		for column := 1; column < m.Columns; column++ {
			isSure = isSure || m.At(row, column) == count
		}
	}
	return count >= 3 && isSure
}

func countedFaces(list scalar.Matrix) (faceTable, bool) {
	var starts []int
	longest := 0
	for at := 0; at < list.Rows; {
		count, isWhole := text.Whole(list.At(at, 0))
		if !isWhole || count < 3 || count >= list.Rows-at {
			return faceTable{}, false
		}
		starts, longest, at = append(starts, at), max(longest, count), at+1+count
	}
	return faceTable{len(starts), longest, func(row, column int) float64 {
		if float64(column) >= list.At(starts[row], 0) {
			return math.NaN()
		}
		return list.At(starts[row]+1+column, 0)
	}}, true
}

func faceRowsOf(m scalar.Matrix) scalar.Matrix {
	if m.Rows == 3 || m.Columns == 3 {
		return m.WithColumns(3)
	}
	if m.Columns > 8 {
		return m.WithColumns(4)
	}
	return m
}

func holdsWholeNumbers(m scalar.Matrix) bool {
	for i := range m.Rows * m.Columns {
		if value := m.At(i/m.Columns, i%m.Columns); value != math.Trunc(value) && !math.IsNaN(value) {
			return false
		}
	}
	return true
}

// isPose recognises a transform that holds only whole numbers: a row of it repeats a 0, as no face does.
func isPose(m scalar.Matrix) bool {
	if m.Rows > 4 || m.Columns > 4 {
		return false
	}
	for row := range m.Rows {
		zeros := 0
		for column := range m.Columns {
			if m.At(row, column) == 0 {
				zeros++
			}
		}
		if zeros >= 2 {
			return true
		}
	}
	return false
}

// looksLikeFaces reports whether rows of vertex numbers join up as a mesh does: at least
// half of their edges are shared. Colours and lists of labels do not.
func looksLikeFaces(m scalar.Matrix, vertices int) bool {
	if m.Columns < 3 || m.Columns > 4 || m.Rows < 2 || m.Rows > maxTriangles || !holdsWholeNumbers(m) {
		return false
	}
	edges := make([]uint64, 0, m.Rows*m.Columns)
	for row := range m.Rows {
		for column := range m.Columns {
			a, b := m.At(row, column), m.At(row, (column+1)%m.Columns)
			if !(a >= 0 && a <= float64(vertices)) {
				return false
			}
			edges = append(edges, uint64(min(a, b))<<32|uint64(max(a, b)))
		}
	}
	slices.Sort(edges)
	all, distinct := len(edges), len(slices.Compact(edges))
	if m.Rows == vertices { // as a table of the vertices' own is; a mesh then has about two edges a vertex
		return 4*distinct <= 3*all && 2*distinct >= all && distinct >= vertices
	}
	return 6*distinct <= 5*all && 2*distinct >= vertices
}

// unfoldTetrahedra replaces what was read as quads by their boundary, if they are tetrahedra.
// Those share triangles, whereas two quads hardly ever have three corners in common.
func (b *builder) unfoldTetrahedra() {
	var faces [][]int32
	for fan := range slices.Chunk(b.Triangles, 2) {
		faces = appendTetrahedron(faces, [4]int32{fan[0][0], fan[0][1], fan[0][2], fan[1][2]}, b.Points)
	}
	boundary := unshared(faces)
	// Quads that are listed twice share all four of their triples.
	if shared := (len(faces) - len(boundary)) / 2; len(boundary) == 0 || 2*shared < len(b.polygons) {
		return
	}
	b.Triangles, b.polygons = nil, nil
	for _, face := range boundary {
		b.addFace(face)
	}
}
