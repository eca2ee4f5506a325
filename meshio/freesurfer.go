package meshio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"kedge/meshio/internal/scalar"
)

// freeSurferMagic starts FreeSurfer's triangle surfaces, such as lh.pial and rh.white.
const freeSurferMagic = "\xff\xff\xfecreated by"

// readFreeSurfer reads the comment, two counts, and big-endian vertices and triangles. Tags may follow.
func readFreeSurfer(data []byte) (*model, error) {
	const countsSize, rowSize = 8, 12
	_, body, found := bytes.Cut(data, []byte("\n\n"))
	if !found || len(body) < countsSize {
		return nil, errors.New("the FreeSurfer surface is cut off")
	}
	vertices, faces := int(int32(binary.BigEndian.Uint32(body))), int(int32(binary.BigEndian.Uint32(body[4:])))
	body = body[countsSize:]
	if err := checkClaim(vertices, "vertices", rowSize, len(body), maxVertices); err != nil {
		return nil, err
	}
	var b builder
	if err := b.addPoints(vertices, scalar.Matrix{Columns: 3, Type: scalar.Float32, BigEndian: true, Data: body}.At); err != nil {
		return nil, err
	}
	body = body[rowSize*vertices:]
	if err := checkClaim(faces, "faces", rowSize, len(body), maxTriangles); err != nil {
		return nil, err
	}
	b.Triangles = make([][3]int32, faces)
	for i := range 3 * faces {
		v := int32(binary.BigEndian.Uint32(body[4*i:]))
		if v < 0 || int(v) >= vertices {
			return nil, fmt.Errorf("face %d: %w", i/3+1, errCorner(int(v), 0, vertices))
		}
		b.Triangles[i/3][i%3] = v
	}
	return b.finish()
}
