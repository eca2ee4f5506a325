package vtk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// IsLegacy reports whether data starts as a legacy file does.
func IsLegacy(data []byte) bool {
	const magic = "# vtk DataFile"
	return len(data) >= len(magic) && bytes.EqualFold(data[:len(magic)], []byte(magic))
}

// VTK writes vtkIdType as 32 bits, and long as its own platform's, which is now 64.
var legacyTypes = map[string]scalar.Type{
	"char": scalar.Int8, "signed_char": scalar.Int8, "unsigned_char": scalar.Uint8, "short": scalar.Int16, "unsigned_short": scalar.Uint16,
	"int": scalar.Int32, "vtkidtype": scalar.Int32, "unsigned_int": scalar.Uint32, "long": scalar.Int64, "unsigned_long": scalar.Uint64,
	"float": scalar.Float32, "double": scalar.Float64,
	"vtktypeint8": scalar.Int8, "vtktypeuint8": scalar.Uint8, "vtktypeint16": scalar.Int16, "vtktypeuint16": scalar.Uint16,
	"vtktypeint32": scalar.Int32, "vtktypeuint32": scalar.Uint32, "vtktypeint64": scalar.Int64, "vtktypeuint64": scalar.Uint64,
	"vtktypefloat32": scalar.Float32, "vtktypefloat64": scalar.Float64,
}

type legacyReader struct {
	data, unread []byte
	isBinary     bool
	piece        Piece
}

// ReadLegacy reads a legacy file, as text or binary.
func ReadLegacy(data []byte) (*DataSet, error) {
	r := &legacyReader{data: data, unread: data}
	r.line()
	r.line() // the title, which may be empty
	encoding := r.words()
	if len(encoding) == 0 || encoding[0] != "ascii" && encoding[0] != "binary" {
		return nil, errors.New("line 3: a VTK file must say ASCII or BINARY")
	}
	r.isBinary = encoding[0] == "binary"
	for words := r.words(); words != nil; words = r.words() {
		if words[0] == "point_data" || words[0] == "cell_data" {
			r.readAttributes(words)
			break
		}
		if err := r.readSection(words); err != nil {
			if r.isBinary {
				return nil, err
			}
			return nil, fmt.Errorf("line %d: %w", bytes.Count(bytes.TrimSpace(data[:len(data)-len(r.unread)]), []byte("\n"))+1, err)
		}
	}
	return &DataSet{Pieces: []Piece{r.piece}}, nil
}

func (r *legacyReader) line() (line []byte) {
	line, r.unread, _ = bytes.Cut(r.unread, []byte("\n"))
	return line
}

// words returns the lower-case words of the next line that has any, or nil at the end.
func (r *legacyReader) words() []string {
	const longest = 1024
	for len(r.unread) > 0 {
		line := r.line()
		words := strings.Fields(strings.ToLower(string(line[:min(len(line), longest)])))
		switch {
		case len(words) == 0:
		case words[0] == "metadata": // which an empty line ends
			for len(bytes.TrimSpace(line)) > 0 {
				line = r.line()
			}
		default:
			return words
		}
	}
	return nil
}

// count returns the number at an index of a line, or -1.
func count(words []string, i int) int {
	if i < len(words) {
		if n, err := strconv.ParseInt(words[i], 10, 32); err == nil {
			return int(n)
		}
	}
	return -1
}

func (r *legacyReader) readSection(words []string) (err error) {
	kind := words[len(words)-1]
	switch words[0] {
	case "dataset":
		if kind != "polydata" && kind != "unstructured_grid" {
			return errDataSet(kind)
		}
	case "field":
		err = r.readField(count(words, 2), false)
	case "points":
		r.piece.Points, err = r.array(3*count(words, 1), kind)
	case "vertices", "lines":
		_, err = r.cells(words)
	case "polygons", "triangle_strips", "cells":
		var cells Cells
		cells, err = r.cells(words)
		cells.Type = map[string]CellType{"polygons": Polygon, "triangle_strips": Strip}[words[0]]
		r.piece.Cells = append(r.piece.Cells, cells)
	case "cell_types":
		if len(r.piece.Cells) == 0 {
			return errors.New("CELL_TYPES comes before CELLS")
		}
		r.piece.Cells[len(r.piece.Cells)-1].Types, err = r.array(count(words, 1), "int")
	default:
		return fmt.Errorf("%s is not a section of a VTK file: a count above it may be wrong", text.Quote([]byte(words[0])))
	}
	return err
}

// cells reads the counted lists of the versions up to 4.2, or the offsets and connectivity of 5.
func (r *legacyReader) cells(words []string) (cells Cells, err error) {
	first, second, before := count(words, 1), count(words, 2), r.unread
	offsets := r.words()
	if len(offsets) != 2 || offsets[0] != "offsets" {
		r.unread = before
		cells.Corners, err = r.array(second, "int")
		return cells, err
	}
	if first > 0 {
		if _, err := r.array(1, offsets[1]); err != nil { // the 0 at which the first cell starts
			return cells, err
		}
		first--
	}
	cells.Ends, err = r.array(first, offsets[1])
	if err != nil {
		return cells, err
	}
	connectivity := r.words()
	if len(connectivity) != 2 || connectivity[0] != "connectivity" {
		return cells, errors.New("CONNECTIVITY must follow the offsets: the file is cut off or damaged")
	}
	cells.Corners, err = r.array(second, connectivity[1])
	return cells, err
}

