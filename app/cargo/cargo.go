// Package cargo is what a map carries, as the user's files hold it: landmarks, values,
// labels or a texture. The command line and the window share it.
package cargo

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio"
)

// Kind says how something is carried. The values are typed as a flag.
type Kind string

// The kinds. Auto lets a file's content decide.
const (
	Auto      Kind = "auto"
	Landmarks Kind = "landmarks"
	Values    Kind = "values"
	Labels    Kind = "labels"
	Texture   Kind = "texture"
)

// FileKinds lists what [Read] can take a file for.
var FileKinds = []Kind{Auto, Landmarks, Values, Labels}

// Cargo is something on the source. It never changes once made.
type Cargo struct {
	Kind Kind
	// Path is the file that it came from; it is empty for a texture.
	Path string
	// Assumed is set if whole numbers were taken for labels, and might be values.
	Assumed  bool
	Warnings []string

	// One of these is set, by Kind. Painted is the source with the texture or the colours to carry.
	Placed  *Placed
	Table   *meshio.Values
	Painted *geom.Shape
}

// Read reads a file of landmarks, or one with a row for each of the source's vertices.
func Read(path string, as Kind, source *geom.Shape) (*Cargo, error) {
	if as == Landmarks || as == Auto && meshio.HoldsPlaces(path) {
		return readLandmarks(path, source)
	}
	table, err := meshio.ReadValues(path, len(source.Points))
	if err != nil && as == Auto {
		c, placesErr := readLandmarks(path, source)
		_, hasRows := errors.AsType[*meshio.RowCountError](err)
		// Three columns of values with a row too few must not pass for landmarks.
		if placesErr == nil && (!hasRows || 2*c.Placed.far <= len(c.Placed.List)) {
			return c, nil
		}
		if placesErr != nil && placesErr.Error() != err.Error() {
			err = fmt.Errorf("%w; nor is it landmarks: %s", err, strings.TrimPrefix(placesErr.Error(), path+": "))
		} else if placesErr == nil {
			err = fmt.Errorf("%w; as landmarks, most would lie far from the source", err)
		}
	}
	if err != nil {
		return nil, err
	}
	c := &Cargo{Kind: as, Path: path, Table: table}
	switch {
	case table.Words != nil && as == Values:
		return nil, fmt.Errorf("%s: the file holds words, which cannot be interpolated", path)
	case table.Words != nil:
		c.Kind = Labels
	case as != Auto:
	case slices.ContainsFunc(table.Numbers, func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) }):
		c.Kind = Values
	default:
		c.Kind, c.Assumed = Labels, true
	}
	return c, nil
}

func readLandmarks(path string, source *geom.Shape) (*Cargo, error) {
	placed, err := ReadPlaced(path, source)
	if err != nil {
		return nil, err
	}
	return &Cargo{Kind: Landmarks, Path: path, Placed: placed, Warnings: placed.Warnings}, nil
}

// OfTexture returns a shape's texture or, without one, its vertex colours. It returns nil if it has neither.
func OfTexture(painted *geom.Shape) *Cargo {
	if painted.Texture == nil && len(painted.Colors) == 0 {
		return nil
	}
	return &Cargo{Kind: Texture, Painted: painted}
}

// Extensions lists the endings under which the cargo can be saved, the fittest first.
func (c *Cargo) Extensions() []string {
	all := Extensions(c.Kind)
	if c.Table != nil && c.Table.Words != nil {
		all = slices.DeleteFunc(all, func(ending string) bool { return ending == ".npy" })
	}
	if own := slices.IndexFunc(all, func(ending string) bool { return HasEnding(c.Path, ending) }); own > 0 {
		all[0], all[own] = all[own], all[0]
	}
	return all
}

// Extensions lists the endings under which a kind can be saved.
func Extensions(kind Kind) []string {
	switch kind {
	case Landmarks:
		return []string{".csv", ".mrk.json", ".fcsv", ".pp", ".tps", ".txt", ".xyz", ".json"}
	case Texture:
		return []string{".glb", ".gltf", ".obj", ".ply", ".off", ".xyz"}
	}
	return meshio.ValueExtensions()
}

// HasEnding reports whether a name ends so, in any case of letters and before any ".gz".
func HasEnding(path, ending string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz"), ending)
}

// CheckName returns an error unless the cargo can be saved under a name.
func (c *Cargo) CheckName(path string) error {
	endings := c.Extensions()
	if slices.ContainsFunc(endings, func(ending string) bool { return HasEnding(path, ending) }) {
		return nil
	}
	return fmt.Errorf("%s: for %s the name must end in one of %s", path, c.Kind, strings.Join(endings, " "))
}

// SameLabel reports whether two source vertices have the same row of the table.
func (c *Cargo) SameLabel(a, b int32) bool {
	if c.Table.Words != nil {
		return c.Table.Words[a] == c.Table.Words[b]
	}
	return slices.Equal(c.row(a), c.row(b))
}

func (c *Cargo) row(vertex int32) []float64 {
	return c.Table.Numbers[int(vertex)*c.Table.Columns:][:c.Table.Columns]
}
