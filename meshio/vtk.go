package meshio

import (
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/vtk"
)

// cellFaces lists the faces of VTK's cells by their corners, wound outwards. Of a quadratic cell only the corners count.
var cellFaces = map[vtk.CellType]struct {
	corners int
	faces   [][]int
}{
	vtk.Pixel:             {4, [][]int{{0, 1, 3, 2}}},
	vtk.QuadraticTriangle: {3, [][]int{{0, 1, 2}}},
	vtk.QuadraticQuad:     {4, [][]int{{0, 1, 2, 3}}},
	vtk.Tetrahedron:       {4, tetrahedronFaces},
	vtk.QuadraticTetra:    {4, tetrahedronFaces},
	vtk.Hexahedron:        {8, hexahedronFaces},
	vtk.QuadraticHexa:     {8, hexahedronFaces},
	vtk.Voxel:             {8, [][]int{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}}},
	vtk.Wedge:             {6, [][]int{{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
	vtk.Pyramid:           {5, [][]int{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
}

var (
	tetrahedronFaces = [][]int{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}
	hexahedronFaces  = [][]int{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}
)

// vtkBuilder keeps the faces of solid cells apart, as only those on the boundary count.
type vtkBuilder struct {
	builder
	solidFaces [][]int32
}

func readVTK(data []byte) (*model, error) {
	read := vtk.ReadXML
	if vtk.IsLegacy(data) {
		read = vtk.ReadLegacy
	}
	set, err := read(data)
	if err != nil {
		return nil, err
	}
	var b vtkBuilder
	for _, piece := range set.Pieces {
		if err := b.addPiece(piece); err != nil {
			return nil, err
		}
	}
	if len(b.solidFaces) > 0 {
		b.addBoundary()
	}
	if space := geom.Space(set.Space); space == geom.LPS || space == geom.RAS {
		b.Space = space
	}
	return b.finish()
}

// addBoundary puts the boundary of the solid cells before the surface cells. Of those it
// leaves out any that lie in a solid's face, as meshers list the boundary once more.
func (b *vtkBuilder) addBoundary() {
	for _, run := range b.polygons {
		b.resplit(run)
	}
	sorted := func(t [3]int32) [3]int32 {
		slices.Sort(t[:])
		return t
	}
	shell, isOfSolid := b.Triangles, map[[3]int32]bool{}
	for i := 0; len(shell) > 0 && i < len(b.solidFaces); i++ {
		face := b.solidFaces[i]
		for k := range face {
			isOfSolid[sorted([3]int32{face[k], face[(k+1)%len(face)], face[(k+2)%len(face)]})] = true
		}
	}
	b.Triangles, b.polygons = nil, nil
	for _, face := range unshared(b.solidFaces) {
		b.addFace(face)
	}
	b.Triangles = append(b.Triangles, slices.DeleteFunc(shell, func(t [3]int32) bool { return isOfSolid[sorted(t)] })...)
}

func (b *vtkBuilder) addPiece(piece vtk.Piece) error {
	first, points := len(b.Points), piece.Points.Len()/3
	if err := checkLimit(first+points, "vertices", maxVertices); err != nil {
		return err
	}
	if piece.HasData {
		b.extras |= extraProperties
	}
	channels := make([]float64, piece.Channels)
	for v := range points {
		b.Points = append(b.Points, geom.Vec{X: piece.Points.At(3 * v), Y: piece.Points.At(3*v + 1), Z: piece.Points.At(3*v + 2)})
		if piece.Colors.Len() == points*piece.Channels && piece.Channels > 0 {
			for i := range channels {
				channels[i] = piece.Colors.At(v*piece.Channels + i)
			}
			b.setColor(channels)
		}
	}
	for _, cells := range piece.Cells {
		err := cells.Each(points, func(kind vtk.CellType, corners []int32) error {
			for i := range corners {
				corners[i] += int32(first)
			}
			return b.addCell(kind, corners)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *vtkBuilder) addCell(kind vtk.CellType, corners []int32) error {
	const quadraticEdge = 21
	layout, isListed := cellFaces[kind]
	switch {
	case kind >= 0 && kind < vtk.Triangle, kind == quadraticEdge: // points and lines
	case kind == vtk.Strip:
		b.addStrips(corners)
	case kind == vtk.Triangle, kind == vtk.Polygon, kind == vtk.Quad:
		b.addFace(corners)
	case !isListed:
		return fmt.Errorf("VTK's cell type %d cannot be read: extract the surface first", kind)
	case len(corners) < layout.corners:
		return fmt.Errorf("it has %d corners, too few for its type", len(corners))
	default:
		for _, places := range layout.faces {
			face := make([]int32, len(places))
			for i, place := range places {
				face[i] = corners[place]
			}
			if len(layout.faces) == 1 {
				b.addFace(face)
			} else {
				b.solidFaces = append(b.solidFaces, face)
			}
		}
	}
	if err := checkLimit(len(b.solidFaces), "faces of cells", maxTriangles); err != nil {
		return err
	}
	return b.checkSize()
}
