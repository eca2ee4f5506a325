package cargo

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/meshio"
)

// Delivery is a cargo on the target, ready to be written.
type Delivery struct {
	// Carried of the Total landmarks or vertices have a counterpart; Unit names them.
	Carried, Total int
	Unit           string
	// Places is empty unless landmarks were carried.
	Places meshio.Places
	// Original may be set to the target's file. A texture is then written with all else of it that the format can hold.
	Original string
	// Warnings says, after Write, what of the original was lost.
	Warnings []string

	path  string
	table *meshio.Values
	shape *geom.Shape
	// moved has the positions of a second shape, which was read from the file movedFrom.
	moved     *algo.Result
	movedFrom string
}

// Deliver carries the cargo along a map, into the form that a file of some name can hold.
func (c *Cargo) Deliver(ctx context.Context, along *transfer.Map, target *geom.Shape, path string) (*Delivery, error) {
	if err := c.CheckName(path); err != nil {
		return nil, err
	}
	d := &Delivery{path: path, Total: len(target.Points), Unit: "vertices"}
	if c.Kind == Landmarks {
		return d, c.deliverLandmarks(ctx, d, along, target)
	}
	if c.Kind == Shape {
		return d, c.deliverShape(ctx, d, along, target)
	}
	for _, origin := range along.Origins() {
		if transfer.NearestVertex(origin) != algo.None {
			d.Carried++
		}
	}
	switch c.Kind {
	case Values:
		d.table = &meshio.Values{Names: c.Table.Names, Columns: c.Table.Columns, Numbers: along.Values(c.Table.Numbers, c.Table.Columns)}
	case Labels:
		d.table = c.labelsOf(along.Voters(c.SameLabel))
	default:
		return d, c.deliverTexture(ctx, d, along, target)
	}
	return d, nil
}

// Landings returns where each landmark lands, taken at its closest point of the source.
func (c *Cargo) Landings(along *transfer.Map) []transfer.Landing {
	landings := make([]transfer.Landing, len(c.Placed.List))
	for i := range landings {
		landings[i] = along.Place(c.Placed.At(i))
	}
	return landings
}

func (c *Cargo) deliverLandmarks(ctx context.Context, d *Delivery, along *transfer.Map, target *geom.Shape) (err error) {
	d.Total, d.Unit, d.Places.Space = len(c.Placed.List), "landmarks", target.Space
	if c.Placed.SpaceInferred { // shapes from one source share their convention
		d.Places.Space = cmp.Or(target.Space, c.Placed.Space)
	}
	var landings []transfer.Landing
	if c.Inside {
		landings, err = c.landingsInside(ctx, along)
	} else {
		landings = c.Landings(along)
	}
	for i, landing := range landings {
		d.Places.List = append(d.Places.List, meshio.Place{Label: c.Placed.List[i].Label, At: landing.At})
		d.Places.Confidence = append(d.Places.Confidence, landing.Confidence)
		if landing.Found {
			d.Carried++
		}
	}
	if slices.ContainsFunc(d.Places.Confidence, func(x float32) bool { return math.IsNaN(float64(x)) }) {
		d.Places.Confidence = nil
	}
	return err
}

// labelsOf marks no counterpart with -1, or with NaN if that is a label.
func (c *Cargo) labelsOf(voters []int32) *meshio.Values {
	table, none := &meshio.Values{Names: c.Table.Names, Columns: c.Table.Columns}, -1.0
	if slices.Contains(c.Table.Numbers, none) {
		none = math.NaN()
	}
	for i, column := range c.Table.WordColumns() {
		words := make([]string, len(voters))
		for t, v := range voters {
			if v != algo.None {
				words[t] = column[v]
			}
		}
		if i == 0 {
			table.Words = words
		} else {
			table.MoreWords = append(table.MoreWords, words)
		}
	}
	if table.Words != nil {
		return table
	}
	for _, v := range voters {
		if v == algo.None {
			table.Numbers = append(table.Numbers, slices.Repeat([]float64{none}, table.Columns)...)
		} else {
			table.Numbers = append(table.Numbers, c.row(v)...)
		}
	}
	return table
}

// deliverTexture gives vertex colours where there can be no texture.
func (c *Cargo) deliverTexture(ctx context.Context, d *Delivery, along *transfer.Map, target *geom.Shape) (err error) {
	d.shape = &geom.Shape{Points: target.Points, Triangles: target.Triangles, Space: target.Space}
	if c.Painted.Texture != nil && !target.IsCloud() && !HasEnding(d.path, ".off") && !HasEnding(d.path, ".xyz") {
		d.shape.Texture, err = along.Texture(ctx, c.Painted.Texture)
		return err
	}
	d.shape.Colors = along.Colors(c.Painted.Texture, c.Painted.Colors)
	for v, colour := range d.shape.Colors {
		d.shape.Colors[v] = cmp.Or(colour, transfer.Bare)
	}
	return nil
}

// Files returns all that Write writes: the file that was named, and a texture's pictures and materials.
func (d *Delivery) Files() []string {
	if d.shape == nil {
		return []string{d.path}
	}
	return append([]string{d.path}, meshio.CompanionFiles(d.path, d.shape)...)
}

// Write writes the files, each atomically.
func (d *Delivery) Write() error {
	switch {
	case d.moved != nil:
		return d.noting(WriteWrapped(d.path, d.movedFrom, d.shape, d.moved))
	case d.shape != nil && d.Original != "":
		return d.noting(meshio.WritePainted(d.path, d.Original, d.shape))
	case d.shape != nil:
		return meshio.WriteShape(d.path, d.shape)
	case d.table != nil:
		return meshio.WriteValues(d.path, d.table)
	}
	return meshio.WritePlaces(d.path, d.Places)
}

func (d *Delivery) noting(warning string, err error) error {
	if warning != "" {
		d.Warnings = []string{warning}
	}
	return err
}

// Summary says how much was carried.
func (d *Delivery) Summary() string {
	if d.Carried == d.Total {
		return fmt.Sprintf("all %d %s have a counterpart", d.Total, d.Unit)
	}
	if d.moved != nil {
		return fmt.Sprintf("%d of %d %s have a counterpart, and the rest follow their neighbours", d.Carried, d.Total, d.Unit)
	}
	return fmt.Sprintf("%d of %d %s have a counterpart, and the rest are marked", d.Carried, d.Total, d.Unit)
}
