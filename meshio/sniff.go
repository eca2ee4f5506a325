package meshio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/text"
	"kedge/meshio/internal/vtk"
)

// parseShape picks a reader by the content. The extension only settles whose
// error a file gets that shows no sign of any format.
func parseShape(data []byte, extension string) (*model, error) {
	if err := volumeFormat(data); err != nil {
		return nil, err
	}
	switch {
	case npy.Is(data):
		return readNPY(data)
	case isZIP(data):
		return readNPZ(data)
	case bytes.HasPrefix(data, []byte(freeSurferMagic)):
		return readFreeSurfer(data)
	case vtk.IsLegacy(data):
		return readVTK(data)
	case stlSurplus(data) == 0:
		return readBinarySTL(data)
	case matfile.Is(data):
		return readMAT(data)
	}
	unicode, err := text.ToUTF8(data)
	if err == nil && (vtk.IsLegacy(unicode) || vtk.IsXML(unicode)) {
		return readVTK(unicode)
	}
	if err := cmp.Or(foreignFormat(data), err); err != nil {
		return nil, err
	}
	if read := headedReader(unicode); read != nil {
		return read(unicode)
	}
	if (extension == ".stl" || bytes.HasPrefix(data, []byte("solid"))) && hasBinaryFacet(unicode) {
		return readBinarySTL(data)
	}
	decoded, err := text.Decode(unicode)
	switch {
	case err == nil:
		return parseText(decoded, extension)
	case stlSurplus(data) > 0 && stlSurplus(data) < int64(len(data)-stlHeaderSize)/2:
		return readBinarySTL(data)
	case extension == ".mat":
		return nil, errors.New("this is not a MAT-file of version 5 to 7: load it in MATLAB and save it again with save(filename, '-v7')")
	}
	return nil, fmt.Errorf("%w: it is damaged, or %s", err, notAShape)
}

const notAShape = "not OFF, OBJ, PLY, STL, glTF, VTK, PCD, MAT, NumPy or a table of points"

type shapeReader func(data []byte) (*model, error)

// headedReader recognises the formats in which binary data may follow a header of text.
func headedReader(data []byte) shapeReader {
	const mostLines = 200
	lines := text.NewHeader(data)
	for range mostLines {
		line, ok := lines.NextLine()
		if !ok || bytes.IndexByte(line, 0) >= 0 {
			break
		}
		line = bytes.TrimSpace(line)
		if match := offKeyword.FindSubmatch(line); match != nil && string(match[2]) == "BINARY" {
			return func([]byte) (*model, error) { return readBinaryOFF(offHeaderOf(string(match[1])), lines.Binary()) }
		}
		if bytes.EqualFold(line, []byte("ply")) {
			return readPLY
		}
		if pcdLine.Match(line) {
			return readPCD
		}
	}
	return nil
}

func parseText(data []byte, extension string) (*model, error) {
	s := text.NewScanner(data, 0)
	if !s.Next() {
		return nil, errors.New("the file is empty but for blank lines and comments")
	}
	const mostLines = 1000
	for lines, more := 0, true; more && lines < mostLines; lines, more = lines+1, s.Next() {
		if offKeyword.Match(s.Rest()) {
			return readOFF(data)
		}
		if startsWithNumber(*s) {
			return parseNumbers(data, *s, extension)
		}
		line := *s
		switch word := line.Field(); {
		case slices.Contains([]string{"v", "vn", "vt"}, string(word)) && startsWithNumber(line):
			return readOBJ(data)
		case bytes.EqualFold(word, []byte("facet")), bytes.EqualFold(word, []byte("endsolid")):
			return readTextSTL(data)
		}
	}
	// No line starts with a number and a space, which is so in a CSV file.
	shape, err := parseTable(data, extension)
	if read := readerByExtension(extension); err != nil && read != nil {
		return read(data)
	} else if errors.Is(err, text.ErrNoRows) {
		return nil, fmt.Errorf("%w: it is %s", err, notAShape)
	}
	return shape, err
}

// parseNumbers tells a table from an OFF file without its keyword, given the first line of numbers.
func parseNumbers(data []byte, first text.Scanner, extension string) (*model, error) {
	vertices, verticesErr := first.Int()
	faces, facesErr := first.Int()
	if verticesErr == nil && facesErr == nil && vertices > 0 && faces >= 0 && (faces > 0 || extension == ".off") {
		if shape, err := scanOFF(data, false); extension == ".off" || err == nil && !shape.IsCloud() {
			return shape, err
		}
	}
	shape, err := parseTable(data, extension)
	if read := readerByExtension(extension); err != nil && read != nil {
		return read(data)
	}
	return shape, err
}

func parseTable(data []byte, extension string) (*model, error) {
	if extension == ".tri" {
		return nil, errors.New("the triangles need their vertices, in a .vert file of the same name")
	}
	return readXYZ(data)
}

func readerByExtension(extension string) shapeReader {
	return map[string]shapeReader{".off": readOFF, ".obj": readOBJ, ".ply": readPLY, ".stl": readTextSTL, ".pcd": readPCD}[extension]
}

// startsWithNumber takes a copy of the scanner, so as to leave the field on the line.
func startsWithNumber(s text.Scanner) bool {
	_, ok := text.ParseFloat(s.Field())
	return ok
}

// foreignFormat explains the files that are commonly mistaken for shapes and maps.
func foreignFormat(data []byte) error {
	for _, format := range []struct{ magic, advice string }{
		{zipMagic, "a ZIP archive (as .xlsx files are): unpack or export it first"},
		{"\xff\xff\xff", "one of FreeSurfer's quad surfaces or curvature files: convert it with mris_convert"},
		{"\xff\xff\xfd", "one of FreeSurfer's quad surfaces: convert it with mris_convert"},
		{"\xfd7zXZ", "compressed with xz: unpack it first"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"},
		{"BZh91AY", "compressed with bzip2: unpack it first"},
		{"Kaydara FBX", "an FBX scene: export it as PLY or OBJ"},
		{"LASF", "a LAS scan: export it as PLY or XYZ"},
		{"version https://git-lfs", "a Git LFS pointer, not the data: fetch that with git lfs pull"},
		{"<!DOCTYPE html", "a web page: download the raw file"},
		{"<?xml", "XML: export the shape as PLY or OBJ"},
	} {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return errors.New("the file is " + format.advice)
		}
	}
	return volumeFormat(data)
}
