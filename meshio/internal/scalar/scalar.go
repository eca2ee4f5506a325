// Package scalar reads the binary numbers that PLY, PCD, NumPy and MATLAB files share.
package scalar

import (
	"encoding/binary"
	"math"
)

// Type is a kind of binary number. The zero value is no type.
type Type uint8

// The types.
const (
	Int8 Type = iota + 1
	Int16
	Int32
	Int64
	Uint8
	Uint16
	Uint32
	Uint64
	Bool
	Float16
	Float32
	Float64
)

// Of returns the type of a kind ('i', 'u', 'b' or 'f') and a size in bytes, or 0.
func Of(kind byte, size int) Type {
	for t := Int8; t <= Float64; t++ {
		if " iiiiuuuubfff"[t] == kind && t.Size() == size {
			return t
		}
	}
	return 0
}

// Size returns the width in bytes.
func (t Type) Size() int { return [...]int{0, 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8}[t] }

// IsFloat reports whether the type holds fractions.
func (t Type) IsFloat() bool { return t >= Float16 }

// Read returns the number that b starts with; b must be long enough.
func (t Type) Read(b []byte, bigEndian bool) float64 {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	switch t {
	case Int8:
		return float64(int8(b[0]))
	case Uint8, Bool:
		return float64(b[0])
	case Int16:
		return float64(int16(order.Uint16(b)))
	case Uint16:
		return float64(order.Uint16(b))
	case Int32:
		return float64(int32(order.Uint32(b)))
	case Uint32:
		return float64(order.Uint32(b))
	case Int64:
		return float64(int64(order.Uint64(b)))
	case Uint64:
		return float64(order.Uint64(b))
	case Float16:
		return half(order.Uint16(b))
	case Float32:
		return float64(math.Float32frombits(order.Uint32(b)))
	default:
		return math.Float64frombits(order.Uint64(b))
	}
}

// half decodes IEEE 754's 16-bit float: a sign, five bits of exponent and ten of fraction.
func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	value := math.Ldexp(1<<10+fraction, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent == 0x1f && fraction == 0:
		value = math.Inf(1)
	case exponent == 0x1f:
		value = math.NaN()
	}
	if bits>>15 == 1 {
		return -value
	}
	return value
}

// Matrix is a two-dimensional array that stays in its file's encoding.
type Matrix struct {
	Rows, Columns int
	Type          Type
	BigEndian     bool
	ColumnMajor   bool
	// Data holds at least Rows × Columns numbers.
	Data []byte
}

// At returns an element.
func (m Matrix) At(row, column int) float64 {
	i := row*m.Columns + column
	if m.ColumnMajor {
		i = column*m.Rows + row
	}
	return m.Type.Read(m.Data[i*m.Type.Size():], m.BigEndian)
}

// WithColumns returns the transpose if only that has the number of columns, and else the matrix.
func (m Matrix) WithColumns(columns int) Matrix {
	if m.Columns != columns && m.Rows == columns {
		m.Rows, m.Columns, m.ColumnMajor = m.Columns, m.Rows, !m.ColumnMajor
	}
	return m
}
