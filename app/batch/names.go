package batch

import (
	"os"
	"path/filepath"
	"strings"
)

// ShapePlaces returns the folders that may hold a data set's shapes, the likeliest first.
func ShapePlaces(folder string) []string {
	places := []string{folder}
	for _, name := range []string{"off", "shapes", "meshes"} {
		places = append(places, filepath.Join(folder, name))
	}
	return places
}

// path finds a file beside the list or, failing that, from the working folder.
func (p Pair) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	if beside := filepath.Join(p.folder, name); exists(beside) || !exists(name) {
		return beside
	}
	return name
}

// shapePath also takes a name without its extension, so that one list serves a data set in any format and layout.
func (p Pair) shapePath(name string) string {
	path := p.path(name)
	if isFile(path) || filepath.IsAbs(name) {
		return path
	}
	for _, folder := range []string{p.folder, "."} {
		if found := findShape(folder, name); found != "" {
			return found
		}
	}
	return path
}

// findShape returns the file of a name without an extension in a data set's folder, or "".
func findShape(folder, name string) string {
	for _, place := range ShapePlaces(folder) {
		for _, extension := range poseExtensions {
			for _, ending := range []string{extension, extension + ".gz"} {
				if path := filepath.Join(place, name+ending); isFile(path) {
					return path
				}
			}
		}
	}
	return ""
}

// truthPath also looks for a name without a folder in the source's [TruthPlaces], where it may lack its extension.
func (p Pair) truthPath(name, source string) string {
	path := p.path(name)
	if exists(path) || strings.ContainsAny(name, `/\`) {
		return path
	}
	for _, place := range TruthPlaces(filepath.Dir(source)) {
		for _, extension := range []string{"", ".map", ".vts"} {
			if found := filepath.Join(place, name+extension); isFile(found) {
				return found
			}
		}
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
