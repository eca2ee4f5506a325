package text

import (
	"bytes"
	"fmt"
)

// Scanner walks over lines of fields that are separated by white space. It skips
// blank lines, and comments from # to the end of the line.
type Scanner struct {
	unread []byte // what follows the current line
	rest   []byte // what is left of the current line
	line   int
	// Continued makes a backslash at the end of a line join the next one to it.
	Continued bool
	// Flowing makes line ends count as spaces, except that they end comments.
	Flowing bool
}

// NewScanner returns a scanner over decoded text that follows linesBefore lines.
func NewScanner(data []byte, linesBefore int) *Scanner {
	return &Scanner{unread: data, line: linesBefore}
}

// Next moves to the next line that has a field, and reports whether there is one.
func (s *Scanner) Next() bool {
	if s.Flowing {
		return s.More()
	}
	for len(s.unread) > 0 {
		s.takeLine()
		if s.More() {
			return true
		}
	}
	s.rest = nil
	return false
}

func (s *Scanner) takeLine() {
	s.line++
	if end := bytes.IndexByte(s.unread, '\n'); end >= 0 {
		s.rest, s.unread = s.unread[:end], s.unread[end+1:]
	} else {
		s.rest, s.unread = s.unread, nil
	}
}

// More reports whether the line has another field.
func (s *Scanner) More() bool {
	return len(s.rest) > 0 && s.rest[0] > '#' && s.rest[0] != '\\' || s.skipToField()
}

func (s *Scanner) skipToField() bool {
	for {
		rest, i := s.rest, 0
		for i < len(rest) && rest[i] <= ' ' {
			i++
		}
		s.rest = rest[i:]
		if i == len(rest) || rest[i] == '#' && startsComment(rest[i:]) {
			if !s.Flowing || len(s.unread) == 0 {
				return false
			}
		} else if rest[i] != '\\' || !s.continuesAt(i, rest) {
			return true
		}
		s.takeLine()
	}
}

// startsComment tells a comment from a spreadsheet's error value, to skip which would lose a row.
func startsComment(b []byte) bool {
	return len(b) > 0 && b[0] == '#' && !StartsWithErrorValue(b)
}

// StartsWithErrorValue reports whether text starts with what a spreadsheet writes for a cell that it failed to compute.
func StartsWithErrorValue(b []byte) bool {
	for _, value := range [...]string{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!", "#SPILL!", "#CALC!"} {
		if bytes.HasPrefix(b, []byte(value)) {
			return true
		}
	}
	return false
}

func (s *Scanner) continuesAt(i int, line []byte) bool {
	return s.Continued && line[i] == '\\' && len(skipSpace(line[i+1:])) == 0
}

func skipSpace(b []byte) []byte {
	i := 0
	for i < len(b) && b[i] <= ' ' {
		i++
	}
	return b[i:]
}

// Field returns the line's next field, which is empty at the line's end.
func (s *Scanner) Field() []byte {
	if !s.More() {
		return nil
	}
	rest, end := s.rest, 1
	for end < len(rest) && rest[end] > ' ' {
		// Windows writes 1.#QNAN, whose # starts no comment.
		if c := rest[end]; c == '#' && !bytes.HasSuffix(rest[:end], []byte("1.")) || c == '\\' && s.continuesAt(end, rest) {
			break
		}
		end++
	}
	s.rest = rest[end:]
	return rest[:end]
}

// Float returns the line's next field as a number.
func (s *Scanner) Float() (float64, error) {
	rest := skipSpace(s.rest)
	if value, n, _ := scanDecimal(rest, true); n > 0 && (n == len(rest) || rest[n] <= ' ') {
		s.rest = rest[n:]
		return value, nil
	}
	if !s.More() {
		return 0, s.missingNumber()
	}
	field := s.Field()
	value, ok := ParseFloat(field)
	if !ok {
		return 0, s.Errorf("%s is not a number", Quote(field))
	}
	return value, nil
}

// Floats fills values from the line's next fields.
func (s *Scanner) Floats(values []float64) (err error) {
	for i := range values {
		if values[i], err = s.Float(); err != nil {
			return err
		}
	}
	return nil
}

// Int returns the line's next field as a whole number, which may be written as 3.0.
func (s *Scanner) Int() (int, error) {
	rest := skipSpace(s.rest)
	if value, n := scanInt(rest); n > 0 && (n == len(rest) || rest[n] <= ' ') {
		s.rest = rest[n:]
		return value, nil
	}
	if !s.More() {
		return 0, s.missingNumber()
	}
	field := s.Field()
	value, isNumber := ParseFloat(field)
	whole, isWhole := Whole(value)
	switch {
	case !isNumber || !isWhole:
		return 0, s.Errorf("%s is not a whole number", Quote(field))
	case float64(whole) != value:
		return 0, s.Errorf("%s is too large for a count or a vertex number", Quote(field))
	}
	return whole, nil
}

// Corner returns the vertex and the texture coordinate, or 0, of the line's next field, which OBJ
// writes as 7 or 7/2/5, and whether the field is of that form. If not, it stays on the line.
func (s *Scanner) Corner() (vertex, coordinate int, ok bool) {
	rest := skipSpace(s.rest)
	vertex, n := scanInt(rest)
	if n > 0 && n < len(rest) && rest[n] == '/' {
		coordinate, _ = scanInt(rest[n+1:])
		for n < len(rest) && rest[n] >= '-' && rest[n] <= '9' {
			n++
		}
	}
	if n == 0 || n < len(rest) && rest[n] > ' ' && rest[n] != '#' && rest[n] != '\\' {
		return 0, 0, false
	}
	s.rest = rest[n:]
	return vertex, coordinate, true
}

func (s *Scanner) missingNumber() error {
	if len(skipSpace(s.unread)) == 0 {
		return s.Errorf("a number is missing from the last line: the file is cut off")
	}
	return s.Errorf("the line has too few numbers")
}

// Rest returns what is left of the line, without moving on.
func (s *Scanner) Rest() []byte { return s.rest }

// Skip moves on by n bytes of Rest.
func (s *Scanner) Skip(n int) { s.rest = s.rest[n:] }

// Unread returns the text that follows the current line.
func (s *Scanner) Unread() []byte { return s.unread }

// Line returns the number of the current line, counted from 1.
func (s *Scanner) Line() int { return s.line }

// Errorf returns an error that starts with the current line's number.
func (s *Scanner) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", s.line, fmt.Errorf(format, args...))
}
