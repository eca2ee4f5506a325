package meshio

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
)

// errNotInPlace is the answer about a file that cannot be changed in one respect alone.
var errNotInPlace = errors.New("the file cannot be changed where it stands")

// rewrite is the writing of the file from, with some change, as the file to.
type rewrite struct{ from, to string }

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

func writeContent(path string, content []byte) error {
	return writeEncoded(path, func(w *bufio.Writer) { _, _ = w.Write(content) })
}

// relocated returns the name under which the new file finds what the original names.
func (r rewrite) relocated(name string) string {
	file, err := findFile(filepath.Dir(r.from), name)
	if err != nil {
		return name
	}
	file, fileErr := filepath.Abs(file)
	from, fromErr := filepath.Abs(filepath.Dir(r.from))
	to, toErr := filepath.Abs(filepath.Dir(r.to))
	relative, err := filepath.Rel(to, file)
	if errors.Join(fileErr, fromErr, toErr, err) != nil || from == to {
		return name
	}
	return filepath.ToSlash(relative)
}

// extra is a set of the things that a file holds and a shape does not.
type extra uint16

const (
	extraPolygons extra = 1 << iota
	extraCoordinates
	extraColors
	extraMaps
	extraMeshes
	extraGroups
	extraSkin
	extraMorphs
	extraAnimations
	extraCameras
	extraNormals
	extraProperties
)

func (e extra) String() string {
	var names []string
	for bit, name := range []string{
		"polygons", "texture coordinates and materials", "vertex colours", "maps other than the base colour", "separate meshes", "groups",
		"skin", "morph targets", "animations", "cameras", "stored normals", "further data of the vertices",
	} {
		if e&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// lostLooks returns extraCoordinates if a model has them, and a shape that is written in its place does not.
func (m *model) lostLooks(written *geom.Shape, format string) extra {
	if m != nil && len(m.uvs) > 0 && (written.Texture == nil || format == ".off" || format == ".xyz") {
		return extraCoordinates
	}
	return 0
}

// lossWarning says what is lost when a shape is written anew in place of a model, which is nil if its
// file is gone or changed. Keeps says that a name with the original's extension would lose nothing.
func (r rewrite) lossWarning(before *model, written *geom.Shape, lost extra, keeps bool) string {
	var sentences []string
	if before != nil {
		lost |= before.extras
	} else if isGLTFName(r.from) {
		sentences = append(sentences, fmt.Sprintf("%s is written anew, without any skin or animations, because %s no longer holds the shape.", r.to, r.from))
	}
	if lost != 0 {
		sentences = append(sentences, fmt.Sprintf("%s is written anew, without the %s of %s.", r.to, lost, r.from))
		if keeps {
			sentences = append(sentences, "End its name in "+extension(r.from)+" to keep them.")
		}
	}
	if format := extension(r.to); written.Space == geom.RAS && format != ".obj" && format != ".ply" {
		sentences = append(sentences, r.to+" cannot say that its coordinates are in RAS, as an OBJ or PLY file does.")
	}
	return strings.Join(sentences, " ")
}
