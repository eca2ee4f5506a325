package text

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
)

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// scanDecimal reads the plain decimal number that b starts with, and returns
// its length, or 0 if there is none. It is the readers' inner loop: it finds the
// number's end and its correctly rounded value in one pass.
func scanDecimal(b []byte) (value float64, length int) {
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
	if i < len(b) && b[i] == '.' {
		i++
		start = i
		for ; i < len(b) && b[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(b[i]-'0')
		}
		digits, exponent = digits+i-start, start-i
	}
	if digits == 0 {
		return 0, 0
	}
	if i < len(b) && b[i]|0x20 == 'e' {
		if power, n := ScanInt(b[i+1:]); n > 0 {
			i, exponent = i+1+n, exponent+power
		}
	}
	// One operation on two exact operands rounds correctly; strconv does the rest.
	if digits > 19 || mantissa > 1<<53 || exponent < -22 || exponent > 22 {
		value, _ = strconv.ParseFloat(string(b[:i]), 64) // the syntax is checked; overflow gives ±Inf
		return value, i
	}
	if exponent < 0 {
		value = float64(int64(mantissa)) / powersOfTen[-exponent]
	} else {
		value = float64(int64(mantissa)) * powersOfTen[exponent]
	}
	if negative {
		value = -value
	}
	return value, i
}

// ScanInt reads the whole number that b starts with, and returns its length, or
// 0 if there is none or it has more than nine digits.
func ScanInt(b []byte) (value, length int) {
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
	if value, n := scanDecimal(field); n == len(field) {
		return value, n > 0
	}
	var buffer [64]byte
	if len(field) > len(buffer) {
		return 0, false
	}
	plain := buffer[:copy(buffer[:], field)]
	if i := bytes.IndexByte(plain, ','); i >= 0 && i+1 < len(plain) && plain[i+1]-'0' <= 9 {
		plain[i] = '.'
	}
	if value, n := scanDecimal(plain); n == len(plain) {
		return value, true
	}
	if i := bytes.IndexAny(plain, "dD"); i > 0 {
		plain[i] = 'e'
		if value, n := scanDecimal(plain); n == len(plain) {
			return value, true
		}
	}
	return parseUnusual(strings.ToLower(string(field)))
}

func parseUnusual(word string) (float64, bool) {
	unsigned := strings.TrimRight(strings.TrimLeft(word, "+-"), "0")
	switch unsigned {
	case "nan", "nan(ind)", "nan(snan)", "1.#qnan", "1.#snan", "1.#ind", "na", "n/a", "#n/a":
		return math.NaN(), true
	case "inf", "infinity", "1.#inf":
		if word[0] == '-' {
			return math.Inf(-1), true
		}
		return math.Inf(1), true
	}
	if strings.ContainsAny(word, "_x") { // Go's own forms
		return 0, false
	}
	value, err := strconv.ParseFloat(word, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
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
