package meshio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/text"
)

// maxPlaces bounds a file of landmarks.
const maxPlaces = 200_000

// Place is a landmark given by its position.
type Place struct {
	// Label may be empty.
	Label string
	// At is not finite for a landmark that is missing.
	At geom.Vec
}

// Places is the content of a file of landmarks.
type Places struct {
	List []Place
	// Space is the convention of the coordinates, in the formats that state one.
	Space geom.Space
	// Confidence is empty, or has an entry for each place. It is written where the format has room, and never read.
	Confidence []float32
}

// nowhere is the position of a missing landmark.
func nowhere() geom.Vec { return geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()} }

// Flipped returns the places in the other of the two conventions: with x and y negated.
func (p Places) Flipped() Places {
	p.List = slices.Clone(p.List)
	for i := range p.List {
		at := &p.List[i].At
		at.X, at.Y = 0-at.X, 0-at.Y
	}
	p.Space = map[geom.Space]geom.Space{geom.LPS: geom.RAS, geom.RAS: geom.LPS}[p.Space]
	return p
}

// PlaceExtensions lists the extensions of the files that WritePlaces writes. ".json" stands for ".mrk.json".
func PlaceExtensions() []string {
	return []string{".json", ".fcsv", ".pp", ".tps", ".csv", ".txt", ".xyz"}
}

// ReadPlaces reads landmarks from 3D Slicer's .mrk.json or .fcsv, MeshLab's .pp, a .tps file
// of one specimen, or rows of x, y and z with free labels, as text or from NumPy. The content
// decides the format. Coordinates are as the file has them.
func ReadPlaces(path string) (Places, error) {
	sets, err := readPlaceSets(path)
	if err == nil && len(sets) != 1 {
		err = errors.New("the rows have six numbers, which is a place on each of two shapes, and not one place")
	}
	if err != nil {
		return Places{}, inFile(path, err)
	}
	return sets[0], nil
}

// ErrNoPlacePairs is ReadPlacePairs's answer to a file of another form.
var ErrNoPlacePairs = errors.New("the file is no table with a place on each shape in a row")

// ReadPlacePairs reads rows of six numbers: a place on the source and one on the target.
func ReadPlacePairs(path string) ([2]Places, error) {
	sets, err := readPlaceSets(path)
	if err != nil || len(sets) != 2 {
		return [2]Places{}, inFile(path, ErrNoPlacePairs)
	}
	return [2]Places(sets), nil
}

func readPlaceSets(path string) ([]Places, error) {
	data, err := load(path)
	if err != nil {
		return nil, err
	}
	return parsePlaces(data)
}

func parsePlaces(data []byte) ([]Places, error) {
	if npy.Is(data) {
		return npyPlaces(data)
	}
	data, err := text.ToUTF8(data)
	if err != nil {
		return nil, err
	}
	read := placesReader(data)
	if read == nil {
		return tablePlaces(data)
	}
	places, err := read(data)
	if err == nil && len(places.List) == 0 {
		err = errors.New("the file has no landmarks")
	}
	if err == nil {
		err = checkLimit(len(places.List), "landmarks", maxPlaces)
	}
	return []Places{places}, err
}

// placesReader recognises the formats that only landmarks have, and returns nil for all else.
func placesReader(data []byte) func([]byte) (Places, error) {
	const headSize = 512
	head := strings.ToLower(string(bytes.TrimSpace(data[:min(len(data), headSize)])))
	switch {
	case strings.HasPrefix(head, "{"):
		return readMarkups
	case strings.HasPrefix(head, "<"):
		return readPickedPoints
	case strings.HasPrefix(head, "#") && (strings.Contains(head, "fiducial") || strings.Contains(head, "# columns =")):
		return readFCSV
	case tpsStart.MatchString(head):
		return readTPS
	}
	return nil
}

// HoldsPlaces reports whether a file is in one of the formats that only landmarks have.
func HoldsPlaces(path string) bool {
	data, err := load(path)
	if err == nil {
		data, err = text.ToUTF8(data)
	}
	return err == nil && placesReader(data) != nil
}

func npyPlaces(data []byte) ([]Places, error) {
	m, err := npy.Read(data)
	if err != nil {
		return nil, err
	}
	m = m.WithColumns(3)
	if m.Columns != 3 || m.Rows > maxPlaces {
		return nil, fmt.Errorf("the array is %d by %d, but landmarks need n by 3, with n up to %d", m.Rows, m.Columns, maxPlaces)
	}
	var places Places
	for row := range m.Rows {
		places.List = append(places.List, Place{At: geom.Vec{X: m.At(row, 0), Y: m.At(row, 1), Z: m.At(row, 2)}})
	}
	return []Places{places}, nil
}

// WritePlaces writes landmarks atomically, in the format of the name's extension, one of
// [PlaceExtensions]. A missing one keeps its row, and is marked as the format has it.
// Slicer's formats state the places' Space, or LPS if they have none.
func WritePlaces(path string, places Places) error {
	write := map[string]func(*bufio.Writer, Places){
		".json": writeMarkups, ".fcsv": writeFCSV, ".pp": writePickedPoints, ".csv": writePlaceTable, ".txt": writePlaceRows, ".xyz": writePlaceRows,
		".tps": func(w *bufio.Writer, places Places) { writeTPS(w, places, path) },
	}[extension(path)]
	if write == nil {
		return inFile(path, errors.New("a name for landmarks must end in .mrk.json, .fcsv, .pp, .tps, .csv, .txt or .xyz"))
	}
	return writeEncoded(path, func(w *bufio.Writer) { write(w, places) })
}

// remark says, for a format's free text, how far a place can be trusted.
func (p Places) remark(i int) string {
	switch {
	case !p.List[i].At.IsFinite():
		return "no counterpart"
	case i < len(p.Confidence):
		return fmt.Sprintf("confidence %.2f", p.Confidence[i])
	}
	return ""
}
