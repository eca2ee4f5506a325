package unpack

import "errors"

var errLZF = errors.New("the compressed data is damaged, or does not hold what the header claims")

// LZF unpacks data that must come to exactly size bytes.
func LZF(packed []byte, size int) ([]byte, error) {
	// A dry run proves the size before it is allocated.
	total := 0
	complete := walkLZF(packed, func(literal []byte, distance, length int) bool {
		valid := distance <= total
		total += len(literal) + length
		return valid && total <= size
	})
	if !complete || total != size {
		return nil, errLZF
	}
	out := make([]byte, 0, size)
	walkLZF(packed, func(literal []byte, distance, length int) bool {
		out = append(out, literal...)
		for range length { // byte by byte, as a copy may overlap what it writes
			out = append(out, out[len(out)-distance])
		}
		return true
	})
	return out, nil
}

// walkLZF visits each run of literal bytes and each reference to earlier output.
// A control byte below 32 announces a run; any other holds three bits of a
// reference's length, where 7 means that a byte of length follows, and the five
// high bits of its distance.
func walkLZF(packed []byte, visit func(literal []byte, distance, length int) bool) bool {
	for len(packed) > 0 {
		control := int(packed[0])
		length, operands := control>>5, 1
		switch length {
		case 0:
			operands = control + 1
		case 7:
			operands = 2
		}
		if len(packed) <= operands {
			return false
		}
		operand := packed[1 : 1+operands]
		packed = packed[1+operands:]
		if length == 0 {
			if !visit(operand, 0, 0) {
				return false
			}
			continue
		}
		if length == 7 {
			length += int(operand[0])
		}
		if !visit(nil, control&31<<8+int(operand[operands-1])+1, length+2) {
			return false
		}
	}
	return true
}
