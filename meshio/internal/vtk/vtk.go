// Package vtk reads the geometry of VTK's polygonal data and unstructured grids, in the
// legacy format (versions 1 to 5.1) and in XML, as "VTK File Formats" in VTK's
// documentation describes them. It allocates nothing on a header's word.
package vtk

import (
	"errors"
	"fmt"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// CellType is VTK's number for a kind of cell.
type CellType int

// The cell types that have a surface.
const (
	Triangle          CellType = 5
	Strip             CellType = 6
	Polygon           CellType = 7
	Pixel             CellType = 8
	Quad              CellType = 9
	Tetrahedron       CellType = 10
	Voxel             CellType = 11
	Hexahedron        CellType = 12
	Wedge             CellType = 13
	Pyramid           CellType = 14
	QuadraticTriangle CellType = 22
	QuadraticQuad     CellType = 23
	QuadraticTetra    CellType = 24
	QuadraticHexa     CellType = 25
)

// Array is a list of numbers, which stay in their encoding if they came in binary.
type Array struct {
	parsed []float64
	binary scalar.Matrix
}

func binaryArray(data []byte, kind scalar.Type, bigEndian bool) Array {
	return Array{binary: scalar.Matrix{Rows: len(data) / kind.Size(), Columns: 1, Type: kind, BigEndian: bigEndian, Data: data}}
}

// Len returns the number of values.
func (a Array) Len() int { return len(a.parsed) + a.binary.Rows }

// At returns a value.
func (a Array) At(i int) float64 {
	if a.parsed != nil {
		return a.parsed[i]
	}
	return a.binary.At(i, 0)
}

// Cells is a list of cells of one type, or of the Types given.
type Cells struct {
	Type  CellType
	Types Array
	// Ends has the end of each cell in Corners. Without it, a count stands before each cell's corners.
	Corners, Ends Array
}

// Piece is points and the cells between them.
type Piece struct {
	// Points has three values a point.
	Points Array
	Cells  []Cells
	// Colors has Channels values a point, or none.
	Colors   Array
	Channels int
	// HasData is set if the points have any other arrays.
	HasData bool
}

// DataSet is what a file holds.
type DataSet struct {
	Pieces []Piece
	// Space is the field of that name, in which 3D Slicer puts LPS or RAS.
	Space string
}

// Each visits the cells. The corners are checked against the number of points, and valid during the call.
func (c Cells) Each(points int, visit func(CellType, []int32) error) error {
	var corners []int32
	for cell, start := 0, 0; cell < c.Ends.Len() || c.Ends.Len() == 0 && start < c.Corners.Len(); cell++ {
		var limit float64
		if c.Ends.Len() > 0 {
			limit = c.Ends.At(cell)
		} else {
			limit = float64(start+1) + c.Corners.At(start)
			start++
		}
		end, isWhole := text.Whole(limit)
		if !isWhole || end < start || end > c.Corners.Len() {
			return fmt.Errorf("cell %d does not fit into the list of corners: the file is damaged", cell+1)
		}
		corners = corners[:0]
		for ; start < end; start++ {
			v, isWhole := text.Whole(c.Corners.At(start))
			if !isWhole || v < 0 || v >= points {
				return fmt.Errorf("cell %d uses vertex %v, out of the range 0 to %d", cell+1, c.Corners.At(start), points-1)
			}
			corners = append(corners, int32(v))
		}
		kind := c.Type
		if kind == 0 {
			if cell >= c.Types.Len() {
				return errors.New("there are more cells than cell types: the file is cut off or damaged")
			}
			number, _ := text.Whole(c.Types.At(cell))
			kind = CellType(number)
		}
		if err := visit(kind, corners); err != nil {
			return fmt.Errorf("cell %d: %w", cell+1, err)
		}
	}
	return nil
}

func errDataSet(kind string) error {
	if kind == "structured_points" || kind == "ImageData" {
		return errors.New("the VTK data set is a volume, not a surface: extract its surface first, as with ParaView's Contour filter")
	}
	return fmt.Errorf("the VTK data set is %.40q, not polygonal data or an unstructured grid: extract its surface first", kind)
}
