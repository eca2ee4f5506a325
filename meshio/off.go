package meshio

import (
	"bufio"
	"errors"
	"regexp"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// offKeyword matches Geomview's [ST][C][N][4][n]OFF, and the orders that other writers use.
var offKeyword = regexp.MustCompile(`^((?:ST|C|N|4|n)*)(?i:OFF)(?:$|[\s\d#])`)

type offHeader struct {
	normals, texture, homogeneous bool
	vertices, faces               int
}

func readOFF(data []byte) (*geom.Shape, error) {
	s := text.NewScanner(data, 0)
	header, err := readOFFHeader(s)
	if err != nil {
		return nil, err
	}
	var b builder
	b.Points = make([]geom.Vec, 0, header.vertices)
	b.Triangles = make([][3]int32, 0, header.faces)
	var extra []float64
	for v := range header.vertices {
		if !s.Next() {
			return nil, s.Errorf("the file is cut off after %d of its %d vertices", v, header.vertices)
		}
		if err := b.scanPoint(s); err != nil {
			return nil, err
		}
		if extra, err = appendFloats(extra[:0], s); err != nil {
			return nil, err
		}
		if err := header.applyExtras(&b, extra); err != nil {
			return nil, s.Errorf("%w", err)
		}
	}
	var corners []int32
	for f := range header.faces {
		if !s.Next() {
			return nil, s.Errorf("the file is cut off after %d of its %d faces", f, header.faces)
		}
		if corners, err = appendOFFCorners(corners[:0], s, header.vertices); err != nil {
			return nil, err
		}
		b.addFace(corners)
	}
	return b.finish()
}

func readOFFHeader(s *text.Scanner) (offHeader, error) {
	var h offHeader
	if !s.Next() {
		return h, errors.New("the file has no OFF header")
	}
	var prefix string
	if match := offKeyword.FindSubmatch(s.Rest()); match != nil { // the keyword is optional
		prefix = string(match[1])
		s.Skip(len(prefix) + len("OFF"))
	}
	h.normals, h.texture, h.homogeneous = strings.Contains(prefix, "N"), strings.Contains(prefix, "ST"), strings.Contains(prefix, "4")
	dimension := 3
	fields := []*int{&h.vertices, &h.faces}
	if strings.Contains(prefix, "n") {
		fields = []*int{&dimension, &h.vertices, &h.faces}
	}
	for _, field := range fields {
		if !s.More() && !s.Next() {
			return h, s.Errorf("the file is cut off before the counts of vertices and faces")
		}
		var err error
		if *field, err = s.Int(); err != nil {
			return h, err
		}
	}
	if dimension != 3 {
		return h, s.Errorf("the vertices have %d dimensions, not 3", dimension)
	}
	size := len(s.Unread()) + 1 // the last line needs no end
	if err := checkClaim(h.vertices, "vertices", len("0 0 0\n"), size, maxVertices); err != nil {
		return h, s.Errorf("%w", err)
	}
	if err := checkClaim(h.faces, "faces", len("0\n"), size, maxTriangles); err != nil {
		return h, s.Errorf("%w", err)
	}
	return h, nil
}

// applyExtras interprets what follows the latest vertex's coordinates: a
// homogeneous weight, a normal, a colour and texture coordinates, in that order.
func (h offHeader) applyExtras(b *builder, extra []float64) error {
	if h.homogeneous {
		if len(extra) == 0 || extra[0] == 0 {
			return errors.New("the vertex needs a fourth coordinate that is not 0")
		}
		last := &b.Points[len(b.Points)-1]
		*last, extra = last.Scale(1/extra[0]), extra[1:]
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