func (r *legacyReader) array(length int, typeName string) (Array, error) {
	kind, size := legacyTypes[typeName], len("0 ")
	if kind == 0 {
		return Array{}, fmt.Errorf("%s is not a VTK type of number", text.Quote([]byte(typeName)))
	}
	if r.isBinary {
		size = kind.Size()
	}
	if length < 0 {
		return Array{}, errors.New("a count is missing, negative or too large")
	}
	if length > (len(r.unread)+1)/size || r.isBinary && length*size > len(r.unread) {
		return Array{}, fmt.Errorf("the header claims %d values, but only %d bytes follow: the file is cut off or the header is wrong", length, len(r.unread))
	}
	if r.isBinary {
		data := r.unread[:length*size]
		r.unread = r.unread[len(data):]
		return binaryArray(data, kind, true), nil
	}
	values := make([]float64, length)
	for i := range values {
		var field []byte
		field, r.unread = cutField(r.unread)
		value, ok := text.ParseFloat(field)
		if len(field) == 0 {
			return Array{}, fmt.Errorf("the file is cut off after %d of %d values", i, length)
		}
		if !ok {
			return Array{}, fmt.Errorf("%s is not a number", text.Quote(field))
		}
		values[i] = value
	}
	return Array{parsed: values}, nil
}

func cutField(data []byte) (field, rest []byte) {
	start := 0
	for start < len(data) && data[start] <= ' ' {
		start++
	}
	end := start
	for end < len(data) && data[end] > ' ' {
		end++
	}
	return data[start:end], data[end:]
}

func (r *legacyReader) readField(arrays int, ofPoints bool) error {
	for range arrays {
		words := r.words()
		if len(words) == 1 && words[0] == "null_array" {
			continue
		}
		if len(words) < 4 || min(count(words, 1), count(words, 2)) < 0 {
			return errors.New("an array of a FIELD is cut off or damaged")
		}
		if err := r.readData(count(words, 2), count(words, 1), words[3], ofPoints); err != nil {
			return err
		}
	}
	return nil
}

// readData passes over an array of any type, unless it is the points' first with three or four bytes each: their colours.
func (r *legacyReader) readData(items, components int, typeName string, ofPoints bool) error {
	length := items * components
	isColors := ofPoints && r.piece.Channels == 0 && legacyTypes[typeName] == scalar.Uint8 && (components == 3 || components == 4)
	r.piece.HasData = r.piece.HasData || ofPoints && !isColors
	switch typeName {
	case "string", "utf8_string":
		r.skipStrings(length)
		return nil
	case "variant": // a line each, in a binary file too
		for ; length > 0 && len(r.unread) > 0; length-- {
			r.line()
		}
		return nil
	case "bit":
		typeName = "unsigned_char"
		if r.isBinary {
			length = (length + 7) / 8
		}
	}
	values, err := r.array(length, typeName)
	if err == nil && isColors {
		r.piece.Colors, r.piece.Channels = values, components
	}
	return err
}

// skipStrings passes over lines or, in a binary file, over strings after their lengths.
// The top two bits of a length say whether it takes 8, 4, 2 or 1 bytes.
func (r *legacyReader) skipStrings(count int) {
	for ; count > 0 && len(r.unread) > 0; count-- {
		if !r.isBinary {
			r.line()
			continue
		}
		width := min(8>>(r.unread[0]>>6), len(r.unread))
		length := uint64(r.unread[0] & 0x3f)
		for _, b := range r.unread[1:width] {
			length = length<<8 | uint64(b)
		}
		r.unread = r.unread[width:]
		r.unread = r.unread[min(length, uint64(len(r.unread))):]
	}
}

// attributeWidths gives the components of the attributes whose lines do not.
var attributeWidths = map[string]int{"normals": 3, "vectors": 3, "tensors": 9, "tensors6": 6, "global_ids": 1, "pedigree_ids": 1, "edge_flags": 1}

// readAttributes looks through the attributes for the points' colours, and gives up at anything odd.
func (r *legacyReader) readAttributes(words []string) {
	var (
		ofPoints bool
		items    int
		err      error
	)
	for ; len(words) >= 2 && err == nil; words = r.words() {
		switch last := words[len(words)-1]; words[0] {
		case "point_data", "cell_data":
			ofPoints, items = words[0] == "point_data", count(words, 1)
		case "color_scalars":
			if ofPoints && count(words, 2) >= 3 { // these are meant as colours, whatever came before
				r.piece.Channels = 0
			}
			err = r.readData(items, count(words, 2), "unsigned_char", ofPoints)
		case "scalars":
			if before := r.unread; !slices.Contains(r.words(), "lookup_table") {
				r.unread = before
			}
			err = r.readData(items, max(count(words, 3), 1), words[min(2, len(words)-1)], ofPoints)
		case "lookup_table":
			err = r.readData(count(words, 2), 4, "unsigned_char", false)
		case "texture_coordinates":
			err = r.readData(items, count(words, 2), last, ofPoints)
		case "field":
			err = r.readField(count(words, 2), ofPoints)
		default:
			if attributeWidths[words[0]] == 0 {
				return
			}
			err = r.readData(items, attributeWidths[words[0]], last, ofPoints)
		}
	}
}
