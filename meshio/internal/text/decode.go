// Package text reads lines, numbers and tables from text as editors,
// spreadsheets and scanners save it.
package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary is Decode's answer to data that is not text.
var ErrBinary = errors.New("the file holds binary data where text was expected")

// probeSize is how much of a file is examined to tell its encoding.
const probeSize = 512

// Decode returns data as UTF-8 in which every line ends in LF or CRLF and
// typographic spaces and minus signs are ASCII. It may overwrite data. Bytes of
// legacy code pages pass through: they occur only in names and comments.
func Decode(data []byte) ([]byte, error) {
	data, err := ToUTF8(data)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimRight(data, "\x00\x1a") // C strings and DOS end files so
	// A few zeros are the ends of names that a careless writer left in.
	if zeros := bytes.Count(data, []byte{0}); zeros > min(16, len(data)/16) {
		return nil, ErrBinary
	}
	if !isASCII(data) {
		data = replaceTypography(data)
	}
	endLinesWithLF(data)
	return data, nil
}

// ToUTF8 converts UTF-16 and UTF-32, with or without a byte-order mark, and
// drops the mark. It never changes data.
func ToUTF8(data []byte) ([]byte, error) {
	if wide := wideEncoding(data); wide != nil {
		return wide.NewDecoder().Bytes(data)
	}
	return bytes.TrimPrefix(data, []byte("\ufeff")), nil
}

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	}
	head := data[:min(len(data), probeSize)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Without a mark, UTF-16 shows as a zero in the same half of nearly every unit.
	most, few := max(len(head)*3/8, 1), len(head)/32
	switch {
	case zeros[1] >= most && zeros[0] <= few && head[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0] >= most && zeros[1] <= few && head[0] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func isASCII(data []byte) bool {
	var bits uint64
	for ; len(data) >= 8; data = data[8:] {
		bits |= binary.LittleEndian.Uint64(data)
	}
	for _, b := range data {
		bits |= uint64(b)
	}
	return bits&0x8080808080808080 == 0
}

func replaceTypography(data []byte) []byte {
	out := data[:0]
	for i := 0; i < len(data); {
		if data[i] < utf8.RuneSelf {
			out = append(out, data[i])
			i++
			continue
		}
		r, size := utf8.DecodeRune(data[i:])
		switch {
		case r == '\ufeff', r == '\u200b': // invisible; a mark in mid-file comes from joining files
		case r == '\u2212':
			out = append(out, '-')
		case r >= '\uff01' && r <= '\uff5e': // full-width forms
			out = append(out, byte(r-'\uff01'+'!'))
		case r == '\u0085', r == '\u2028', r == '\u2029':
			out = append(out, '\n')
		case unicode.IsSpace(r):
			out = append(out, ' ')
		default:
			out = append(out, data[i:i+size]...)
		}
		i += size
	}
	return out
}

// endLinesWithLF turns each CR that ends a line on its own into LF.
func endLinesWithLF(data []byte) {
	for {
		start := bytes.IndexByte(data, '\r')
		if start < 0 {
			return
		}
		end := start
		for end < len(data) && data[end] == '\r' {
			end++
		}
		if end == len(data) || data[end] != '\n' {
			for i := start; i < end; i++ {
				data[i] = '\n'
			}
		}
		data = data[end:]
	}
}
