package meshio

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/scalar"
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
	faces := faceRowsOf(v.Matrix)
	if faces.Columns < 3 {
		return fmt.Errorf("faces need three corners, but the file holds %v", matVariables{v})
	}
	err := b.addFaceRows(faces.Rows, faces.Columns, custom,
		func(row, column int) (float64, error) { return faces.At(row, column), nil },
		func(row int) string { return fmt.Sprintf("%s%s, face %d", v.Struct, v.Name, row+1) })
	if err == nil && faces.Columns == 4 && len(b.polygons) == faces.Rows {
		b.unfoldTetrahedra()
	}
	return err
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
