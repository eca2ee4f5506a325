package batch

import "path/filepath"

// truthFolders are where public data sets keep their truths: in the shapes' folder, or beside it.
var truthFolders = []string{"corres", "Corrs", "maps", "correspondences"}

// TruthPlaces returns the folders that may hold the truths of a folder's shapes, the likeliest first.
func TruthPlaces(folder string) []string {
	places := []string{folder}
	for _, name := range truthFolders {
		places = append(places, filepath.Join(folder, name), filepath.Join(folder, "..", name))
	}
	return places
}

// samplesOf returns a shape's .vts file. If it has none, the name is that of the likeliest, for the message.
func samplesOf(shape string) string {
	for _, place := range TruthPlaces(filepath.Dir(shape)) {
		if path := filepath.Join(place, Stem(shape)+".vts"); exists(path) {
			return path
		}
	}
	stem, _ := splitName(shape)
	return stem + ".vts"
}
