package cargo

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"kedge/algo/geom"
	"kedge/meshio"
	"kedge/meshio/table"
)

const notUTF8 = ": some labels are not in UTF-8, and may come out garbled: save the file as UTF-8."

// settledBy names the flags of kedge transfer that decide between two readings of a table.
var settledBy = map[table.Choice]string{
	table.ChooseHeaderRows: "; --header-rows says how many rows stand above the data",
	table.ChooseColumns:    "; --vertex-column and --columns say what each column is",
	table.ChooseBase:       "; --vertex-base changes that",
	table.ChooseKind:       "; --as says whether it holds landmarks, values or labels",
}

// Read reads a file of landmarks, or one with a row for each of the source's vertices.
func Read(path string, as Kind, source *geom.Shape) (*Cargo, error) {
	return ReadWith(path, as, source, meshio.ValueOptions{})
}

// ReadWith is [Read] with options for a table of values or labels. It sets their Content and Points.
func ReadWith(path string, as Kind, source *geom.Shape, options meshio.ValueOptions) (*Cargo, error) {
	if as == Landmarks || as == Auto && meshio.HoldsPlaces(path) {
		return readLandmarks(path, source)
	}
	options.Content, options.Points = map[Kind]meshio.Content{Values: meshio.NumberContent, Labels: meshio.LabelContent}[as], source.Points
	values, err := meshio.ReadValuesWith(path, len(source.Points), options)
	mayBeLandmarks := as == Auto && options.Carried == nil && options.VertexColumn == "" && options.HeaderRows == nil
	switch {
	case err != nil && mayBeLandmarks:
		return landmarksInstead(path, source, withFlag(err))
	case err != nil:
		return nil, withFlag(err)
	case mayBeLandmarks && values.Words != nil && countDistinct(values.Words) == len(values.Words):
		if c, err := readLandmarks(path, source); err == nil && c.Placed.far == 0 {
			c.Warnings = append(c.Warnings, path+": it has a row for each vertex, but no label twice, so it is taken for landmarks"+settledBy[table.ChooseKind]+".")
			return c, nil
		}
	}
	return ofTable(path, as, values)
}

func countDistinct(labels []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(labels))))
}

// withFlag adds the flag that helps to an error about a table.
func withFlag(err error) error {
	if doubt, is := errors.AsType[*table.DoubtError](err); is {
		return fmt.Errorf("%w%s", err, settledBy[doubt.Choice])
	}
	const longestHeader = 3
	if count, is := errors.AsType[*meshio.RowCountError](err); is && count.Rows >= count.Vertices-1 && count.Rows <= count.Vertices+longestHeader {
		return fmt.Errorf("%w%s", err, settledBy[table.ChooseHeaderRows])
	}
	return err
}

// landmarksInstead reads a file that failed as a table of the vertices' own. Such a table with a fault must not pass for landmarks.
func landmarksInstead(path string, source *geom.Shape, tableErr error) (*Cargo, error) {
	c, err := readLandmarks(path, source)
	_, isDoubt := errors.AsType[*table.DoubtError](tableErr)
	count, isMiscounted := errors.AsType[*meshio.RowCountError](tableErr)
	switch {
	case err != nil && (!isMiscounted || 2*count.Rows > count.Vertices):
		return nil, tableErr
	case err != nil:
		return nil, fmt.Errorf("%w; nor is it landmarks: %s", tableErr, strings.TrimPrefix(err.Error(), path+": "))
	case isDoubt && len(c.Placed.List) == len(source.Points):
		return nil, tableErr
	case 2*c.Placed.far > len(c.Placed.List):
		return nil, fmt.Errorf("%w; as landmarks, most would lie far from the source%s; for points within it, %s", tableErr, settledBy[table.ChooseKind], insideRemedy)
	case coversVertices(c.Placed.List, len(source.Points)):
		return nil, fmt.Errorf("%w%s", tableErr, settledBy[table.ChooseKind])
	}
	return c, nil
}

// coversVertices reports whether there is a place for each vertex, or for about each with labels that recur.
func coversVertices(places []meshio.Place, vertices int) bool {
	labels := make([]string, len(places))
	for i, place := range places {
		labels[i] = place.Label
	}
	const slack = 10 // one in so many
	return len(places) == vertices || slack*max(len(places)-vertices, vertices-len(places)) <= vertices && labels[0] != "" && 2*countDistinct(labels) <= len(places)
}

func readLandmarks(path string, source *geom.Shape) (*Cargo, error) {
	placed, err := readPlaced(path, source, onSurface)
	if err != nil {
		return nil, err
	}
	return &Cargo{Kind: Landmarks, Path: path, Placed: placed, Warnings: placed.Warnings, Reading: placed.Reading}, nil
}

func ofTable(path string, as Kind, values *meshio.Values) (*Cargo, error) {
	c := &Cargo{Kind: as, Path: path, Table: values, Reading: slices.Clone(values.Reading)}
	switch {
	case values.Words != nil && as == Values:
		return nil, fmt.Errorf("%s: the file holds words, which cannot be interpolated", path)
	case values.Words != nil:
		c.Kind = Labels
	case as != Auto:
	case slices.ContainsFunc(values.Numbers, func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) }):
		c.Kind = Values
	default:
		c.Kind, c.Assumed = Labels, true
	}
	for i, use := range c.Reading {
		if use.As == meshio.CarriedRole {
			c.Reading[i].As = table.Role(c.Kind)
		}
	}
	for _, doubt := range values.Doubts {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%s: %s%s.", path, doubt.Text, settledBy[doubt.Choice]))
	}
	isGarbled := func(word string) bool { return !utf8.ValidString(word) }
	if slices.ContainsFunc(append(values.WordColumns(), values.Names), func(words []string) bool { return slices.ContainsFunc(words, isGarbled) }) {
		c.Warnings = append(c.Warnings, path+notUTF8)
	}
	return c, nil
}
