package meshio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
	"kedge/meshio/internal/unpack"
)

// readPCD reads the Point Cloud Library's format. NaN points keep their numbers.
func readPCD(data []byte) (*model, error) {
	lines := text.NewHeader(data)
	h, err := readPCDHeader(lines)
	if err != nil {
		return nil, err
	}
	var b builder
	switch h.encoding {
	case "ascii":
		err = h.readText(&b, lines)
	case "binary":
		err = h.readBinary(&b, lines.Binary(), false)
	case "binary_compressed":
		err = h.readCompressed(&b, lines.Binary())
	default:
		err = fmt.Errorf("line %d: %s is not a PCD encoding", lines.Line(), text.Quote([]byte(h.encoding)))
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}

func (h pcdHeader) checkClaim(pointSize, size int) error {
	if err := checkClaim(h.points, "points", pointSize, size, maxVertices); err != nil {
		return fmt.Errorf("line %d: %w", h.pointsLine, err)
	}
	return nil
}

func (h pcdHeader) readText(b *builder, lines *text.Header) error {
	s, err := lines.Text()
	if err != nil {
		return err
	}
	fields, columns, _ := h.layOut()
	if first := *s; first.Next() && len(bytes.Fields(first.Rest())) < columns { // some writers give padding no columns
		h.fields = slices.DeleteFunc(h.fields, pcdField.isPadding)
		fields, columns, _ = h.layOut()
	}
	if err := h.checkClaim(columns*len("0 "), len(s.Unread())+1); err != nil || h.points == 0 {
		return err
	}
	b.Points = make([]geom.Vec, 0, h.points)
	values := make([]float64, columns)
	for p := range h.points {
		if !s.Next() {
			return s.Errorf("the file is cut off after %d of its %d points", p, h.points)
		}
		if err := s.Floats(values); err != nil {
			return err
		}
		b.addPoint(geom.Vec{X: values[fields.axes[0].column], Y: values[fields.axes[1].column], Z: values[fields.axes[2].column]})
		if fields.color != nil {
			// The bytes of a colour are written as an integer, or as the float that they spell.
			value := values[fields.color.column]
			if value == math.Trunc(value) && value >= 0 && value <= math.MaxUint32 {
				b.setPackedColor(uint32(value))
			} else {
				b.setPackedColor(math.Float32bits(float32(value)))
			}
		}
	}
	return nil
}

func (h pcdHeader) readCompressed(b *builder, body []byte) error {
	if len(body) < 8 {
		return errCutOff
	}
	packedSize, size := int64(binary.LittleEndian.Uint32(body)), int64(binary.LittleEndian.Uint32(body[4:]))
	body = body[8:]
	if packedSize > int64(len(body)) {
		return fmt.Errorf("the header claims %d compressed bytes, but only %d follow: the file is cut off or the header is wrong", packedSize, len(body))
	}
	if size > unpack.MaxSize {
		return unpack.ErrTooLarge
	}
	if _, _, pointSize := h.layOut(); int64(pointSize)*int64(h.points) != size { // PCL packs no padding
		h.fields = slices.DeleteFunc(h.fields, pcdField.isPadding)
	}
	if _, _, pointSize := h.layOut(); int64(pointSize)*int64(h.points) != size {
		return fmt.Errorf("line %d: the header claims %d points of %d bytes, but the compressed data holds %d bytes", h.pointsLine, h.points, pointSize, size)
	}
	data, err := unpack.LZF(body[:packedSize], int(size))
	if err != nil {
		return err
	}
	return h.readBinary(b, data, true)
}

// readBinary reads points that lie one after another or, if byField, all values of one field after another.
func (h pcdHeader) readBinary(b *builder, data []byte, byField bool) error {
	fields, _, pointSize := h.layOut()
	if err := h.checkClaim(pointSize, len(data)); err != nil {
		return err
	}
	at := func(point int, f *pcdField) []byte {
		if byField {
			return data[f.offset*h.points+point*f.size*f.count:]
		}
		return data[point*pointSize+f.offset:]
	}
	b.Points = make([]geom.Vec, 0, h.points)
	for p := range h.points {
		var xyz [3]float64
		for i, f := range fields.axes {
			xyz[i] = f.valueType.Read(at(p, f), false)
		}
		b.addPoint(geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]})
		if fields.color != nil {
			b.setPackedColor(binary.LittleEndian.Uint32(at(p, fields.color)))
		}
	}
	return nil
}

// setPackedColor ignores the alpha byte, which PCL fills inconsistently.
func (b *builder) setPackedColor(rgb uint32) {
	b.setColor([]float64{float64(rgb >> 16 & 0xff), float64(rgb >> 8 & 0xff), float64(rgb & 0xff)})
}
