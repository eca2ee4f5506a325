package dataset

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"kedge/app/batch"
	"kedge/meshio"
)

const mapExtension = ".map"

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// FindTruth looks for a pair's truth in the usual layouts: SOURCE_TARGET.map, the two
// shapes' .vts files, or TARGET_SOURCE.map. It returns that as [meshio.ReadTruth] takes
// it, with the direction where the name tells it, or "".
func FindTruth(source, target string) (string, meshio.Direction) {
	var automatic meshio.Direction
	find := func(shape, name string) string {
		for _, place := range batch.TruthPlaces(filepath.Dir(shape)) {
			if path := filepath.Join(place, name); isFile(path) {
				return path
			}
		}
		return ""
	}
	from, to := batch.Stem(source), batch.Stem(target)
	if path := find(source, from+"_"+to+mapExtension); path != "" {
		return path, meshio.Forward
	}
	if first, second := find(source, from+".vts"), find(target, to+".vts"); first != "" && second != "" {
		return first + "," + second, automatic
	}
	if path := find(target, to+"_"+from+mapExtension); path != "" {
		return path, meshio.Reverse
	}
	return "", automatic
}

// readFolder pairs a folder's shapes as its truths do. Without such it takes each class of
// numbered poses as batch does, and if that leaves most shapes out, the first with each other.
func readFolder(root string) ([]Pair, error) {
	for i, folder := range batch.ShapePlaces(filepath.Clean(root)) {
		shapes, err := batch.ListShapes(folder)
		if err != nil && i == 0 {
			return nil, err
		}
		if len(shapes) < 2 {
			continue
		}
		names := pairsWithMaps(folder, shapes)
		if len(names) == 0 {
			names = pairsOfPoses(folder, shapes)
		}
		pairs := make([]Pair, len(names))
		for i, pair := range names {
			pairs[i] = newPair(filepath.Join(folder, pair[0]), filepath.Join(folder, pair[1]))
			pairs[i].Unlisted = true
		}
		return pairs, nil
	}
	return nil, fmt.Errorf("%s: the folder has neither two shapes nor the results of a batch", root)
}

func pairsWithMaps(folder string, shapes []string) (pairs [][2]string) {
	byStem := map[string]string{}
	for _, shape := range shapes {
		byStem[batch.Stem(shape)] = shape
	}
	for _, place := range batch.TruthPlaces(folder) {
		entries, _ := os.ReadDir(place) // most places are not there
		for _, entry := range entries {
			name, isMap := strings.CutSuffix(entry.Name(), mapExtension)
			// The shapes' own names may hold underscores too.
			for at, letter := range name {
				if !isMap || letter != '_' {
					continue
				}
				if source, target := byStem[name[:at]], byStem[name[at+1:]]; source != "" && target != "" {
					pairs = append(pairs, [2]string{source, target})
				}
			}
		}
		if len(pairs) > 0 {
			break
		}
	}
	return pairs
}

func pairsOfPoses(folder string, shapes []string) (pairs [][2]string) {
	poses, _ := batch.ReadPairs(folder) // which fails if there are none
	if 2*len(poses) >= len(shapes) {
		for _, pair := range poses {
			pairs = append(pairs, [2]string{pair.Source, pair.Target})
		}
		return pairs
	}
	for _, shape := range shapes[1:] {
		pairs = append(pairs, [2]string{shapes[0], shape})
	}
	return pairs
}
