package meshio

import (
	"bufio"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// offKeyword matches Geomview's [ST][C][N][4][n]OFF, in the orders that other
// writers use too, and with the counts glued to it as in ModelNet.
var offKeyword = regexp.MustCompile(`^((?:ST|C|N|4|n){0,5})(?i:OFF)\s*($|[\d#]|BINARY)`)

type offHeader struct {
	colors, normals, texture, homogeneous, hasDimension bool

	dimension, vertices, faces int
}

func offHeaderOf(prefix string) offHeader {
	has := func(letters string) bool { return strings.Contains(prefix, letters) }
	return offHeader{colors: has("C"), normals: has("N"), texture: has("ST"), homogeneous: has("4"), hasDimension: has("n"), dimension: 3}
}

// counts returns the numbers that follow the keyword.
func (h *offHeader) counts() []*int {
	if h.hasDimension {
		return []*int{&h.dimension, &h.vertices, &h.faces}
	}
	return []*int{&h.vertices, &h.faces}
}

// extras returns the number of values that the keyword announces after each vertex.
func (h offHeader) extras() (count int) {
	for i, has := range []bool{h.homogeneous, h.texture, h.normals, h.colors} {
		if has {
			count += i + 1 // a weight, u and v, a vector, RGBA
		}
	}
	return count
}

func (h offHeader) check(vertexSize, faceSize, size int) error {
	if h.dimension != 3 {
		return fmt.Errorf("the vertices have %d dimensions, not 3", h.dimension)
	}
	if err := checkClaim(h.vertices, "vertices", vertexSize, size, maxVertices); err != nil {
		return err
	}
	return checkClaim(h.faces, "faces", faceSize, size, maxTriangles)
}

// readOFF expects a line for each vertex and face. The specification does not
// demand that, so a file that is exactly right as a stream of numbers is read too.
func readOFF(data []byte) (*model, error) {
	shape, err := scanOFF(data, false)
	if err != nil {
		if shape, flowErr := scanOFF(data, true); flowErr == nil {
			return shape, nil
		}
	}
	return shape, err
}

func scanOFF(data []byte, flowing bool) (*model, error) {
	s := text.NewScanner(data, 0)
	header, err := readOFFHeader(s)
	if err != nil {
		return nil, err
	}
	s.Flowing = flowing
	if flowing {
		s.Field() // the number of edges
	}
	var b builder
	if err := header.readVertices(&b, s); err != nil {
		return nil, err
	}
	b.Triangles = make([][3]int32, 0, header.faces)
	var corners []int32
	for f := range header.faces {
		if !s.Next() {
			return nil, s.Errorf("the file is cut off after %d of its %d faces", f, header.faces)
		}
		if corners, err = appendOFFCorners(corners[:0], s, header.vertices); err != nil {
			return nil, err
		}
		if flowing && len(corners) < 3 { // more likely numbers out of step
			return nil, errCutOff
		}
		b.addFace(corners)
	}
	// A list of edges may follow, but a further vertex or face means wrong counts.
	if s.Next() {
		if more, _ := appendFloats(nil, s); flowing || len(more) > 3 || len(more) == 3 && header.faces == 0 {
			return nil, s.Errorf("the file goes on after the %d vertices and %d faces that its header claims", header.vertices, header.faces)
		}
	}
	return b.finish()
}

func readOFFHeader(s *text.Scanner) (offHeader, error) {
	h := offHeaderOf("")
	for { // past any title; the keyword is optional
		if !s.Next() {
			return h, errors.New("the file has no OFF header")
		}
		if match := offKeyword.FindSubmatch(s.Rest()); match != nil {
			h = offHeaderOf(string(match[1]))
			s.Skip(len(match[1]) + len("OFF"))
			break
		}
		if startsWithNumber(*s) {
			break
		}
	}
	for _, count := range h.counts() {
		if !s.More() && !s.Next() {
			return h, s.Errorf("the file is cut off before the counts of vertices and faces")
		}
		var err error
		if *count, err = s.Int(); err != nil {
			return h, err
		}
	}
	if err := h.check(len("0 0 0 "), len("0 "), len(s.Rest())+len(s.Unread())+1); err != nil {
		return h, s.Errorf("%w", err)
	}
	return h, nil
}

func (h offHeader) readVertices(b *builder, s *text.Scanner) (err error) {
	b.Points = make([]geom.Vec, 0, h.vertices)
	extra := make([]float64, h.extras())
	for v := range h.vertices {
		if !s.Next() {
			return s.Errorf("the file is cut off after %d of its %d vertices", v, h.vertices)
		}
		if err := b.scanPoint(s); err != nil {
			return err
		}
		if s.Flowing {
			err = s.Floats(extra)
		} else {
			extra, err = appendFloats(extra[:0], s)
		}
		if err != nil {
			return err
		}
		if len(extra) > 0 || h.homogeneous {
			if err := h.applyExtras(b, extra); err != nil {
				return s.Errorf("%w", err)
			}
		}
	}
	return nil
}

// applyExtras interprets what follows the latest vertex's coordinates: a
// homogeneous weight, a normal, a colour and texture coordinates, in that order.
func (h offHeader) applyExtras(b *builder, extra []float64) error {
	if h.homogeneous {
		if len(extra) == 0 || extra[0] == 0 {
			return errors.New("the vertex needs a fourth coordinate that is not 0")
		}
		last := len(b.Points) - 1
		p := b.Points[last].Scale(1 / extra[0])
		b.Points, extra = b.Points[:last], extra[1:]
		b.addPoint(p)
	}
	if h.normals {
		extra = extra[min(3, len(extra)):]
	}
	if h.texture {
		extra = extra[:max(0, len(extra)-2)]
	}
	if len(extra) == 3 || len(extra) == 4 {
		b.setColor(extra)
	}
	return nil
}

func appendFloats(values []float64, s *text.Scanner) ([]float64, error) {
	for s.More() {
		value, err := s.Float()
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// appendOFFCorners reads a face and leaves its colour on the line.
func appendOFFCorners(corners []int32, s *text.Scanner, vertices int) ([]int32, error) {
	count, err := s.Int()
	if err != nil {
		return nil, err
	}
	if count < 0 {
		return nil, s.Errorf("a face has %d corners", count)
	}
	for range count {
		v, err := s.Int()
		if err != nil {
			return nil, err
		}
		if v < 0 || v >= vertices {
			return nil, s.Errorf("%w", errCorner(v, 0, vertices))
		}
		corners = append(corners, int32(v))
	}
	return corners, nil
}

func writeOFF(w *bufio.Writer, shape *geom.Shape) {
	out := lineWriter{w: w}
	if len(shape.Colors) > 0 {
		out.word("COFF").end()
	} else {
		out.word("OFF").end()
	}
	out.ints(len(shape.Points), len(shape.Triangles), 0).end()
	for v, p := range shape.Points {
		out.floats(p.X, p.Y, p.Z)
		if len(shape.Colors) > 0 {
			c := shape.Colors[v]
			out.ints(int(c.R), int(c.G), int(c.B), int(c.A))
		}
		out.end()
	}
	for _, t := range shape.Triangles {
		out.ints(3, int(t[0]), int(t[1]), int(t[2])).end()
	}
}
