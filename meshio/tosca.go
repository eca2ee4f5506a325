package meshio

import (
	"fmt"
	"strings"
)

// ShapeFiles returns the files that [ReadShape] reads for a path. They are two,
// the .vert and the .tri, for either file of a TOSCA pair, and else the path itself.
func ShapeFiles(path string) []string {
	ext := extension(path)
	if ext != ".vert" && ext != ".tri" {
		return []string{path}
	}
	stem := path[:strings.LastIndexByte(path, '.')]
	if !strings.EqualFold(path[len(stem):], ext) { // ".gz"
		stem = stem[:strings.LastIndexByte(stem, '.')]
	}
	sibling := func(ext string) string {
		for _, name := range []string{ext, ext + ".gz", strings.ToUpper(ext), strings.ToUpper(ext) + ".gz", strings.ToUpper(ext + ".gz")} {
			if exists(stem + name) {
				return stem + name
			}
		}
		return ""
	}
	if ext == ".tri" {
		if vert := sibling(".vert"); vert != "" {
			return []string{vert, path}
		}
	} else if tri := sibling(".tri"); tri != "" {
		return []string{path, tri}
	}
	return []string{path}
}

// readTOSCA reads a table of vertices and a table of 1-based triangles.
func readTOSCA(vertPath, triPath string) (*model, error) {
	var b builder
	vertices, err := loadTable(vertPath)
	if err == nil {
		err = b.addRows(vertices)
	}
	if err != nil {
		return nil, inFile(vertPath, err)
	}
	faces, err := loadTable(triPath)
	if err == nil && faces.Columns != 3 {
		err = fmt.Errorf("line %d: a triangle needs 3 vertex numbers, but the row has %d", faces.Line(0), faces.Columns)
	}
	if err == nil {
		err = b.addFaceRows(faces.Rows, faces.Columns, BaseOne, faces.Number, linePlace(faces))
	}
	if err != nil {
		return nil, inFile(triPath, err)
	}
	shape, err := b.finish()
	return shape, inFile(vertPath, err)
}
