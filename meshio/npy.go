package meshio

import (
	"fmt"

	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/scalar"
)

// readNPY reads a cloud from a NumPy array.
func readNPY(data []byte) (*model, error) {
	m, err := npy.Read(data)
	if err != nil {
		return nil, err
	}
	var b builder
	if err := b.addMatrix(m); err != nil {
		return nil, err
	}
	return b.finish()
}

// addMatrix adds the vertices of an n by 3 or 3 by n matrix. Normals, colours or an intensity may follow each.
func (b *builder) addMatrix(m scalar.Matrix) error {
	const mostColumns = 10
	m = m.WithColumns(3)
	if m.Columns > mostColumns {
		m = m.WithColumns(6)
	}
	if m.Columns != 3 && (m.Columns < 3 || m.Columns > mostColumns || m.Rows == m.Columns) {
		return fmt.Errorf("the array is %d by %d, but points need n by 3", m.Rows, m.Columns)
	}
	return b.addPoints(m.Rows, m.At)
}
