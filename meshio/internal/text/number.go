package text

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
)

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// scanDecimal reads the decimal number that b starts with, and returns its length,
// or 0 if there is none, and its decimal mark, if it has one. That may be a comma
// between digits, if comma is set. This is the readers' inner loop: it finds the
// number's end and its correctly rounded value in one pass.
func scanDecimal(b []byte, comma bool) (value float64, length int, mark byte) {
	i, negative := 0, false
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		i, negative = 1, b[0] == '-'
	}
	var mantissa uint64
	start := i
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		mantissa = mantissa*10 + uint64(b[i]-'0')
	}
	digits, exponent := i-start, 0
	if i < len(b) && (b[i] == '.' || b[i] == ',' && comma && digits > 0 && i+1 < len(b) && b[i+1]-'0' <= 9) {
		mark = b[i]
		i++
		start = i
		for ; i < len(b) && b[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(b[i]-'0')
		}
		digits, exponent = digits+i-start, start-i
	}
	if digits == 0 {
		return 0, 0, 0
	}
	if i < len(b) && b[i]|0x20 == 'e' {
		if power, n := scanInt(b[i+1:]); n > 0 {
			i, exponent = i+1+n, exponent+power
		}
	}
	switch {
	case digits > 19 || exponent < -22 || exponent > 22 || mantissa > 1<<53 && exponent >= 0:
		return roundSlowly(b[:i], mark), i, mark
	case mantissa > 1<<53:
		value = divideExactly(mantissa, -exponent)
	case exponent < 0: // one operation on two exact operands rounds correctly
		value = float64(int64(mantissa)) / powersOfTen[-exponent]
	default:
		value = float64(int64(mantissa)) * powersOfTen[exponent]
	}
	if negative {
		value = -value
	}
	return value, i, mark
}

// divideExactly returns mantissa / 10^places, correctly rounded, for the 17 digits
// that doubles are saved with. It divides by 5^places in integers, to 62 bits or
// more, and keeps a trace of the remainder in the last bit.
func divideExactly(mantissa uint64, places int) float64 {
	divisor := uint64(powersOfTen[places] / float64(int64(1)<<places))
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(divisor)
	mantissa, divisor = mantissa<<up, divisor<<down
	quotient, remainder := bits.Div64(mantissa>>2, mantissa<<62, divisor)
	scale := math.Float64frombits(uint64(1023+down-up-62-places) << 52)
	return float64(int64(quotient|min(remainder, 1))) * scale
}

func roundSlowly(number []byte, mark byte) float64 {
	if mark == ',' {
		var buffer [32]byte
		number = append(buffer[:0], number...)
		number[bytes.IndexByte(number, ',')] = '.'
	}
	value, _ := strconv.ParseFloat(string(number), 64) // the syntax is checked; overflow gives ±Inf
	return value
}

// scanInt reads the whole number that b starts with, and returns its length, or
// 0 if there is none or it has more than nine digits.
func scanInt(b []byte) (value, length int) {
	i, negative := 0, false
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		i, negative = 1, b[0] == '-'
	}
	start := i
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		value = value*10 + int(b[i]-'0')
	}
	if i == start || i-start > 9 {
		return 0, 0
	}
	if negative {
		return -value, i
	}
	return value, i
}

// ParseFloat reads a whole field as a number. Besides C's forms it takes a
// decimal comma, Fortran's D exponent, and NaN and infinity as Windows and R spell them.
func ParseFloat(field []byte) (float64, bool) {
	if value, n, _ := scanDecimal(field, true); n == len(field) {
		return value, n > 0
	}
	var buffer [64]byte
	if len(field) > len(buffer) {
		return 0, false
	}
	lower := buffer[:len(field)]
	for i, c := range field {
		lower[i] = c
		if c >= 'A' && c <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	switch string(bytes.TrimRight(bytes.TrimLeft(lower, "+-"), "0")) {
	case "nan", "nan(ind)", "nan(snan)", "1.#qnan", "1.#snan", "1.#ind", "na", "n/a", "#n/a":
		return math.NaN(), true
	case "inf", "infinity", "1.#inf":
		if lower[0] == '-' {
			return math.Inf(-1), true
		}
		return math.Inf(1), true
	}
	if i := bytes.IndexByte(lower, 'd'); i > 0 {
		lower[i] = 'e'
	}
	value, n, _ := scanDecimal(lower, true)
	return value, n == len(lower)
}

// Whole converts a value to an int if it is a whole number. Values beyond the
// range of an int32 become its ends, which are beyond every limit of the readers.
func Whole(value float64) (int, bool) {
	if value != math.Trunc(value) || math.IsInf(value, 0) {
		return 0, false
	}
	return int(max(min(value, math.MaxInt32), -math.MaxInt32)), true
}

// Quote returns a field as a message shows it: quoted, printable and short.
func Quote(field []byte) string {
	const longest = 40
	if len(field) > longest {
		return strconv.Quote(string(field[:longest])) + "..."
	}
	return strconv.Quote(string(field))
}
