// Package sample generates Kedge's built-in shapes: a small dragon in two poses,
// as whole meshes, as a patch with holes and as point clouds, with the true map;
// a [Collection] of dragons' heads with their true landmarks; and a [Sequence] of frames.
//
// The dragon is about two units tall, stands Y-up and faces +Z. Its surface is
// closed, manifold and in one piece. Each call builds the same shapes anew, so a
// caller may change them.
package sample

import (
	"image/color"
	"math/rand/v2"

	"kedge/algo/geom"
)

const (
	defaultVertices = 10_000
	// fewestVertices is the least that still gives the dragon its limbs.
	fewestVertices = 500
)

// Pair is two shapes and the true map between them. Their vertices and triangles
// are in unrelated orders. Only the source has colours.
type Pair struct {
	// Name is for display.
	Name           string
	Source, Target *geom.Shape
	// Truth holds the target vertex of each source vertex.
	Truth []int32
	// Partial says that the pair is to be matched with the option of that name.
	Partial bool
}

// Figure returns the dragon waving and the dragon leaping, with about 10,000 vertices each.
func Figure() Pair { return FigureOfSize(defaultVertices) }

// FigureOfSize returns [Figure] with a number of vertices within a few percent of
// the one given, and no fewer than about 500. Time and memory grow in proportion.
func FigureOfSize(vertices int) Pair {
	rest := restShape(max(vertices, fewestVertices))
	return posedPair("Dragon", rest, rest.Triangles)
}

// Patch returns the waving dragon's upper body, with holes in it, and the target of [Figure].
func Patch() Pair {
	rest := restShape(defaultVertices)
	pair := posedPair("Dragon patch", rest, patchTriangles(rest))
	pair.Partial = true
	return pair
}

// Cloud returns the points of [Figure] without the triangles.
func Cloud() Pair {
	pair := Figure()
	pair.Name = "Dragon cloud"
	pair.Source.Triangles, pair.Target.Triangles = nil, nil
	return pair
}

// posedPair poses a part of the rest shape as the source and all of it as the target.
func posedPair(name string, rest *geom.Shape, part [][3]int32) Pair {
	pair, _ := posedPairAtRest(name, rest, part)
	return pair
}

// posedPairAtRest also returns where each source vertex is at rest.
func posedPairAtRest(name string, rest *geom.Shape, part [][3]int32) (Pair, []geom.Vec) {
	random := rand.New(rand.NewPCG(1, 2))
	skins := make([]skin, len(rest.Points))
	for v, p := range rest.Points {
		skins[v] = skinAt(p)
	}
	// The target goes first, so that it is the same whatever the part is.
	target, targetOf := shuffled(leaping.apply(skins), rest.Triangles, random)
	source, sourceOf := shuffled(waving.apply(skins), part, random)

	source.Colors = make([]color.NRGBA, len(source.Points))
	truth, restOf := make([]int32, len(source.Points)), make([]geom.Vec, len(source.Points))
	for v, s := range sourceOf {
		if s != unused {
			truth[s], restOf[s] = targetOf[v], rest.Points[v]
			source.Colors[s] = skins[v].paint()
		}
	}
	return Pair{Name: name, Source: source, Target: target, Truth: truth}, restOf
}

// shuffled returns the triangles and the points that they use in a random order,
// and the new number of each point.
func shuffled(points []geom.Vec, triangles [][3]int32, random *rand.Rand) (*geom.Shape, []int32) {
	used := make([]bool, len(points))
	for _, t := range triangles {
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	shape := &geom.Shape{Triangles: make([][3]int32, len(triangles))}
	number := make([]int32, len(points))
	for _, v := range random.Perm(len(points)) {
		number[v] = unused
		if used[v] {
			number[v] = int32(len(shape.Points))
			shape.Points = append(shape.Points, points[v])
		}
	}
	for from, to := range random.Perm(len(triangles)) {
		t, first := triangles[from], random.IntN(3)
		shape.Triangles[to] = [3]int32{number[t[first]], number[t[(first+1)%3]], number[t[(first+2)%3]]}
	}
	return shape, number
}
