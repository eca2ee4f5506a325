package meshio

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

type plyHeader struct {
	ascii, bigEndian bool
	elements         []plyElement
	// textures are the names of the pictures.
	textures []string
}

type plyElement struct {
	name       string
	count      int
	line       int
	properties []plyProperty
}

type plyProperty struct {
	name      string
	valueType scalar.Type
	countType scalar.Type // 0 unless the property is a list
}

var plyTypes = map[string]scalar.Type{
	"char": scalar.Int8, "int8": scalar.Int8, "uchar": scalar.Uint8, "uint8": scalar.Uint8,
	"short": scalar.Int16, "int16": scalar.Int16, "ushort": scalar.Uint16, "uint16": scalar.Uint16,
	"int": scalar.Int32, "int32": scalar.Int32, "uint": scalar.Uint32, "uint32": scalar.Uint32,
	"int64": scalar.Int64, "uint64": scalar.Uint64,
	"float": scalar.Float32, "float32": scalar.Float32, "double": scalar.Float64, "float64": scalar.Float64,
}

func readPLYHeader(lines *text.Header) (plyHeader, error) {
	var h plyHeader
	hasFormat := false
	for line, more := lines.NextLine(); more; line, more = lines.NextLine() {
		const mostTextures = 1024
		if name, is := textureFile(string(line)); is && len(h.textures) < mostTextures {
			h.textures = append(h.textures, name)
		}
		words := strings.Fields(strings.ToLower(string(line)))
		if len(words) == 0 {
			continue
		}
		if words[0] == "end_header" {
			if !hasFormat {
				return h, errors.New("the PLY header has no format line")
			}
			return h, nil
		}
		hasFormat = hasFormat || words[0] == "format"
		if err := h.addLine(words, lines.Line()); err != nil {
			return h, fmt.Errorf("line %d: %w", lines.Line(), err)
		}
	}
	return h, fmt.Errorf("line %d: the PLY header has no end_header: the file is cut off or damaged", lines.Line())
}

// addLine ignores all but the three statements, as some writers leave out the word "comment".
func (h *plyHeader) addLine(words []string, line int) error {
	switch words[0] {
	case "format":
		format := strings.Join(words[1:min(2, len(words))], "")
		h.ascii, h.bigEndian = format == "ascii", format == "binary_big_endian"
		if !h.ascii && !h.bigEndian && format != "binary_little_endian" {
			return fmt.Errorf("%s is not a PLY format", text.Quote([]byte(format)))
		}
	case "element":
		if len(words) < 3 {
			return errors.New("an element needs a name and a count")
		}
		count, err := parseCount(words[2])
		if err != nil {
			return err
		}
		h.elements = append(h.elements, plyElement{name: words[1], count: count, line: line})
	case "property":
		if len(h.elements) == 0 {
			return errors.New("a property comes before any element")
		}
		property, err := parsePLYProperty(words[1:])
		if err != nil {
			return err
		}
		last := &h.elements[len(h.elements)-1]
		last.properties = append(last.properties, property)
	}
	return nil
}

// parseCount reads a header's count.
func parseCount(word string) (int, error) {
	value, isNumber := text.ParseFloat([]byte(word))
	count, isWhole := text.Whole(value)
	switch {
	case !isNumber || !isWhole || count < 0:
		return 0, fmt.Errorf("%s is not a count", text.Quote([]byte(word)))
	case float64(count) != value:
		return 0, fmt.Errorf("the header claims a count of %s, far more than the limit", text.Quote([]byte(word)))
	}
	return count, nil
}

func parsePLYProperty(words []string) (plyProperty, error) {
	var p plyProperty
	types := []*scalar.Type{&p.valueType}
	if len(words) > 0 && words[0] == "list" {
		words, types = words[1:], []*scalar.Type{&p.countType, &p.valueType}
	}
	if len(words) <= len(types) {
		return p, errors.New("a property needs a type and a name")
	}
	for i, t := range types {
		*t = plyTypes[words[i]]
		if *t == 0 {
			return p, fmt.Errorf("%s is not a PLY type", text.Quote([]byte(words[i])))
		}
	}
	p.name = words[len(types)]
	return p, nil
}

// find returns the index of the first property with one of the names, or -1.
func (e plyElement) find(list bool, names ...string) int {
	for _, name := range names {
		for i, p := range e.properties {
			if p.name == name && (p.countType != 0) == list {
				return i
			}
		}
	}
	return -1
}

// checkClaim compares the element's count with the size of the data.
func (e plyElement) checkClaim(ascii bool, size int) error {
	itemSize := 0
	for _, p := range e.properties {
		switch {
		case ascii && p.countType != 0: // a list at the end of a line may be left out
		case ascii:
			itemSize += len("0 ")
		case p.countType != 0:
			itemSize += p.countType.Size()
		default:
			itemSize += p.valueType.Size()
		}
	}
	if ascii && len(e.properties) > 0 {
		itemSize, size = max(itemSize, len("0 ")), size+1
	}
	limit := math.MaxInt32
	switch e.name {
	case "vertex":
		limit = maxVertices
	case "face":
		limit = maxTriangles
	}
	if err := checkClaim(e.count, e.items(), itemSize, size, limit); err != nil {
		return fmt.Errorf("line %d: %w", e.line, err)
	}
	return nil
}

// items names the element's items in a message.
func (e plyElement) items() string {
	switch e.name {
	case "vertex":
		return "vertices"
	case "face":
		return "faces"
	}
	return text.Quote([]byte(e.name)) + " elements"
}
