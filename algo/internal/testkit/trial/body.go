package trial

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/testkit/shapetest"
)

// Body is a shape with samples of the truth on it. Its methods return changed copies.
type Body struct {
	*geom.Shape
	// Samples has a vertex for each sample, or -1 if the shape lacks that place. Equal samples of two bodies correspond.
	Samples []int32
}

// areas returns the area that each vertex stands for, and their sum.
func (b Body) areas() (areas []float64, total float64) {
	areas = make([]float64, len(b.Points))
	for _, c := range b.Triangles {
		area := b.Points[c[1]].Sub(b.Points[c[0]]).Cross(b.Points[c[2]].Sub(b.Points[c[0]])).Len() / 2
		total += area
		for _, v := range c {
			areas[v] += area / 3
		}
	}
	return areas, total
}

func (b Body) moved(move func(v int, p geom.Vec) geom.Vec) Body {
	shape := *b.Shape
	shape.Points = make([]geom.Vec, len(b.Points))
	for v, p := range b.Points {
		shape.Points[v] = move(v, p)
	}
	return Body{&shape, b.Samples}
}

// Unit returns the mesh at unit area.
func (b Body) Unit() Body {
	_, area := b.areas()
	return b.moved(func(_ int, p geom.Vec) geom.Vec { return p.Scale(1 / math.Sqrt(area)) })
}

// Volume returns that of a closed mesh.
func (b Body) Volume() (volume float64) {
	for _, c := range b.Triangles {
		volume += b.Points[c[0]].Dot(b.Points[c[1]].Cross(b.Points[c[2]])) / 6
	}
	return math.Abs(volume)
}

// PoseGap says how much the distances in space between samples differ on two whole bodies.
func (b Body) PoseGap(other Body) (sum float64) {
	for k, v := range b.Samples {
		n := (k + len(b.Samples)/3) % len(b.Samples)
		sum += math.Abs(b.Points[v].Dist(b.Points[b.Samples[n]]) - other.Points[other.Samples[k]].Dist(other.Points[other.Samples[n]]))
	}
	return sum
}

// Mirrored returns the mirror image, given the vertex of each sample's counterpart on the body's other side.
func (b Body) Mirrored(otherSide []int32) Body {
	shape := &geom.Shape{Points: surface.Reflected(b.Points)}
	for _, c := range b.Triangles {
		shape.Triangles = append(shape.Triangles, [3]int32{c[0], c[2], c[1]})
	}
	return Body{shape, otherSide}
}

func (b Body) edges() linalg.Pattern {
	return linalg.Symmetric(context.Background(), len(b.Points), func(add func(i, j int32)) {
		for _, c := range b.Triangles {
			for k, v := range c {
				add(v, c[(k+1)%3])
			}
		}
	})
}

// Smoothed returns the mesh without its muscles but with its girth, by the filter of Taubin (1995).
func (b Body) Smoothed(passes int) Body {
	edges := b.edges()
	for _, step := range slices.Repeat([]float64{0.6, -0.62}, passes) {
		points := b.Points
		b = b.moved(func(v int, p geom.Vec) geom.Vec {
			for _, w := range edges.Row(int32(v)) {
				p = p.AddScaled(step/float64(len(edges.Row(int32(v)))), points[w].Sub(points[v]))
			}
			return p
		})
	}
	return b
}

// lowest returns the largest piece of that share of the area on which a function of the vertices is lowest.
func (b Body) lowest(share float64, height func(v int32) float64) Body {
	order := linalg.Iota(len(b.Points))
	slices.SortStableFunc(order, func(v, w int32) int { return cmp.Compare(height(v), height(w)) })
	areas, total := b.areas()
	isKept, left := make([]bool, len(order)), share*total
	for _, v := range order {
		left -= areas[v]
		isKept[v] = left >= 0
	}
	pieces := geodesic.NewSets(len(order))
	triangles := slices.DeleteFunc(slices.Clone(b.Triangles), func(c [3]int32) bool { return !isKept[c[0]] || !isKept[c[1]] || !isKept[c[2]] })
	for _, c := range triangles {
		pieces.Join(c[0], c[1])
		pieces.Join(c[0], c[2])
	}
	kept := slices.MaxFunc(pieces.Members(), func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	number := linalg.Invert(kept, len(order))
	part := Body{&geom.Shape{Points: linalg.Gather(b.Points, kept)}, slices.Clone(b.Samples)}
	for _, c := range triangles {
		if number[c[0]] >= 0 {
			part.Triangles = append(part.Triangles, [3]int32{number[c[0]], number[c[1]], number[c[2]]})
		}
	}
	for k, v := range b.Samples {
		if v >= 0 {
			part.Samples[k] = number[v]
		}
	}
	return part
}

// Sliced returns the share of a mesh that lies on one side of a random plane.
func (b Body) Sliced(random *rand.Rand, share float64) Body {
	normal := shapetest.Gaussian(random)
	return b.lowest(share, func(v int32) float64 { return b.Points[v].Dot(normal) })
}

// Ball returns the share of a mesh that is nearest to a random vertex, along the surface.
func (b Body) Ball(random *rand.Rand, share float64) Body {
	distances := geodesic.NewSearch(geodesic.NewGraph(b.edges(), b.Points)).All(b.Triangles[random.IntN(len(b.Triangles))][0])
	return b.lowest(share, func(v int32) float64 { return float64(distances[v]) })
}

// camera is [shapetest.DepthView] or [shapetest.DepthMesh].
type camera func(shape *geom.Shape, direction geom.Vec, pixel float64) (*geom.Shape, []int32)

// seen returns what a camera sees of a mesh, with noise in depth of some share of a pixel.
func (b Body) seen(random *rand.Rand, by camera, direction geom.Vec, pixel, noise float64) Body {
	shape, _ := by(b.Shape, direction, pixel)
	view, tree := Body{shape, linalg.Filled(len(b.Samples), int32(-1))}, spatial.NewTree(context.Background(), shape.Points)
	for k, v := range b.Samples {
		if hit := tree.Closest(b.Points[max(v, 0)]); v >= 0 && hit.Dist2 < pixel*pixel {
			view.Samples[k] = hit.Index
		}
	}
	return view.moved(func(_ int, p geom.Vec) geom.Vec { return p.AddScaled(noise*pixel*random.NormFloat64(), direction) })
}

// broadSide returns a random direction from which the shape is not seen end on.
func (b Body) broadSide(random *rand.Rand) geom.Vec {
	var centre geom.Vec
	var spread linalg.Mat3
	for _, p := range b.Points {
		centre = centre.AddScaled(1/float64(len(b.Points)), p)
	}
	for _, p := range b.Points {
		spread.AddOuter(1, p.Sub(centre), p.Sub(centre))
	}
	for {
		direction := shapetest.Gaussian(random).Unit()
		if direction.Dot(spread.Apply(direction)) < spread.Trace()/3 {
			return direction
		}
	}
}
