package meshio

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// pcdLine matches a line that only a PCD header has.
var pcdLine = regexp.MustCompile(`(?i)^(#\s*\.PCD v|(?-i:FIELDS)\s|DATA\s+(ascii|binary|binary_compressed)$|TYPE(\s+[FIU])+$)`)

type pcdHeader struct {
	fields             []pcdField
	points, pointsLine int
	encoding           string
}

type pcdField struct {
	name        string
	valueType   scalar.Type
	size, count int
	// column and offset are set by layOut.
	column, offset int
}

func (f pcdField) isPadding() bool { return f.name == "_" }

// pcdUsedFields are the fields that make a shape.
type pcdUsedFields struct {
	axes  [3]*pcdField
	color *pcdField
}

func (h pcdHeader) layOut() (used pcdUsedFields, columns, pointSize int) {
	for i := range h.fields {
		f := &h.fields[i]
		f.column, f.offset = columns, pointSize
		columns, pointSize = columns+f.count, pointSize+f.count*f.size
		if axis := slices.Index([]string{"x", "y", "z"}, f.name); axis >= 0 && f.count > 0 && f.valueType != 0 {
			used.axes[axis] = f
		} else if (f.name == "rgb" || f.name == "rgba") && f.size == 4 && f.count > 0 {
			used.color = f
		}
	}
	return used, columns, pointSize
}

func readPCDHeader(lines *text.Header) (pcdHeader, error) {
	var h pcdHeader
	entries := pcdEntries{}
	for entries["data"].words == nil {
		words := lines.Next()
		if words == nil {
			return h, fmt.Errorf("line %d: the PCD header has no DATA line: the file is cut off or damaged", lines.Line())
		}
		if words[0] == "columns" { // the name before version 0.5
			words[0] = "fields"
		}
		if slices.Contains([]string{"fields", "size", "type", "count", "width", "height", "points", "data"}, words[0]) && len(words) > 1 {
			entries[words[0]] = pcdEntry{words[1:], lines.Line()}
		}
	}
	h.encoding = entries["data"].words[0]
	var err error
	if h.fields, err = entries.fields(); err != nil {
		return h, err
	}
	if used, _, _ := h.layOut(); slices.Contains(used.axes[:], nil) {
		return h, errors.New("the file has no vertices: its PCD header needs the fields x, y and z")
	}
	h.points, h.pointsLine, err = entries.points()
	return h, err
}

// pcdEntries are a header's lines by their first word.
type pcdEntries map[string]pcdEntry

type pcdEntry struct {
	words []string
	line  int
}

// number returns an entry's i-th value, or usual if there is no such entry.
func (e pcdEntries) number(key string, i, usual int) (int, error) {
	entry, ok := e[key]
	if !ok {
		return usual, nil
	}
	if i >= len(entry.words) {
		return 0, fmt.Errorf("line %d: there are fewer values than fields", entry.line)
	}
	n, err := parseCount(entry.words[i])
	if err != nil {
		return 0, fmt.Errorf("line %d: %w", entry.line, err)
	}
	return n, nil
}

func (e pcdEntries) fields() ([]pcdField, error) {
	const largestPoint = 1 << 24
	var fields []pcdField
	pointSize := int64(0)
	for i, name := range e["fields"].words {
		size, err := e.number("size", i, 4)
		if err != nil {
			return nil, err
		}
		count, err := e.number("count", i, 1)
		if err != nil {
			return nil, err
		}
		pointSize += int64(max(size, 1)) * int64(count)
		if pointSize > largestPoint {
			return nil, fmt.Errorf("line %d: the header claims points of more than the limit of %d bytes each", e["fields"].line, largestPoint)
		}
		kind := byte('f')
		if types := e["type"].words; i < len(types) {
			kind = types[i][0]
		}
		fields = append(fields, pcdField{name: name, valueType: scalar.Of(kind, size), size: size, count: count})
	}
	return fields, nil
}

// points returns the number of points, and the line that gives it.
func (e pcdEntries) points() (count, line int, err error) {
	if entry, ok := e["points"]; ok {
		count, err = e.number("points", 0, 0)
		return count, entry.line, err
	}
	width, err := e.number("width", 0, 0)
	if err != nil {
		return 0, 0, err
	}
	height, err := e.number("height", 0, 1)
	return int(min(int64(width)*int64(height), math.MaxInt32)), e["width"].line, err
}
