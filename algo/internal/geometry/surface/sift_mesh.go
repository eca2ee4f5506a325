package surface

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/clutter"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// sampleCount is the number of points that stand for a scan in the search for clutter.
const sampleCount = 2000

// sifting tunes what becomes of the clutter that a mesh has.
var sifting = struct {
	// A piece with less than the share touching of its area on a table only stands on it, and stays whole.
	touching float64
	// A table that is of one piece with the object must have a rim, of this length over the root of its area.
	// Otherwise it is the object's own base.
	rim float64
	// A hidden region is an inner wall if it has the share hidden of the area, and is joined to the rest
	// along less than neck times the root of its area. A skull's cavities have wider ways in.
	hidden, neck float64
}{touching: 0.15, rim: 1.5, hidden: 0.1, neck: 0.5}

// samples returns points that are spread over the surface by area, with their triangles.
func (s *Surface) samples() (points []geom.Vec, triangles []int32) {
	random, due := rand.New(rand.NewPCG(1, 1)), 0.5
	for t, c := range s.Triangles {
		for due += sampleCount * areaVector(s.Points, c).Len() / 2 / s.Area; due >= 1; due-- {
			a, b := random.Float64(), random.Float64()
			a, b = min(a, b), max(a, b)
			points = append(points, s.Points[c[0]].Scale(a).AddScaled(b-a, s.Points[c[1]]).AddScaled(1-b, s.Points[c[2]]))
			triangles = append(triangles, int32(t))
		}
	}
	return points, triangles
}

// pieces returns the sets of vertices that triangles join.
func (s *Surface) pieces() geodesic.Sets {
	sets := geodesic.NewSets(s.Len())
	for _, c := range s.Triangles {
		sets.Join(c[0], c[1])
		sets.Join(c[0], c[2])
	}
	return sets
}

// fileVertices lists the file's vertices that the marked ones stand for, less the floating ones and those already aside.
func (s *Surface) fileVertices(marked []bool, sifted *Sifted) (vertices []int32) {
	for v, inner := range s.Inner {
		if inner < 0 || !marked[inner] || sifted.Aside[v] {
			continue
		}
		if _, floats := slices.BinarySearch(s.Floating, int32(v)); !floats {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// tableVertices lists the file's vertices on a table.
func (s *Surface) tableVertices(ctx context.Context, sifted *Sifted) []int32 {
	samples, _ := s.samples()
	// Beside a wide table the object itself is a small, floating piece.
	for k := 0; k < len(s.Floating); k += 10*len(s.Floating)/sampleCount + 1 {
		samples = append(samples, s.Frame.FromFile(sifted.shape.Points[s.Floating[k]]))
	}
	table := clutter.FindTable(ctx, samples)
	if table == nil {
		return nil
	}
	marked := make([]bool, s.Len())
	for _, piece := range s.pieces().Members() {
		held := slices.DeleteFunc(slices.Clone(piece), func(v int32) bool { return !table.Holds(s.Points[v]) })
		heldArea, rim := s.areaOf(held), 0.0
		for _, v := range held {
			if s.Rim[v] {
				rim += s.Spacing(v)
			}
		}
		isAllTable := heldArea > (1-sifting.touching)*s.areaOf(piece)
		if isAllTable || heldArea > sifting.touching*s.areaOf(piece) && rim > sifting.rim*math.Sqrt(heldArea) {
			for _, v := range held {
				marked[v] = true
			}
		}
	}
	return s.fileVertices(marked, sifted)
}

func (s *Surface) areaOf(vertices []int32) (area float64) {
	for _, v := range vertices {
		area += s.Mass[v]
	}
	return area
}

// innerVertices lists the file's vertices on walls inside the object.
func (s *Surface) innerVertices(ctx context.Context, sifted *Sifted) []int32 {
	marked := make([]bool, s.Len())
	s.markEnclosed(ctx, marked)
	s.markHidden(ctx, marked)
	return s.fileVertices(marked, sifted)
}

// markEnclosed marks the pieces that lie inside another.
func (s *Surface) markEnclosed(ctx context.Context, marked []bool) {
	sets := s.pieces()
	pieces := sets.Members()
	if len(pieces) == 1 {
		return
	}
	for _, outer := range pieces {
		triangles := slices.DeleteFunc(slices.Clone(s.Triangles), func(c [3]int32) bool { return sets.Find(c[0]) != outer[0] })
		for _, inner := range pieces {
			if inner[0] != outer[0] && !marked[outer[0]] && clutter.Encloses(ctx, s.Points, triangles, linalg.Gather(s.Points, inner)) {
				for _, v := range inner {
					marked[v] = true
				}
			}
		}
	}
}

// markHidden marks the large cavities that open to the outside only through a narrow neck.
func (s *Surface) markHidden(ctx context.Context, marked []bool) {
	samples, triangles := s.samples()
	lookout, hiddenSamples := clutter.NewLookout(ctx, samples, s.Area), 0.0
	for k, p := range samples {
		if !lookout.Sees(p, areaVector(s.Points, s.Triangles[triangles[k]]).Unit()) {
			hiddenSamples++
		}
	}
	if hiddenSamples < sifting.hidden*sampleCount {
		return
	}
	hidden := make([]bool, s.Len())
	work.Each(ctx, s.Len(), 1024, func(v int) { hidden[v] = !lookout.Sees(s.Points[v], s.Normals[v]) })
	for _, speck := range s.regions(hidden, false) { // what is seen through the neck belongs to the cavity
		if s.areaOf(speck) < sifting.hidden*s.Area {
			for _, v := range speck {
				hidden[v] = true
			}
		}
	}
	for _, cavity := range s.regions(hidden, true) {
		area, neck := s.areaOf(cavity), 0.0
		for _, v := range cavity {
			if slices.ContainsFunc(s.Graph.Row(v), func(w int32) bool { return !hidden[w] }) {
				neck += s.Spacing(v)
			}
		}
		if area > sifting.hidden*s.Area && neck > 0 && neck < sifting.neck*math.Sqrt(area) {
			for _, v := range cavity {
				marked[v] = true
			}
		}
	}
}

// regions returns the connected sets of the vertices whose mark has a value.
func (s *Surface) regions(marks []bool, value bool) [][]int32 {
	sets := geodesic.NewSets(s.Len())
	for v := range int32(s.Len()) {
		for _, w := range s.Graph.Row(v) {
			if marks[v] == marks[w] {
				sets.Join(v, w)
			}
		}
	}
	return slices.DeleteFunc(sets.Members(), func(region []int32) bool { return marks[region[0]] != value })
}
