package meshio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf8"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// A binary STL file is 80 bytes of anything, a count, and facets: a normal, three
// corners and two bytes of attributes.
const (
	stlHeaderSize = 84
	stlFacetSize  = 50
)

// stlSurplus returns the bytes that a binary STL file would have beyond its facets.
// For text it is far below 0, as any four characters make a count in the millions.
func stlSurplus(data []byte) int64 {
	if len(data) < stlHeaderSize {
		return -1
	}
	return int64(len(data)) - stlHeaderSize - stlFacetSize*int64(binary.LittleEndian.Uint32(data[80:]))
}

// hasBinaryFacet reports whether what would be the count and the first facet is not text.
func hasBinaryFacet(data []byte) bool {
	head := data[:min(len(data), stlHeaderSize+stlFacetSize)]
	if len(head) < stlHeaderSize || bytes.Contains(bytes.ToLower(data[:min(len(data), 1024)]), []byte("outer loop")) {
		return false
	}
	return bytes.IndexByte(head[80:], 0) >= 0 || !utf8.Valid(head[80:])
}

func readBinarySTL(data []byte) (*model, error) {
	if len(data) < stlHeaderSize {
		return nil, errCutOff
	}
	count, body := int(binary.LittleEndian.Uint32(data[80:])), data[stlHeaderSize:]
	if count == 0 && len(body)%stlFacetSize == 0 { // writers to a stream cannot go back to fill it in
		count = len(body) / stlFacetSize
	}
	if err := checkClaim(count, "triangles", stlFacetSize, len(body), maxTriangles); err != nil {
		return nil, err
	}
	if surplus := body[count*stlFacetSize:]; len(surplus)%stlFacetSize == 0 && len(bytes.Trim(surplus, "\x00")) > 0 {
		return nil, fmt.Errorf("the file goes on after the %d triangles that its header claims", count)
	}
	w := newWelder(count)
	w.Triangles = w.Triangles[:count]
	for t := range count {
		for c := range 3 {
			var xyz [3]float64
			for axis := range xyz {
				xyz[axis] = scalar.Float32.Read(body[t*stlFacetSize+12*(c+1)+4*axis:], false)
			}
			w.Triangles[t][c] = w.corner(xyz)
		}
		if err := w.checkSize(); err != nil {
			return nil, err
		}
	}
	return w.finish()
}

func readTextSTL(data []byte) (*model, error) {
	const usualFacetSize = 200
	w := newWelder(len(data) / usualFacetSize)
	s := text.NewScanner(data, 0)
	var corners []int32
	inSolid, started := false, false
	for s.Next() {
		for field := s.Field(); field != nil; field = s.Field() {
			var buffer [len("endfacet")]byte
			switch string(lowerWord(buffer[:], field)) {
			case "solid":
				inSolid, started = true, true
				s.Skip(len(s.Rest())) // its name
			case "endsolid":
				inSolid = false
				s.Skip(len(s.Rest()))
			case "facet":
				inSolid, started = true, true
				if rest := s.Rest(); bytes.IndexByte(rest, 'x') < 0 && bytes.IndexByte(rest, 'X') < 0 { // no vertex, only the normal
					s.Skip(len(rest))
				}
			case "vertex":
				var xyz [3]float64
				if err := s.Floats(xyz[:]); err != nil {
					return nil, err
				}
				corners = append(corners, w.corner(xyz))
			case "endfacet":
				if len(corners) < 3 {
					return nil, s.Errorf("the facet has %d corners, not 3", len(corners))
				}
				w.addFace(corners)
				corners = corners[:0]
				if err := w.checkSize(); err != nil {
					return nil, err
				}
			case "outer":
				if len(corners) > 0 {
					return nil, s.Errorf("a facet starts before the one above has its endfacet")
				}
			case "end": // as in "end solid"
				inSolid = inSolid && !bytes.EqualFold(s.Field(), []byte("solid"))
			}
		}
	}
	if started && (inSolid || len(corners) > 0) {
		return nil, s.Errorf("the file is cut off: it does not end with endsolid")
	}
	return w.finish()
}

// lowerWord returns a word of letters in lower case, or nil if the buffer is too short for it.
func lowerWord(buffer, word []byte) []byte {
	if len(word) > len(buffer) || word[0] < 'A' {
		return nil
	}
	for i, c := range word {
		buffer[i] = c | 0x20
	}
	return buffer[:len(word)]
}
