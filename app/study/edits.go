package study

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"kedge/algo/geom"
)

// Edits are all that the user has done to the landmarks. They never change: each method returns new ones.
// They hold places on the shapes and not points of the mesh, so they outlast another template.
type Edits []Edit

// Edit is what has been done to one landmark.
type Edit struct {
	// Key is the landmark's. IsAdded says that no template's file has it.
	Key     string `json:"key"`
	IsAdded bool   `json:"added,omitempty"`
	// Label, unless it is empty, replaces the templates'.
	Label string `json:"label,omitempty"`
	// Everywhere is where an added one is: a point of the mean, as it lay on a few shapes.
	Everywhere []Spot `json:"everywhere,omitempty"`
	// Corrected are its places on single shapes.
	Corrected []Spot `json:"corrected,omitempty"`
}

// Spot is a place on a shape, in its coordinates. The digest says which shape, and the name is for messages.
type Spot struct {
	Name   string     `json:"shape"`
	Digest string     `json:"digest"`
	At     [3]float64 `json:"at"`
}

func (s *Specimen) spot(at geom.Vec) Spot {
	return Spot{s.Name, s.Digest, [3]float64{at.X, at.Y, at.Z}}
}

func (s Spot) place() geom.Vec { return geom.Vec{X: s.At[0], Y: s.At[1], Z: s.At[2]} }

// with returns the edits with one landmark's changed. The change must not write into its slices.
func (e Edits) with(key string, change func(*Edit)) Edits {
	e, k := slices.Clone(e), slices.IndexFunc(e, func(edit Edit) bool { return edit.Key == key })
	if k < 0 {
		e, k = append(e, Edit{Key: key}), len(e)
	}
	change(&e[k])
	return e
}

// Added returns the edits with a further landmark, which has no place yet, and its key.
func (e Edits) Added(label string) (Edits, string) {
	for n := 1; ; n++ {
		if key := fmt.Sprint("+", n); !slices.ContainsFunc(e, func(edit Edit) bool { return edit.Key == key }) {
			return append(slices.Clone(e), Edit{Key: key, IsAdded: true, Label: label}), key
		}
	}
}

// Without returns the edits without a landmark's. One that was added is then gone.
func (e Edits) Without(key string) Edits {
	return slices.DeleteFunc(slices.Clone(e), func(edit Edit) bool { return edit.Key == key })
}

// Renamed returns the edits with another label for a landmark.
func (e Edits) Renamed(key, label string) Edits {
	return e.with(key, func(edit *Edit) { edit.Label = label })
}

// Placed returns the edits with an added landmark carried to all shapes from some spots: see [Results.Spots].
func (e Edits) Placed(key string, spots []Spot) Edits {
	return e.with(key, func(edit *Edit) { edit.Everywhere = spots })
}

// Corrected returns the edits with a landmark's place on one specimen. A place that is not finite takes its correction back.
func (e Edits) Corrected(key string, specimen *Specimen, at geom.Vec) Edits {
	return e.with(key, func(edit *Edit) {
		edit.Corrected = slices.DeleteFunc(slices.Clone(edit.Corrected), func(s Spot) bool { return s.Digest == specimen.Digest })
		if at.IsFinite() {
			edit.Corrected = append(edit.Corrected, specimen.spot(at))
		}
	})
}

type editsRecord struct {
	Version   int   `json:"kedge_corrections"`
	Landmarks Edits `json:"landmarks"`
}

// readEdits refuses a damaged file, as the next edit would replace it.
func readEdits(folder string) (Edits, error) {
	var record editsRecord
	path := filepath.Join(folder, editsFile)
	if !isFile(path) {
		return nil, nil
	}
	if err := readJSON(path, &record); err != nil {
		return nil, fmt.Errorf("%w; mend it, or move it away to do without its corrections", err)
	}
	return record.Landmarks, checkVersion(path, record.Version)
}

// Save writes the edits into a folder of results, where every later run finds them. They replace those that were last read
// or saved there. If the folder has others by now, as from a second window, it keeps those in a file whose path it returns.
func (e Edits) Save(folder string, last Edits) (setAside string, _ error) {
	path := filepath.Join(folder, editsFile)
	if found, err := readEdits(folder); err != nil || !slices.EqualFunc(found, last, Edit.equal) && len(found) > 0 {
		setAside = strings.TrimSuffix(path, ".json") + time.Now().Format("-20060102-150405.000") + ".json"
		if err := os.Rename(path, setAside); err != nil {
			return "", err
		}
	}
	return setAside, writeJSON(path, editsRecord{formatVersion, e})
}

func (e Edit) equal(other Edit) bool {
	return e.Key == other.Key && e.IsAdded == other.IsAdded && e.Label == other.Label &&
		slices.Equal(e.Everywhere, other.Everywhere) && slices.Equal(e.Corrected, other.Corrected)
}
