package meshio

import (
	"bufio"
	"strconv"
)

// lineWriter writes lines of fields. Its errors stay in the bufio.Writer until the flush.
type lineWriter struct {
	w *bufio.Writer
	// separator is a space unless it is set.
	separator byte
	line      []byte
}

func (l *lineWriter) separate() {
	if len(l.line) > 0 {
		l.line = append(l.line, max(l.separator, ' '))
	}
}

func (l *lineWriter) word(word string) *lineWriter {
	l.separate()
	l.line = append(l.line, word...)
	return l
}

func (l *lineWriter) ints(values ...int) *lineWriter {
	for _, value := range values {
		l.separate()
		l.line = strconv.AppendInt(l.line, int64(value), 10)
	}
	return l
}

// floats writes the fewest digits that read back as the same values.
func (l *lineWriter) floats(values ...float64) {
	for _, value := range values {
		l.separate()
		l.line = strconv.AppendFloat(l.line, value, 'g', -1, 64)
	}
}

func (l *lineWriter) end() {
	l.line = append(l.line, '\n')
	_, _ = l.w.Write(l.line)
	l.line = l.line[:0]
}
