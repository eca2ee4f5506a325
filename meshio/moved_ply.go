package meshio

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

func (m mover) movePLY(data []byte) ([]byte, error) {
	lines := text.NewHeader(data)
	header, err := readPLYHeader(lines)
	if err != nil {
		return nil, err
	}
	body := lines.Binary()
	var out []byte
	for line := range bytes.Lines(data[:len(data)-len(body)]) {
		if name, found := textureFile(string(line)); found {
			at := bytes.LastIndex(line, []byte(name))
			line = slices.Concat(line[:at], []byte(m.relocated(name)), line[at+len(name):])
		}
		out = append(out, line...)
	}
	rowsBefore, bytesBefore := 0, 0
	for _, e := range header.elements {
		if e.name != "vertex" {
			rowsBefore, bytesBefore = rowsBefore+e.count, bytesBefore+e.count*e.offsetOf(len(e.properties))
			continue
		}
		columns := [3]int{e.find(false, "x"), e.find(false, "y"), e.find(false, "z")}
		if slices.ContainsFunc(columns[:], func(i int) bool { return i < 0 || !e.properties[i].valueType.IsFloat() }) {
			return nil, errNotInPlace
		}
		if header.ascii {
			return m.appendRows(out, body, rowsBefore, columns), nil
		}
		if bytesBefore+len(m.points)*e.offsetOf(len(e.properties)) > len(body) {
			return nil, errNotInPlace
		}
		out = append(out, body...)
		m.overwrite(out[len(out)-len(body)+bytesBefore:], e, columns, header.bigEndian)
		return out, nil
	}
	return nil, errNotInPlace
}

// offsetOf returns the bytes of an item that come before a property, if none of them is a list.
func (e plyElement) offsetOf(property int) (offset int) {
	for _, p := range e.properties[:property] {
		offset += p.valueType.Size()
	}
	return offset
}

func (m mover) overwrite(items []byte, e plyElement, columns [3]int, bigEndian bool) {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	itemSize := e.offsetOf(len(e.properties))
	for axis, column := range columns {
		offset := e.offsetOf(column)
		for v, p := range m.points {
			value, at := [3]float64{p.X, p.Y, p.Z}[axis], items[v*itemSize+offset:]
			if e.properties[column].valueType == scalar.Float32 {
				order.PutUint32(at, math.Float32bits(float32(value)))
			} else {
				order.PutUint64(at, math.Float64bits(value))
			}
		}
	}
}
