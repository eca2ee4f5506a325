package meshio

import (
	"errors"
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// plyReader reads the elements that follow a header, in either encoding.
type plyReader struct {
	builder
	header   plyHeader
	vertices int
	s        *text.Scanner // nil in a binary file
	unread   []byte        // of a binary file
	// values and list hold the latest item: its scalars by property, and the list that was asked for.
	values, list []float64
	item         int
	corners      []int32
	// coordinates is the latest face's texcoord list, and vertexUVs those that the vertices have.
	coordinates []float64
	vertexUVs   []geom.UV
}

func readPLY(data []byte) (*model, error) {
	lines := text.NewHeader(data)
	header, err := readPLYHeader(lines)
	if err != nil {
		return nil, err
	}
	r := plyReader{header: header}
	if !header.ascii {
		r.unread = lines.Binary()
		return r.read(len(r.unread))
	}
	if r.s, err = lines.Text(); err != nil {
		return nil, err
	}
	return r.read(len(r.s.Unread()))
}

func (r *plyReader) read(size int) (*model, error) {
	first := slices.IndexFunc(r.header.elements, func(e plyElement) bool { return e.name == "vertex" })
	if first < 0 {
		return nil, errors.New("the file has no vertices: its PLY header has no vertex element")
	}
	r.vertices = r.header.elements[first].count
	for _, e := range r.header.elements {
		if err := e.checkClaim(r.header.ascii, size); err != nil {
			return nil, err
		}
	}
	for i, e := range r.header.elements {
		var err error
		switch {
		case e.count == 0:
		case i == first:
			err = r.readVertices(e)
		case e.name == "face" || e.name == "tristrips":
			err = r.readFaces(e)
		case len(e.properties) > 0:
			err = r.eachItem(e, -1, func() error { return nil })
		}
		if err != nil {
			return nil, err
		}
	}
	if r.s != nil && r.s.Next() && startsWithNumber(*r.s) {
		return nil, r.s.Errorf("the file goes on after the elements that its header claims")
	}
	r.finishTexture()
	return r.finish()
}

func (r *plyReader) readVertices(e plyElement) error {
	x, y, z := e.find(false, "x"), e.find(false, "y"), e.find(false, "z")
	if min(x, y, z) < 0 {
		return fmt.Errorf("line %d: the vertex element needs the properties x, y and z", e.line)
	}
	var channels []int
	for _, name := range []string{"red", "green", "blue", "alpha"} {
		i := e.find(false, name, "diffuse_"+name, name[:1])
		if i < 0 {
			break
		}
		channels = append(channels, i)
	}
	u, v := e.find(false, "s", "u", "texture_u", "texture_s"), e.find(false, "t", "v", "texture_v", "texture_t")
	unread := len(e.properties) - 3 - len(channels)
	if u >= 0 && v >= 0 {
		unread -= 2
	}
	if e.find(false, "nx") >= 0 {
		r.extras, unread = r.extras|extraNormals, unread-3
	}
	if unread > 0 {
		r.extras |= extraProperties
	}
	r.Points = make([]geom.Vec, 0, e.count)
	return r.eachItem(e, -1, func() error {
		if u >= 0 && v >= 0 {
			r.vertexUVs = append(r.vertexUVs, geom.UV{float32(r.values[u]), float32(r.values[v])})
		}
		r.addPoint(geom.Vec{X: r.values[x], Y: r.values[y], Z: r.values[z]})
		if len(channels) >= 3 {
			var c [4]float64
			for i, property := range channels {
				c[i] = r.values[property]
			}
			r.setColor(c[:len(channels)])
		}
		return nil
	})
}

func (r *plyReader) readFaces(e plyElement) error {
	list := e.find(true, "vertex_indices", "vertex_index")
	if list < 0 {
		list = slices.IndexFunc(e.properties, func(p plyProperty) bool { return p.countType != 0 && !p.valueType.IsFloat() })
	}
	if list < 0 {
		return fmt.Errorf("line %d: the %s element has no list of vertex numbers", e.line, e.name)
	}
	strips, number := e.name == "tristrips", e.find(false, "texnumber")
	r.Triangles = slices.Grow(r.Triangles, min(e.count, maxTriangles))
	return r.eachItem(e, list, func() error {
		r.corners = r.corners[:0]
		for _, value := range r.list {
			v, ok := text.Whole(value)
			if !ok {
				return fmt.Errorf("%g is not a vertex number", value)
			}
			if v >= r.vertices || v < 0 && (!strips || v != -1) {
				return errCorner(v, 0, r.vertices)
			}
			r.corners = append(r.corners, int32(v))
		}
		if strips {
			r.addStrips(r.corners)
		} else {
			r.addFaceTexture(len(r.Triangles), number)
			r.addFace(r.corners)
		}
		return r.checkSize()
	})
}

// eachItem reads an element's items into r.values and, for the property numbered list, r.list.
func (r *plyReader) eachItem(e plyElement, list int, use func() error) error {
	r.values = make([]float64, len(e.properties))
	for item := range e.count {
		if r.s != nil && !r.s.Next() {
			return r.s.Errorf("the file is cut off after %d of its %d %s", item, e.count, e.items())
		}
		r.item = item
		if err := r.readItem(e, list); errors.Is(err, errCutOff) {
			return fmt.Errorf("the file is cut off after %d of its %d %s", item, e.count, e.items())
		} else if err != nil {
			return err
		}
		if err := use(); err != nil {
			return r.locate(e, err)
		}
	}
	return nil
}

// locate puts the line or the number of the latest item before an error.
func (r *plyReader) locate(e plyElement, err error) error {
	if r.s != nil {
		return r.s.Errorf("%w", err)
	}
	return fmt.Errorf("entry %d of the %s: %w", r.item+1, e.items(), err)
}

func (r *plyReader) readItem(e plyElement, list int) (err error) {
	const mostOmitted = 8
	r.list, r.coordinates = r.list[:0], r.coordinates[:0]
	for i, p := range e.properties {
		switch {
		case p.countType == 0:
			r.values[i], err = r.readValue(p.valueType)
		case i != list && r.s != nil && !r.s.More():
			// Some writers declare a list and never write it.
			if len(e.properties)-i > mostOmitted {
				return r.s.Errorf("the line has too few numbers")
			}
		default:
			err = r.readList(e, p, i == list)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *plyReader) readList(e plyElement, p plyProperty, keep bool) error {
	value, err := r.readValue(p.countType)
	if err != nil {
		return err
	}
	count, ok := text.Whole(value)
	if !ok || count < 0 {
		return r.locate(e, fmt.Errorf("a list has the length %g", value))
	}
	for range count {
		if value, err = r.readValue(p.valueType); err != nil {
			return err
		}
		if keep {
			r.list = append(r.list, value)
		} else if p.name == "texcoord" {
			r.coordinates = append(r.coordinates, value)
		}
	}
	return nil
}

func (r *plyReader) readValue(t scalar.Type) (float64, error) {
	if r.s != nil {
		return r.s.Float()
	}
	if len(r.unread) < t.Size() {
		return 0, errCutOff
	}
	value := t.Read(r.unread, r.header.bigEndian)
	r.unread = r.unread[t.Size():]
	return value, nil
}
