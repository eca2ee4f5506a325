package unpack

import "errors"

// LZ4 unpacks one block of the LZ4 block format to at most limit bytes.
func LZ4(packed []byte, limit int) ([]byte, error) {
	const leastMatch = 4
	errDamaged := errors.New("the LZ4 data is cut off or damaged")
	// A length of 15 goes on in the bytes that follow, for as long as they are 255.
	length := func(nibble byte) int {
		total := int(nibble)
		for more := nibble == 15; more && len(packed) > 0; packed = packed[1:] {
			total, more = total+int(packed[0]), packed[0] == 255
		}
		return total
	}
	var out []byte
	for len(packed) > 0 {
		token := packed[0]
		packed = packed[1:]
		literals := length(token >> 4)
		if literals > len(packed) || literals > limit-len(out) {
			return nil, errDamaged
		}
		out, packed = append(out, packed[:literals]...), packed[literals:]
		if len(packed) == 0 {
			break
		}
		if len(packed) < 2 {
			return nil, errDamaged
		}
		back := int(packed[0]) | int(packed[1])<<8
		packed = packed[2:]
		match := length(token&15) + leastMatch
		if back == 0 || back > len(out) || match > limit-len(out) {
			return nil, errDamaged
		}
		for range match { // it may overlap what it writes
			out = append(out, out[len(out)-back])
		}
	}
	return out, nil
}
