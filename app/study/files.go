package study

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/batch"
	"kedge/meshio"
	"kedge/meshio/table"
)

// Collect returns the study of a folder of shapes, of a text file that names one on each line, or of the shapes themselves.
func Collect(paths ...string) (*Study, error) {
	if len(paths) != 1 {
		return &Study{Files: paths}, nil
	}
	info, err := os.Stat(paths[0])
	if err != nil {
		return nil, fmt.Errorf("%s: there is no such folder or file", paths[0])
	}
	if !info.IsDir() {
		files, err := readList(paths[0])
		return &Study{Files: files}, err
	}
	files, err := listFolder(paths[0])
	return &Study{Files: files, Source: paths[0]}, err
}

// listFolder also looks in the sub-folders in which data sets keep their shapes.
func listFolder(root string) ([]string, error) {
	for i, folder := range batch.ShapePlaces(filepath.Clean(root)) {
		names, err := batch.ListShapes(folder)
		if err != nil && i == 0 {
			return nil, err
		}
		if len(names) < 2 {
			continue
		}
		for k, name := range names {
			names[k] = filepath.Join(folder, name)
		}
		return names, nil
	}
	return nil, fmt.Errorf("%s: an atlas needs two shapes or more, and the folder has fewer", root)
}

// readList takes names to start from the list's folder or, failing that, from the working folder.
func readList(path string) (files []string, _ error) {
	if !slices.Contains([]string{".txt", ".lst", ".csv", ".tsv"}, strings.ToLower(filepath.Ext(path))) {
		return nil, fmt.Errorf("%s: an atlas needs a folder, a list of files, or two shapes or more", path)
	}
	rows, err := readRows(path)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		name := strings.Trim(row.Text, " \t\r\",;")
		file := filepath.Join(filepath.Dir(path), name)
		if filepath.IsAbs(name) || !isFile(file) && isFile(name) {
			file = name
		}
		if isHeading := i == 0 && !isFile(file) && filepath.Ext(name) == ""; !isHeading {
			files = append(files, file)
		}
	}
	if !slices.ContainsFunc(files, isFile) {
		return nil, fmt.Errorf("%s: as a list it must name a shape's file on each line, but no line does", path)
	}
	return files, nil
}

// readRows returns those of a small table, without comments and empty ones.
func readRows(path string) ([]table.Row, error) {
	const longest = 64 << 20
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, fmt.Errorf("%s: there is no such file", path)
	case info.Size() > longest:
		return nil, fmt.Errorf("%s: the file is longer than the limit of %d MiB", path, longest>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := table.Rows(data)
	if err != nil || slices.ContainsFunc(rows, func(r table.Row) bool { return strings.ContainsAny(r.Text, "\x00\x01\x02\x03") }) {
		return nil, fmt.Errorf("%s: the file is not plain text: save it as CSV", path)
	}
	return slices.DeleteFunc(rows, func(r table.Row) bool { return r.IsEmpty() || strings.HasPrefix(r.Text, "#") }), nil
}

// named gives each file its name without extensions, with a number where two would be alike on any file system.
func named(files []string) []Specimen {
	specimens, owners := make([]Specimen, len(files)), map[string]int{}
	for k, file := range slices.Backward(files) {
		owners[strings.ToLower(batch.Stem(file))] = k + 1
	}
	for k, file := range files {
		name := batch.Stem(file)
		for n := 2; !slices.Contains([]int{0, k + 1}, owners[strings.ToLower(name)]); n++ {
			name = fmt.Sprintf("%s-%d", batch.Stem(file), n)
		}
		owners[strings.ToLower(name)], specimens[k] = k+1, Specimen{Name: name, Path: file}
	}
	return specimens
}

// digestOf returns that of a shape's content. What cannot be read is left out here, and reported when the shape is loaded.
func digestOf(path string) string {
	hash := sha256.New()
	for _, name := range meshio.ShapeFiles(path) {
		if !isFile(name) { // to read a pipe would empty it
			continue
		}
		if file, err := os.Open(name); err == nil {
			_, _ = io.Copy(hash, file)
			_ = file.Close()
		}
	}
	if extensionOf(path) == ".gltf" { // whose vertices may be in other files
		if shape, err := meshio.ReadShape(path); err == nil {
			_ = binary.Write(hash, binary.LittleEndian, shape.Points)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// extensionOf returns the lower-case one that decides a file's format.
func extensionOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
