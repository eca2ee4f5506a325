package matfile

import (
	"encoding/binary"
	"fmt"
	"math"
)

// Header returns the start of a little-endian file.
func Header() []byte {
	return fmt.Appendf(nil, "%-116s\x00\x00\x00\x00\x00\x00\x00\x00\x00\x01IM", "MATLAB 5.0 MAT-file, written by Kedge")
}

// AppendColumn appends a variable that holds a column of doubles, MATLAB's everyday type.
func AppendColumn(file []byte, name string, values []int32) []byte {
	little := binary.LittleEndian
	numbers := make([]byte, 0, 8*len(values))
	for _, v := range values {
		numbers = little.AppendUint64(numbers, math.Float64bits(float64(v)))
	}
	array := appendElement(nil, typeUint32, little.AppendUint64(nil, classDouble))
	array = appendElement(array, typeInt32, little.AppendUint32(little.AppendUint32(nil, uint32(len(values))), 1))
	array = appendElement(array, typeInt8, []byte(name))
	return appendElement(file, typeMatrix, appendElement(array, typeDouble, numbers))
}

func appendElement(b []byte, kind uint32, data []byte) []byte {
	b = binary.LittleEndian.AppendUint32(b, kind)
	b = binary.LittleEndian.AppendUint32(b, uint32(len(data)))
	return append(append(b, data...), make([]byte, -len(data)&7)...)
}
