package meshio

import (
	"bufio"
	"encoding/binary"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
)

// writePLY writes binary data, with coordinates as doubles only where floats would lose something: PCL
// before 1.15 reads doubles as zeros.
func writePLY(w *bufio.Writer, shape *geom.Shape, pictures []companion) {
	narrow := !slices.ContainsFunc(shape.Points, func(p geom.Vec) bool {
		return p.IsFinite() && (!fitsFloat(p.X) || !fitsFloat(p.Y) || !fitsFloat(p.Z))
	})
	coordinate := "double"
	if narrow {
		coordinate = "float"
	}
	out := lineWriter{w: w}
	out.word("ply\nformat binary_little_endian 1.0").end()
	if shape.Space != "" {
		out.word("comment " + spaceMark + string(shape.Space)).end()
	}
	for _, picture := range pictures {
		out.word("comment TextureFile").word(filepath.Base(picture.path)).end()
	}
	out.word("element vertex").ints(len(shape.Points)).end()
	for _, axis := range []string{"x", "y", "z"} {
		out.word("property").word(coordinate).word(axis).end()
	}
	if len(shape.Colors) > 0 {
		out.word("property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha").end()
	}
	if !shape.IsCloud() {
		out.word("element face").ints(len(shape.Triangles)).end()
		out.word("property list uchar int vertex_indices").end()
	}
	if len(pictures) > 0 {
		out.word("property list uchar float texcoord").end()
	}
	if len(pictures) > 1 {
		out.word("property int texnumber").end()
	}
	out.word("end_header").end()
	for v, p := range shape.Points {
		item := w.AvailableBuffer()
		for _, value := range [3]float64{p.X, p.Y, p.Z} {
			if narrow {
				item = binary.LittleEndian.AppendUint32(item, math.Float32bits(float32(value)))
			} else {
				item = binary.LittleEndian.AppendUint64(item, math.Float64bits(value))
			}
		}
		if len(shape.Colors) > 0 {
			c := shape.Colors[v]
			item = append(item, c.R, c.G, c.B, c.A)
		}
		_, _ = w.Write(item)
	}
	for i, t := range shape.Triangles {
		item := append(w.AvailableBuffer(), 3)
		for _, v := range t {
			item = binary.LittleEndian.AppendUint32(item, uint32(v))
		}
		if len(pictures) > 0 {
			item = append(item, 6)
			for _, uv := range shape.Texture.UVs[i] {
				item = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(item, math.Float32bits(uv[0])), math.Float32bits(uv[1]))
			}
		}
		if len(pictures) > 1 {
			item = binary.LittleEndian.AppendUint32(item, uint32(materialOf(shape.Texture, i)))
		}
		_, _ = w.Write(item)
	}
}

// fitsFloat reports whether a float holds a value, or all the digits that it was written with in a text file.
func fitsFloat(value float64) bool {
	narrowed := float64(float32(value))
	if narrowed == value {
		return true
	}
	written := strconv.FormatFloat(math.Abs(value), 'e', -1, 64)
	decimals := max(strings.IndexByte(written, 'e')-len("0."), 0)
	return strconv.FormatFloat(math.Abs(narrowed), 'e', decimals, 64) == written
}

// AsFloats returns computed positions rounded to 32 bits, so that a PLY file gets floats. If that would
// move them by more than a millionth of their extent, as it does far from the origin, it returns them as they are.
func AsFloats(points []geom.Vec) []geom.Vec {
	rounded, reach := make([]geom.Vec, len(points)), 1e-6*(&geom.Shape{Points: points}).Diagonal()
	for v, p := range points {
		rounded[v] = geom.Vec{X: float64(float32(p.X)), Y: float64(float32(p.Y)), Z: float64(float32(p.Z))}
		if p.IsFinite() && rounded[v].Dist(p) > reach {
			return points
		}
	}
	return rounded
}
