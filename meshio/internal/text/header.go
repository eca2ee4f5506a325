package text

import (
	"bytes"
	"strings"
)

// longestHeaderLine bounds the part of a header's line that is split into words.
const longestHeaderLine = 1 << 16

// Header walks over lines of text that binary data may follow, and so leaves the data as it is.
type Header struct {
	unread []byte // starts with the end of the current line
	line   int
	sawLF  bool
}

// NewHeader returns a walker over the start of data, which is UTF-8.
func NewHeader(data []byte) *Header { return &Header{unread: data} }

// Next returns the lower-case words of the next line that has any, or nil at the end.
func (h *Header) Next() []string {
	for {
		if line, ok := h.NextLine(); !ok {
			return nil
		} else if words := strings.Fields(strings.ToLower(string(line))); len(words) > 0 {
			return words
		}
	}
}

// NextLine returns the start of the next line, and whether there is one.
func (h *Header) NextLine() ([]byte, bool) {
	if h.line > 0 {
		end := h.lineEnd()
		h.sawLF = h.sawLF || bytes.HasSuffix(h.unread[:end], []byte("\n"))
		h.unread = h.unread[end:]
	}
	if len(h.unread) == 0 {
		return nil, false
	}
	end := 0
	for end < len(h.unread) && h.unread[end] != '\n' && h.unread[end] != '\r' {
		end++
	}
	line := h.unread[:min(end, longestHeaderLine)]
	h.unread, h.line = h.unread[end:], h.line+1
	return line, true
}

func (h *Header) lineEnd() int {
	for _, end := range []string{"\r\n", "\r\r\n"} {
		if bytes.HasPrefix(h.unread, []byte(end)) {
			return len(end)
		}
	}
	return min(1, len(h.unread))
}

// Line returns the number of the current line, counted from 1.
func (h *Header) Line() int { return h.line }

// Binary returns the data that follows the current line.
func (h *Header) Binary() []byte {
	if !h.sawLF && h.line > 1 { // where lines end in CR alone, an LF is the data's first byte
		return h.unread[min(1, len(h.unread)):]
	}
	return h.unread[h.lineEnd():]
}

// Text returns a scanner over the text that follows the current line.
func (h *Header) Text() (*Scanner, error) {
	body, err := Decode(h.unread)
	return NewScanner(body, h.line-1), err
}
