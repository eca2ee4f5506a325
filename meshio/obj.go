package meshio

import (
	"bufio"
	"bytes"
	"fmt"
	"path/filepath"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// objReader numbers vertices by their v statements alone, so that texture
// coordinates and normals never split one.
type objReader struct {
	builder
	s       *text.Scanner
	extra   []float64
	corners []int32
	texture objTexture
	// coordinates are those of the latest face's corners.
	coordinates []int32
	// A face may come before its vertices, so the highest number is checked last.
	highest, highestLine int
}

func readOBJ(data []byte) (*model, error) {
	r := objReader{s: text.NewScanner(data, 0)}
	r.s.Continued = true
	r.Points = make([]geom.Vec, 0, min(1+bytes.Count(data, []byte("v ")), len(data)/len("v 0 0 0"), maxVertices))
	r.Triangles = make([][3]int32, 0, min(bytes.Count(data, []byte("f ")), len(data)/len("f 1 2 3"), maxTriangles))
	for r.s.Next() {
		var err error
		switch statement := r.s.Field(); string(statement) {
		case "v", "V":
			err = r.readVertex()
		case "f", "F", "fo":
			err = r.readFace()
		case "vt":
			r.texture.readCoordinate(r.s)
		case "mtllib":
			r.texture.addLibrary(restOfLine(r.s))
		case "usemtl":
			r.texture.use(withoutComment(restOfLine(r.s)))
		default:
			r.noteExtra(statement)
			err = r.skip(statement)
		}
		if err == nil {
			err = r.checkSize()
		}
		if err != nil {
			return nil, err
		}
	}
	if r.highest > len(r.Points) {
		return nil, fmt.Errorf("line %d: %w", r.highestLine, errCorner(r.highest, 1, len(r.Points)))
	}
	r.texture.handTo(&r.builder)
	return r.finish()
}

func (r *objReader) noteExtra(statement []byte) {
	switch string(statement) {
	case "vn":
		r.extras |= extraNormals
	case "g", "o":
		if len(r.Triangles) > 0 { // a name above all faces divides nothing
			r.extras |= extraGroups
		}
	}
}

// skip passes over a statement that holds no geometry. One that is a number, or
// has a number glued to v or f, is damage that would renumber what follows.
func (r *objReader) skip(statement []byte) error {
	if rest := bytes.TrimLeft(statement, "vf"); len(r.Points) > 0 && len(rest) > 0 && rest[0] <= '9' {
		if _, isNumber := text.ParseFloat(rest); isNumber {
			return r.s.Errorf("%s is not an OBJ statement", text.Quote(statement))
		}
	}
	if bytes.IndexByte(r.s.Rest(), '\\') >= 0 {
		for r.s.More() { // to follow a continued line
			r.s.Field()
		}
	}
	return nil
}

func (r *objReader) readVertex() error {
	err := r.scanPoint(r.s)
	if err != nil {
		return err
	}
	if r.extra, err = appendFloats(r.extra[:0], r.s); err != nil {
		return err
	}
	// A single extra value is the weight of a rational curve, which leaves the position alone.
	if len(r.extra) == 3 || len(r.extra) == 4 {
		r.setColor(r.extra)
	}
	return nil
}

func (r *objReader) readFace() error {
	r.corners, r.coordinates = r.corners[:0], r.coordinates[:0]
	for r.s.More() {
		v, coordinate, ok := r.s.Corner()
		switch {
		case !ok:
			return r.s.Errorf("%s is not a vertex number", text.Quote(r.s.Field()))
		case v == 0:
			return r.s.Errorf("a face uses vertex 0, out of range: OBJ counts from 1")
		case v < -len(r.Points):
			return r.s.Errorf("a face uses vertex %d, out of range: only %d vertices come before it", v, len(r.Points))
		case v < 0:
			v += len(r.Points) + 1
		case v > r.highest:
			r.highest, r.highestLine = v, r.s.Line()
		}
		if coordinate < 0 {
			coordinate += len(r.texture.coordinates) + 1
		}
		r.corners, r.coordinates = append(r.corners, int32(v-1)), append(r.coordinates, int32(coordinate))
	}
	if len(r.corners) < 3 && len(r.s.Unread()) == 0 {
		return r.s.Errorf("the last face has %d corners: the file is cut off", len(r.corners))
	}
	r.texture.addFace(len(r.Triangles), r.coordinates)
	r.addFace(r.corners)
	return nil
}

func writeOBJ(w *bufio.Writer, shape *geom.Shape, companions []companion) {
	out := lineWriter{w: w}
	if shape.Space != "" {
		out.word("# " + spaceMark + string(shape.Space)).end()
	}
	if shape.Texture != nil {
		out.word("mtllib").word(filepath.Base(companions[len(companions)-1].path)).end()
	}
	for v, p := range shape.Points {
		out.word("v").floats(p.X, p.Y, p.Z)
		if len(shape.Colors) > 0 {
			c := shape.Colors[v]
			out.floats(unitChannel(c.R), unitChannel(c.G), unitChannel(c.B))
		}
		out.end()
	}
	if shape.Texture != nil {
		writeTexturedFaces(w, shape)
		return
	}
	for _, t := range shape.Triangles {
		out.word("f").ints(int(t[0])+1, int(t[1])+1, int(t[2])+1).end()
	}
}

// unitChannel scales a channel to 0 to 1, with the four decimals that identify it.
func unitChannel(c uint8) float64 { return float64((int(c)*10000+127)/255) / 10000 }
