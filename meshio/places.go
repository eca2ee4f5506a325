package meshio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/text"
	"kedge/meshio/table"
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
	// Name is the specimen's, in a file that can hold several.
	Name string
	// Space is the convention of the coordinates, in the formats that state one.
	Space geom.Space
	// Confidence is empty, or has an entry for each place. It is written where the format has room, and never read.
	Confidence []float32
	// Mirrored says that they were carried from a shape of the other hand. Only [WritePlaceTable] writes it.
	Mirrored bool
	// Reading says what the columns of a table with a header were taken for.
	Reading table.Reading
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
	specimens, err := ReadSpecimens(path)
	if err != nil {
		return Places{}, err
	}
	if len(specimens) > 1 {
		return Places{}, fmt.Errorf("%s: the file holds %d specimens, and not one", path, len(specimens))
	}
	return specimens[0], nil
}

// ReadSpecimens is [ReadPlaces] for a file that may hold several specimens, as a .tps file does.
func ReadSpecimens(path string) ([]Places, error) {
	sets, arePairs, err := readPlaceSets(path)
	if err == nil && arePairs {
		err = errors.New("the rows have six numbers, which is a place on each of two shapes, and not one place")
	}
	return sets, inFile(path, err)
}

// ErrNoPlacePairs is ReadPlacePairs's answer to a file of another form.
var ErrNoPlacePairs = errors.New("the file is no table with a place on each shape in a row")

// ReadPlacePairs reads rows of six numbers: a place on the source and one on the target.
func ReadPlacePairs(path string) ([2]Places, error) {
	sets, arePairs, err := readPlaceSets(path)
	if err != nil || !arePairs {
		return [2]Places{}, inFile(path, ErrNoPlacePairs)
	}
	return [2]Places(sets), nil
}

func readPlaceSets(path string) (sets []Places, arePairs bool, err error) {
	data, err := load(path)
	if err != nil {
		return nil, false, err
	}
	return parsePlaces(data)
}

func parsePlaces(data []byte) (sets []Places, arePairs bool, err error) {
	if npy.Is(data) {
		sets, err = npyPlaces(data)
		return sets, false, err
	}
	data, err = text.ToUTF8(data)
	if err != nil {
		return nil, false, err
	}
	read := placesReader(data)
	if read == nil {
		sets, err = tablePlaces(data)
		return sets, len(sets) == 2, err
	}
	sets, err = read(data)
	sets = slices.DeleteFunc(sets, func(p Places) bool { return len(p.List) == 0 })
	switch {
	case err != nil:
		return nil, false, err
	case len(sets) == 0:
		return nil, false, errors.New("the file has no landmarks")
	}
	return sets, false, checkLimit(len(sets[0].List), "landmarks", maxPlaces)
}

func oneSpecimen(read func([]byte) (Places, error)) func([]byte) ([]Places, error) {
	return func(data []byte) ([]Places, error) {
		places, err := read(data)
		return []Places{places}, err
	}
}

// placesReader recognises the formats that only landmarks have, and returns nil for all else.
func placesReader(data []byte) func([]byte) ([]Places, error) {
	const headSize = 512
	head := strings.ToLower(string(bytes.TrimSpace(data[:min(len(data), headSize)])))
	switch {
	case strings.HasPrefix(head, "{"):
		return oneSpecimen(readMarkups)
	case strings.HasPrefix(head, "<"):
		return oneSpecimen(readPickedPoints)
	case strings.HasPrefix(head, "#") && (strings.Contains(head, "fiducial") || strings.Contains(head, "# columns =")):
		return oneSpecimen(readFCSV)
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
		".tps": func(w *bufio.Writer, places Places) { writeTPS(w, places, filepath.Base(stemOf(path))) },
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
