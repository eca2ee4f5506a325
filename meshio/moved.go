package meshio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
	"kedge/meshio/internal/text"
)

// errNotInPlace is the answer about a file whose positions cannot be changed alone.
var errNotInPlace = errors.New("the positions cannot be replaced where they stand")

// WriteMoved writes the shape that was read from the file original with other positions.
// If the name ends as the original's does, in .obj, .ply, .off, .gltf or .glb, all else in
// the file stays as it is: polygons, texture coordinates, groups, materials and comments.
// Otherwise it writes as [WriteShape] does, and returns a sentence if that loses something.
func WriteMoved(path, original string, shape *geom.Shape, points []geom.Vec) (warning string, err error) {
	return mover{points: points, from: original, to: path}.write(shape)
}

func (m mover) write(shape *geom.Shape) (warning string, err error) {
	path, original, points := m.to, m.from, m.points
	if len(points) != len(shape.Points) {
		return "", fmt.Errorf("%s: there are %d positions for %d vertices", path, len(points), len(shape.Points))
	}
	format, moved := extension(path), *shape
	moved.Points = points
	before, data := reread(original, shape)
	if before != nil && format == extension(original) {
		if content, err := m.move(data, before); err == nil {
			return "", writeEncoded(path, func(w *bufio.Writer) { _, _ = w.Write(content) })
		}
	}
	if m.mirrored {
		turnFaces(&moved)
	}
	if format == ".ply" {
		moved.Points = AsFloats(points)
	}
	var lost []string
	if before != nil && before.hasPolygons {
		lost = append(lost, "polygons")
	}
	if before != nil && len(before.uvs) > 0 && (shape.Texture == nil || format == ".off" || format == ".xyz") {
		lost = append(lost, "texture coordinates and materials")
	}
	if len(lost) > 0 {
		warning = fmt.Sprintf("%s is written anew, without the %s of %s.", path, strings.Join(lost, ", "), original)
		if format != extension(original) && (!m.mirrored || extension(original) == ".obj") && slices.Contains([]string{".obj", ".ply", ".off", ".gltf", ".glb"}, extension(original)) {
			warning += " End its name in " + extension(original) + " to change only the positions."
		}
	}
	if warning == "" && m.mirrored && before != nil && format == extension(original) && !shape.IsCloud() {
		warning = fmt.Sprintf("%s is written anew to turn its faces outward, with only the shape, colours and texture of %s.", path, original)
	}
	return warning, WriteShape(path, &moved)
}

// reread returns a file and its content, or nil if it no longer holds the shape.
func reread(path string, shape *geom.Shape) (*model, []byte) {
	if !isRegular(path) { // a pipe has nothing more to give
		return nil, nil
	}
	data, err := load(path)
	if err != nil {
		return nil, nil
	}
	m, err := parseModel(slices.Clone(data), path)
	if err != nil || len(m.Points) != len(shape.Points) || !slices.Equal(m.Triangles, shape.Triangles) {
		return nil, nil
	}
	return m, data
}

// mover puts other positions into the content of the file from, which is to be written as to.
type mover struct {
	points   []geom.Vec
	from, to string
	// mirrored says that the points are a mirror image, whose faces must be turned.
	mirrored bool
}

func (m mover) move(data []byte, before *model) (content []byte, err error) {
	if m.mirrored && !before.IsCloud() && extension(m.to) != ".obj" {
		return nil, errNotInPlace
	}
	if gltf.Is(data) {
		return m.moveGLTF(data)
	}
	data, err = text.ToUTF8(data)
	if err != nil {
		return nil, err
	}
	move := map[string]func([]byte) ([]byte, error){".obj": m.moveOBJ, ".ply": m.movePLY, ".off": m.moveOFF}[extension(m.to)]
	if move == nil {
		return nil, errNotInPlace
	}
	content, err = move(data)
	if err != nil {
		return nil, err
	}
	// The readers take more forms than are rewritten here, so reading it back is the proof.
	after, err := parseShape(slices.Clone(content), extension(m.to))
	reach := 1e-4 * (&geom.Shape{Points: m.points}).Diagonal()
	if err != nil || len(after.Triangles) != len(before.Triangles) ||
		!slices.EqualFunc(after.Points, m.points, func(a, b geom.Vec) bool { return a.Dist(b) <= reach || !a.IsFinite() && !b.IsFinite() }) {
		return nil, errNotInPlace
	}
	return content, nil
}

// relocated returns the name under which the new file finds what the original names.
func (m mover) relocated(name string) string {
	file, err := findFile(filepath.Dir(m.from), name)
	if err != nil {
		return name
	}
	file, fileErr := filepath.Abs(file)
	from, fromErr := filepath.Abs(filepath.Dir(m.from))
	to, toErr := filepath.Abs(filepath.Dir(m.to))
	relative, err := filepath.Rel(to, file)
	if errors.Join(fileErr, fromErr, toErr, err) != nil || from == to {
		return name
	}
	return filepath.ToSlash(relative)
}

func (m mover) relocatedURI(uri string) string {
	if name := m.relocated(uri); name != uri {
		return (&url.URL{Path: name}).EscapedPath()
	}
	return uri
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
