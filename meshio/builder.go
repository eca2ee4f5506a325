package meshio

import (
	"errors"
	"fmt"
	"image/color"
	"math"

	"kedge/algo/geom"
	"kedge/meshio/internal/polygon"
	"kedge/meshio/internal/text"
)

// builder collects a shape and makes the checks that all formats share.
type builder struct {
	geom.Shape
	// polygons are the runs of triangles that came from faces with more than three corners.
	polygons []triangleRun
	// notFinite is about the first vertex that a cloud may have and a mesh may not.
	notFinite error
	// colors are in the file's range, which shows only when all are read.
	colors [][4]float32
}

type triangleRun struct{ first, count int32 }

// addPoint adds a vertex that stands on a line of the file, or 0 in a binary one.
func (b *builder) addPoint(p geom.Vec, line int) {
	if b.notFinite == nil && !p.IsFinite() {
		b.notFinite = fmt.Errorf("vertex %d (counted from 0) has a coordinate that is not finite", len(b.Points))
		if line > 0 {
			b.notFinite = fmt.Errorf("line %d: the vertex has a coordinate that is not finite", line)
		}
	}
	b.Points = append(b.Points, p)
}

// scanPoint adds the vertex whose coordinates are the line's next three fields.
func (b *builder) scanPoint(s *text.Scanner) error {
	var xyz [3]float64
	if err := s.Floats(xyz[:]); err != nil {
		return err
	}
	b.addPoint(geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}, s.Line())
	return nil
}

// addPoints adds the vertices of a binary file that is known to hold them.
func (b *builder) addPoints(count int, at func(vertex, axis int) float64) error {
	if err := checkLimit(count, "vertices", maxVertices); err != nil {
		return err
	}
	b.Points = make([]geom.Vec, 0, count)
	for v := range count {
		b.addPoint(geom.Vec{X: at(v, 0), Y: at(v, 1), Z: at(v, 2)}, 0)
	}
	return nil
}

// setColor gives the latest vertex red, green, blue and perhaps alpha.
func (b *builder) setColor(channels []float64) {
	for len(b.colors) < len(b.Points) {
		b.colors = append(b.colors, [4]float32{noChannel, noChannel, noChannel, noChannel})
	}
	for i, value := range channels {
		if value >= 0 {
			b.colors[len(b.Points)-1][i] = float32(value)
		}
	}
}

// addFace adds a polygon as a fan. One with fewer than three corners has no surface.
func (b *builder) addFace(corners []int32) {
	if len(corners) > 3 {
		b.polygons = append(b.polygons, triangleRun{int32(len(b.Triangles)), int32(len(corners) - 2)})
	}
	for i := 2; i < len(corners); i++ {
		b.Triangles = append(b.Triangles, [3]int32{corners[0], corners[i-1], corners[i]})
	}
}

// addFaceRows adds a face for each row of a MATLAB-style table, which counts from
// 1 unless it holds a 0, and pads short faces with NaN.
func (b *builder) addFaceRows(rows, columns int, at func(row, column int) (float64, error), place func(row int) string) error {
	if err := checkLimit(rows*(columns-2), "triangles", maxTriangles); err != nil {
		return err
	}
	var hasZero, hasLast bool
	for i := range rows * columns {
		value, err := at(i/columns, i%columns)
		if err != nil {
			return err
		}
		hasZero, hasLast = hasZero || value == 0, hasLast || value == float64(len(b.Points))
	}
	base := 1
	if hasZero && !hasLast {
		base = 0
	}
	b.Triangles = make([][3]int32, 0, rows)
	var corners []int32
	for row := range rows {
		corners = corners[:0]
		for column := range columns {
			value, _ := at(row, column)
			v, ok := text.Whole(value)
			switch {
			case math.IsNaN(value) && column >= 3:
			case !ok:
				return fmt.Errorf("%s: %v is not a vertex number", place(row), value)
			case v < base || v-base >= len(b.Points):
				return fmt.Errorf("%s: %w", place(row), errCorner(v, base, len(b.Points)))
			default:
				corners = append(corners, int32(v-base))
			}
		}
		b.addFace(corners)
	}
	return nil
}

// checkSize is for the formats that announce no counts, to call as they go.
func (b *builder) checkSize() error {
	if err := checkLimit(len(b.Points), "vertices", maxVertices); err != nil {
		return err
	}
	return checkLimit(len(b.Triangles), "triangles", maxTriangles)
}

func (b *builder) finish() (*geom.Shape, error) {
	if len(b.Points) == 0 {
		return nil, errors.New("the file has no vertices")
	}
	if err := b.checkSize(); err != nil {
		return nil, err
	}
	if b.IsCloud() {
		b.Triangles = nil
	} else if b.notFinite != nil {
		return nil, b.notFinite
	}
	for _, run := range b.polygons {
		polygon.Resplit(b.Triangles[run.first:run.first+run.count], b.Points)
	}
	if len(b.colors) > 0 {
		b.setColor(nil)
		b.Colors = scaleColors(b.colors)
	}
	shape := b.Shape
	return &shape, nil
}

// noChannel stands for a colour or an alpha that the file does not give.
const noChannel = -1

// scaleColors takes channels as 0 to 1, 255 or 65535, whichever holds them all.
func scaleColors(raw [][4]float32) []color.NRGBA {
	var brightest, mostOpaque float32
	for _, c := range raw {
		brightest, mostOpaque = max(brightest, c[0], c[1], c[2]), max(mostOpaque, c[3])
	}
	scale := func(value, most float32, absent uint8) uint8 {
		switch {
		case value == noChannel:
			return absent
		case most <= 1.001:
			value *= 255
		case most > 256:
			value /= 257
		}
		return uint8(math.Round(float64(min(value, 255))))
	}
	const grey = 180
	colors := make([]color.NRGBA, len(raw))
	for i, c := range raw {
		colors[i] = color.NRGBA{scale(c[0], brightest, grey), scale(c[1], brightest, grey), scale(c[2], brightest, grey), 255}
		if mostOpaque > 0 { // writers that know no alpha leave it at 0
			colors[i].A = scale(c[3], mostOpaque, 255)
		}
	}
	return colors
}

// errCorner describes a face's vertex number that is out of range.
func errCorner(vertex, base, vertices int) error {
	if vertices == 0 {
		return fmt.Errorf("a face uses vertex %d, but the file has no vertices", vertex)
	}
	return fmt.Errorf("a face uses vertex %d, out of the range %d to %d", vertex, base, vertices-1+base)
}
