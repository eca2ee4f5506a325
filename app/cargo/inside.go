package cargo

import (
	"context"
	"fmt"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/meshio"
)

// reachShare is the share of a shape's diagonal beyond which a point is not carried along with it: it is likelier to be in other coordinates.
const reachShare = 0.5

// HoldsShape reports whether a file to carry is named like a mesh or a cloud. An .xyz file holds landmarks.
func HoldsShape(path string) bool {
	return slices.ContainsFunc([]string{".off", ".obj", ".ply", ".stl", ".pcd", ".glb", ".gltf", ".vtk", ".vtp", ".vtu"}, func(ending string) bool { return HasEnding(path, ending) })
}

// ReadInside reads landmarks, or a second shape, that lie within the source or round it, in its coordinates.
func ReadInside(path string, source *geom.Shape) (*Cargo, error) {
	if !HoldsShape(path) {
		placed, err := readPlaced(path, source, inSpace)
		if err != nil {
			return nil, err
		}
		return &Cargo{Kind: Landmarks, Inside: true, Path: path, Placed: placed, Warnings: placed.Warnings, Reading: placed.Reading}, nil
	}
	shape, warnings, err := meshio.ReadTextured(path)
	if err != nil {
		return nil, err
	}
	if shape.Space != "" && source.Space != "" && shape.Space != source.Space {
		for v, p := range shape.Points {
			shape.Points[v] = geom.Vec{X: -p.X, Y: -p.Y, Z: p.Z}
		}
		shape.Space = source.Space
	}
	low, high := shape.Bounds()
	if _, distance := transfer.NewLocator(source).Closest(low.Add(high).Scale(0.5)); !(distance <= reachShare*source.Diagonal()) {
		return nil, fmt.Errorf("%s: its middle is %.3g away from the source, which is %.3g across: the two must be in the same coordinates", path, distance, source.Diagonal())
	}
	return &Cargo{Kind: Shape, Inside: true, Path: path, Body: shape, Warnings: warnings}, nil
}

// Content returns what lies inside as a shape. Landmarks are a cloud, in which those that are left out are not finite.
func (c *Cargo) Content() *geom.Shape {
	if c.Kind == Shape {
		return c.Body
	}
	content := &geom.Shape{}
	for i := range c.Placed.List {
		content.Points = append(content.Points, c.Placed.At(i))
	}
	return content
}

// landingsInside has no points of the surfaces.
func (c *Cargo) landingsInside(ctx context.Context, along *transfer.Map) ([]transfer.Landing, error) {
	carried, err := along.Inside(ctx, c.Content())
	if err != nil {
		return nil, err
	}
	none := algo.SurfacePoint{Triangle: algo.None, Vertices: [3]int32{algo.None, algo.None, algo.None}}
	landings := make([]transfer.Landing, len(carried.Points))
	for i, at := range carried.Points {
		landings[i] = transfer.Landing{Found: carried.Found[i], At: at, From: none, To: none, Confidence: carried.Confidence[i]}
	}
	return landings, nil
}

func (c *Cargo) deliverShape(ctx context.Context, d *Delivery, along *transfer.Map, target *geom.Shape) error {
	carried, err := along.Inside(ctx, c.Body)
	if err != nil {
		return err
	}
	lost := 0
	for v, p := range carried.Points {
		if carried.Found[v] {
			d.Carried++
		} else if !p.IsFinite() && c.Body.Points[v].IsFinite() {
			lost++
		}
	}
	if lost > 0 {
		return fmt.Errorf("%s: %d of its %d vertices lie where the source has no counterpart, on pieces that have nothing to follow", c.Path, lost, len(carried.Points))
	}
	d.Total, d.shape, d.movedFrom = len(carried.Points), InSpaceOf(c.Body, target), c.Path
	d.moved = &algo.Result{Deformed: carried.Points, Mirrored: carried.Mirrored}
	return nil
}
