package meshio

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
	"kedge/meshio/internal/text"
)

// WriteMoved writes the shape that was read from the file original with other positions.
// If both names end in .obj, in .ply or in .off, or both files are glTF, all else in the file
// stays: polygons, texture coordinates, groups, materials, skins, animations and comments.
// Otherwise it writes as [WriteShape] does, and returns a sentence if that loses something.
// The file states the shape's Space, which is that of the new positions.
func WriteMoved(path, original string, shape *geom.Shape, points []geom.Vec) (warning string, err error) {
	return mover{rewrite: rewrite{original, path}, points: points}.write(shape)
}

// mover puts other positions into the content of a file.
type mover struct {
	rewrite
	points []geom.Vec
	// mirrored says that the points are a mirror image, whose faces must be turned.
	mirrored bool
}

func (m mover) write(shape *geom.Shape) (warning string, err error) {
	if len(m.points) != len(shape.Points) {
		return "", fmt.Errorf("%s: there are %d positions for %d vertices", m.to, len(m.points), len(shape.Points))
	}
	format, moved := extension(m.to), *shape
	moved.Points = m.points
	before, data := reread(m.from, shape)
	if before != nil {
		if content, err := m.move(data, before, shape.Space); err == nil {
			return m.rigWarning(before), writeContent(m.to, content)
		}
	}
	if m.mirrored {
		turnFaces(&moved)
	}
	if format == ".ply" {
		moved.Points = AsFloats(m.points)
	}
	own := extension(m.from)
	keeps := isGLTFName(m.from) && !isGLTFName(m.to) || own != format && (own == ".obj" || !m.mirrored && (own == ".ply" || own == ".off"))
	warning = m.lossWarning(before, &moved, before.lostLooks(&moved, format), keeps)
	if warning == "" && m.mirrored && before != nil && format == own && !shape.IsCloud() {
		warning = fmt.Sprintf("%s is written anew to turn its faces outward, with only the shape, colours and texture of %s.", m.to, m.from)
	}
	return warning, WriteShape(m.to, &moved)
}

func (m mover) move(data []byte, before *model, space geom.Space) (content []byte, err error) {
	switch {
	case gltf.Is(data) && isGLTFName(m.to):
		content, err = m.moveGLTF(data)
	case extension(m.to) == extension(m.from) && (!m.mirrored || before.IsCloud() || extension(m.to) == ".obj"):
		content, err = m.moveText(data)
		content = withSpace(content, extension(m.to), space)
	default:
		err = errNotInPlace
	}
	if err != nil {
		return nil, err
	}
	// The readers take more forms than are rewritten here, so reading it back is the proof.
	after, err := parseModel(slices.Clone(content), m.to)
	reach := 1e-4 * (&geom.Shape{Points: m.points}).Diagonal()
	isNear := func(a, b geom.Vec) bool {
		const rounding = 1e-6 // of 32 bits
		return a.Dist(b) <= reach || gltf.Is(data) && a.Dist(b) <= rounding*b.Len() || !a.IsFinite() && !b.IsFinite()
	}
	if err != nil || len(after.Triangles) != len(before.Triangles) || !slices.EqualFunc(after.Points, m.points, isNear) {
		return nil, errNotInPlace
	}
	return content, nil
}

// moveText is for the formats whose header, at least, is text.
func (m mover) moveText(data []byte) (content []byte, err error) {
	data, err = text.ToUTF8(data)
	if err != nil {
		return nil, err
	}
	move := map[string]func([]byte) ([]byte, error){".obj": m.moveOBJ, ".ply": m.movePLY, ".off": m.moveOFF}[extension(m.to)]
	if move == nil {
		return nil, errNotInPlace
	}
	return move(data)
}

// appendMoved appends a line with a vertex's position in three of its fields. The spaces between fields stay.
func (m mover) appendMoved(out, line []byte, vertex int, columns [3]int) []byte {
	if vertex >= len(m.points) {
		return append(out, line...)
	}
	p := m.points[vertex]
	for column := 0; len(line) > 0; column++ {
		rest := bytes.TrimLeft(line, " \t\r\n")
		end := bytes.IndexAny(rest, " \t\r\n")
		if end < 0 {
			end = len(rest)
		}
		out = append(out, line[:len(line)-len(rest)]...)
		if axis := slices.Index(columns[:], column); axis >= 0 {
			out = append(out, formatFloat([3]float64{p.X, p.Y, p.Z}[axis])...)
		} else {
			out = append(out, rest[:end]...)
		}
		line = rest[end:]
	}
	return out
}

func (m mover) moveOBJ(data []byte) (out []byte, _ error) {
	vertex := 0
	for line := range bytes.Lines(data) {
		s := text.NewScanner(line, 0)
		s.Next()
		switch string(s.Field()) {
		case "v", "V":
			out = m.appendMoved(out, line, vertex, [3]int{1, 2, 3})
			vertex++
		case "f", "F":
			if m.mirrored {
				if bytes.ContainsRune(line, '\\') { // it goes on in the next line
					return nil, errNotInPlace
				}
				line = turnedOBJFace(line)
			}
			out = append(out, line...)
		case "mtllib":
			for _, name := range libraryNames(filepath.Dir(m.from), restOfLine(s)) {
				line = bytes.Replace(line, []byte(" "+name), []byte(" "+m.relocated(name)), 1)
			}
			out = append(out, line...)
		default:
			out = append(out, line...)
		}
	}
	return out, nil
}

func (m mover) moveOFF(data []byte) ([]byte, error) {
	s := text.NewScanner(data, 0)
	if _, err := readOFFHeader(s); err != nil {
		return nil, err
	}
	body := s.Unread()
	return m.appendRows(slices.Clone(data[:len(data)-len(body)]), body, 0, [3]int{0, 1, 2}), nil
}

// appendRows appends text in which the vertices have a line each, after some other lines.
func (m mover) appendRows(out, body []byte, rowsBefore int, columns [3]int) []byte {
	vertex := -rowsBefore
	for line := range bytes.Lines(body) {
		isRow := text.NewScanner(line, 0).Next()
		if isRow && vertex >= 0 {
			out = m.appendMoved(out, line, vertex, columns)
		} else {
			out = append(out, line...)
		}
		if isRow {
			vertex++
		}
	}
	return out
}
