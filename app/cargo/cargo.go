// Package cargo is what a map carries, as the user's files hold it: landmarks, values,
// labels, a texture or a second shape. The command line and the window share it.
package cargo

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio"
	"kedge/meshio/table"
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
	Shape     Kind = "shape"
)

// FileKinds lists what [Read] can take a file for.
var FileKinds = []Kind{Auto, Landmarks, Values, Labels}

// Cargo is something on the source. It never changes once made.
type Cargo struct {
	Kind Kind
	// Path is the file that it came from; it is empty for a texture.
	Path string
	// Inside is set for a shape, and for landmarks that keep their depth and do not go to the surface.
	Inside bool
	// Assumed is set if whole numbers were taken for labels, and might be values.
	Assumed  bool
	Warnings []string
	// Reading says what the columns of a table were taken for.
	Reading table.Reading

	// One of these is set, by Kind. Painted is the source with the texture or the colours to carry, and Body is a second shape.
	Placed  *Placed
	Table   *meshio.Values
	Painted *geom.Shape
	Body    *geom.Shape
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
	case Texture, Shape:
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
		return c.Table.Words[a] == c.Table.Words[b] && !slices.ContainsFunc(c.Table.MoreWords, func(words []string) bool { return words[a] != words[b] })
	}
	return slices.Equal(c.row(a), c.row(b))
}

func (c *Cargo) row(vertex int32) []float64 {
	return c.Table.Numbers[int(vertex)*c.Table.Columns:][:c.Table.Columns]
}
