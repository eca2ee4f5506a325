package meshio

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/polygon"
	"kedge/meshio/internal/text"
)

// builder collects a shape and makes the checks that all formats share.
type builder struct {
	model
	// polygons are the runs of triangles that came from faces with more than three corners.
	polygons []triangleRun
	// colors are in the file's range, which shows only when all are read.
	colors [][4]float32
}

type triangleRun struct{ first, count int32 }

func (b *builder) addPoint(p geom.Vec) { b.Points = append(b.Points, p) }

// scanPoint adds the vertex whose coordinates are the line's next three fields.
func (b *builder) scanPoint(s *text.Scanner) error {
	var xyz [3]float64
	if err := s.Floats(xyz[:]); err != nil {
		return err
	}
	b.addPoint(geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]})
	return nil
}

// addPoints adds the vertices of a binary file that is known to hold them.
func (b *builder) addPoints(count int, at func(vertex, axis int) float64) error {
	if err := checkLimit(count, "vertices", maxVertices); err != nil {
		return err
	}
	b.Points = make([]geom.Vec, 0, count)
	for v := range count {
		b.addPoint(geom.Vec{X: at(v, 0), Y: at(v, 1), Z: at(v, 2)})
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

// addStrips adds triangle strips that are separated by -1.
func (b *builder) addStrips(corners []int32) {
	start := 0
	for i, c := range corners {
		if c < 0 {
			start = i + 1
		}
		if i-start < 2 {
			continue
		}
		p, q := corners[i-2], corners[i-1]
		if (i-start)%2 == 1 {
			p, q = q, p
		}
		if p != q && q != c && p != c { // repeated corners only join strips
			b.Triangles = append(b.Triangles, [3]int32{p, q, c})
		}
	}
}

// addFaceRows adds a face for each row of a MATLAB-style table, which pads short
// faces with NaN. It counts from the customary base unless its values show the other.
func (b *builder) addFaceRows(rows, columns int, custom Base, at func(row, column int) (float64, error), place func(row int) string) error {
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
	if hasZero && !hasLast || custom == BaseZero && (hasZero || !hasLast) {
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

func (b *builder) finish() (*model, error) {
	if len(b.Points) == 0 {
		return nil, errors.New("the file has no vertices")
	}
	if err := b.checkSize(); err != nil {
		return nil, err
	}
	if b.IsCloud() {
		b.Triangles = nil
	}
	if len(b.uvs) > 0 {
		b.padTexture(len(b.Triangles))
	}
	for _, run := range b.polygons {
		b.resplit(run)
	}
	if len(b.polygons) > 0 {
		b.extras |= extraPolygons
	}
	if len(b.colors) > 0 {
		b.setColor(nil)
		b.Colors = scaleColors(b.colors)
	}
	return &b.model, nil
}

// padTexture leaves the triangles bare that have no texture coordinates yet.
func (b *builder) padTexture(triangles int) {
	for len(b.uvs) < triangles {
		b.uvs, b.materialOf = append(b.uvs, [3]geom.UV{}), append(b.materialOf, geom.NoMaterial)
	}
}

// resplit splits a concave polygon along its outline. Texture coordinates stay with their corners.
func (b *builder) resplit(run triangleRun) {
	fan := b.Triangles[run.first:][:run.count]
	if len(b.uvs) == 0 {
		polygon.Resplit(fan, b.Points)
		return
	}
	before := slices.Clone(fan)
	polygon.Resplit(fan, b.Points)
	if slices.Equal(before, fan) {
		return
	}
	uvs, uvOf := b.uvs[run.first:], map[int32]geom.UV{}
	for i := range 3 * len(fan) {
		uvOf[before[i/3][i%3]] = uvs[i/3][i%3]
	}
	for i, t := range fan {
		uvs[i] = [3]geom.UV{uvOf[t[0]], uvOf[t[1]], uvOf[t[2]]}
	}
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
