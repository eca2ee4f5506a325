package batch

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// poseExtensions are those that only shapes have, in the order in which one of
// several files of a pose is chosen.
var poseExtensions = []string{".mat", ".vert", ".off", ".ply", ".obj", ".stl", ".pcd", ".xyz", ".pts", ".glb", ".gltf", ".vtp", ".vtk", ".vtu"}

// splitName returns "data/cat0" and ".off" for "data/cat0.OFF.gz".
func splitName(name string) (stem, extension string) {
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	extension = filepath.Ext(name)
	return strings.TrimSuffix(name, extension), strings.ToLower(extension)
}

// Stem returns a shape's name without its folder and extensions: "cat0" for "data/cat0.off.gz".
func Stem(name string) string {
	stem, _ := splitName(filepath.Base(name))
	return stem
}

// classOf returns a shape's name without its pose's number: "cat" for "cat10.off".
func classOf(name string) string {
	return strings.TrimRight(strings.TrimRight(Stem(name), "0123456789"), "_-. ")
}

// ListShapes returns the names of a folder's shapes, one file for each, by class and then by number.
func ListShapes(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	fileOf := map[string]string{}
	for _, wanted := range slices.Backward(poseExtensions) {
		for _, entry := range entries {
			if stem, extension := splitName(entry.Name()); extension == wanted && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				fileOf[stem] = entry.Name()
			}
		}
	}
	return slices.SortedFunc(maps.Values(fileOf), func(a, b string) int {
		return cmp.Or(cmp.Compare(classOf(a), classOf(b)), cmp.Compare(len(Stem(a)), len(Stem(b))), cmp.Compare(a, b))
	}), nil
}

func pairPoses(folder string) ([]Pair, error) {
	files, err := ListShapes(folder)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	first := ""
	for _, file := range files {
		if first == "" || classOf(file) != classOf(first) {
			first = file
		} else {
			pairs = append(pairs, Pair{Source: first, Target: file, folder: folder})
		}
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s: the folder has no two poses of a class, such as cat0.off and cat1.off", folder)
	}
	return pairs, nil
}
