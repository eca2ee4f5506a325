package meshio

import (
	"fmt"

	"kedge/algo/geom"
	"kedge/meshio/internal/scalar"
)

// offWords is the body of a binary OFF file: big-endian 32-bit integers and floats.
type offWords struct {
	unread []byte
	cutOff bool
}

const offWordSize = 4

func (w *offWords) next(t scalar.Type) float64 {
	if len(w.unread) < offWordSize {
		w.cutOff = true
		return 0
	}
	value := t.Read(w.unread, true)
	w.unread = w.unread[offWordSize:]
	return value
}

// count reads the length of a list that must fit into the file.
func (w *offWords) count() int {
	n := int(w.next(scalar.Int32))
	if n < 0 || n > len(w.unread)/offWordSize {
		w.cutOff = true
		return 0
	}
	return n
}

func readBinaryOFF(header offHeader, body []byte) (*model, error) {
	w := offWords{unread: body}
	for _, count := range append(header.counts(), new(int)) { // the last is the number of edges
		*count = int(w.next(scalar.Int32))
	}
	values := make([]float64, 3+header.extras())
	if err := header.check(len(values)*offWordSize, 2*offWordSize, len(w.unread)); err != nil {
		return nil, err
	}
	var b builder
	for v := range header.vertices {
		for i := range values {
			values[i] = w.next(scalar.Float32)
		}
		b.addPoint(geom.Vec{X: values[0], Y: values[1], Z: values[2]})
		if err := header.applyExtras(&b, values[3:]); err != nil {
			return nil, fmt.Errorf("entry %d of the vertices: %w", v+1, err)
		}
	}
	var corners []int32
	for f := range header.faces {
		corners = corners[:0]
		for range w.count() {
			v := int(w.next(scalar.Int32))
			if v < 0 || v >= header.vertices {
				return nil, fmt.Errorf("entry %d of the faces: %w", f+1, errCorner(v, 0, header.vertices))
			}
			corners = append(corners, int32(v))
		}
		for range w.count() { // the face's colour
			w.next(scalar.Float32)
		}
		if w.cutOff {
			return nil, fmt.Errorf("the file is cut off after %d of its %d faces", f, header.faces)
		}
		b.addFace(corners)
	}
	return b.finish()
}
