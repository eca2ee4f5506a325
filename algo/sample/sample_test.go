package sample

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"kedge/algo/geom"
)

// topology returns the number of boundary loops and Euler's characteristic. It
// fails unless the shape is one consistently wound manifold piece.
func topology(t *testing.T, s *geom.Shape) (loops, euler int) {
	t.Helper()
	// fans[v] leads from each neighbour of v to the next one anticlockwise.
	fans := make([]map[int32]int32, len(s.Points))
	for v := range fans {
		fans[v] = map[int32]int32{}
	}
	for _, tri := range s.Triangles {
		for k, v := range tri {
			if _, twice := fans[v][tri[(k+1)%3]]; twice {
				t.Fatalf("two triangles share a directed edge at vertex %d", v)
			}
			fans[v][tri[(k+1)%3]] = tri[(k+2)%3]
		}
	}
	rim := map[int32]int32{}
	for v, fan := range fans {
		var start int32
		for start = range fan {
			if _, inner := fans[start][int32(v)]; !inner {
				rim[int32(v)] = start
				break
			}
		}
		visited := 0
		for u, ok := fan[start]; ok; u, ok = fan[u] {
			visited++
			if u == start {
				break
			}
		}
		if visited == 0 || visited != len(fan) {
			t.Fatalf("the triangles at vertex %d are not one fan", v)
		}
	}
	euler = len(s.Points) - (3*len(s.Triangles)+len(rim))/2 + len(s.Triangles)
	for v := range rim {
		for loops++; ; {
			to, open := rim[v]
			if !open {
				break
			}
			delete(rim, v)
			v = to
		}
	}

	reached, queue := map[int32]bool{0: true}, []int32{0}
	for ; len(queue) > 0; queue = queue[1:] {
		for u := range fans[queue[0]] {
			if !reached[u] {
				reached[u], queue = true, append(queue, u)
			}
		}
	}
	if len(reached) != len(s.Points) {
		t.Fatalf("only %d of %d vertices are in one piece", len(reached), len(s.Points))
	}
	return loops, euler
}

func corners(s *geom.Shape, tri [3]int32) [3]geom.Vec {
	return [3]geom.Vec{s.Points[tri[0]], s.Points[tri[1]], s.Points[tri[2]]}
}

// smallestAngles returns each triangle's, in degrees, in rising order.
func smallestAngles(s *geom.Shape) []float64 {
	var angles []float64
	for _, tri := range s.Triangles {
		p, cosine := corners(s, tri), 0.0
		for k := range p {
			cosine = max(cosine, p[(k+1)%3].Sub(p[k]).Unit().Dot(p[(k+2)%3].Sub(p[k]).Unit()))
		}
		angles = append(angles, math.Acos(cosine)*180/math.Pi)
	}
	slices.Sort(angles)
	return angles
}

func TestEverySizeIsAWellMeshedSphere(t *testing.T) {
	for _, size := range []int{500, 1000, 2500, 10_000, 40_000} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			pair := FigureOfSize(size)
			for _, s := range []*geom.Shape{pair.Source, pair.Target} {
				if got := len(s.Points); math.Abs(float64(got-size)) > 0.03*float64(size) {
					t.Errorf("%d vertices", got)
				}
				if loops, euler := topology(t, s); loops != 0 || euler != 2 {
					t.Errorf("%d boundary loops and characteristic %d", loops, euler)
				}
				volume := 0.0
				for _, tri := range s.Triangles {
					p := corners(s, tri)
					volume += p[0].Dot(p[1].Cross(p[2])) / 6
				}
				if volume <= 0 {
					t.Errorf("the faces are inside out: volume %g", volume)
				}
				angles := smallestAngles(s)
				if worst, median := angles[0], angles[len(angles)/2]; worst < 10 || median < 42 {
					t.Errorf("smallest angles: worst %.1f°, median %.1f°", worst, median)
				}
			}
		})
	}
}

func TestTruthIsANearIsometryBetweenDifferentPoses(t *testing.T) {
	for _, pair := range []Pair{Figure(), Patch()} {
		inTarget := map[[3]int32]bool{}
		for _, tri := range pair.Target.Triangles {
			for k := range tri {
				inTarget[[3]int32{tri[k], tri[(k+1)%3], tri[(k+2)%3]}] = true
			}
		}
		var stretch []float64
		for _, tri := range pair.Source.Triangles {
			image := [3]int32{pair.Truth[tri[0]], pair.Truth[tri[1]], pair.Truth[tri[2]]}
			if !inTarget[image] {
				t.Fatalf("%s: triangle %v has no image", pair.Name, tri)
			}
			p, q := corners(pair.Source, tri), corners(pair.Target, image)
			stretch = append(stretch, math.Abs(math.Log(p[0].Dist(p[1])/q[0].Dist(q[1]))))
		}
		slices.Sort(stretch)
		if most, worst := stretch[len(stretch)*9/10], stretch[len(stretch)-1]; most > 0.15 || worst > 1 {
			t.Errorf("%s: log stretch is %.2f at the 90th percentile and %.2f at worst", pair.Name, most, worst)
		}

		inPlace, farthest := 0, 0.0
		for v, image := range pair.Truth {
			if int(image) == v {
				inPlace++
			}
			farthest = max(farthest, pair.Source.Points[v].Dist(pair.Target.Points[image]))
		}
		if inPlace > 10 || farthest < 0.25 {
			t.Errorf("%s: %d vertices keep their number, and none moves more than %.2f", pair.Name, inPlace, farthest)
		}
	}
}

// pierces reports whether the segment from a to b passes through a triangle.
func pierces(a, b geom.Vec, p [3]geom.Vec) bool {
	above := func(o, x, y, z geom.Vec) bool { return x.Sub(o).Cross(y.Sub(o)).Dot(z.Sub(o)) > 0 }
	side := above(a, b, p[0], p[1])
	return above(p[0], p[1], p[2], a) != above(p[0], p[1], p[2], b) &&
		side == above(a, b, p[1], p[2]) && side == above(a, b, p[2], p[0])
}

func TestPosesDoNotPassThroughThemselves(t *testing.T) {
	pair := FigureOfSize(3000)
	for _, s := range []*geom.Shape{pair.Source, pair.Target} {
		for _, one := range s.Triangles {
			p := corners(s, one)
			for _, other := range s.Triangles {
				if p[0].Dist2(s.Points[other[0]]) > 0.05 || slices.ContainsFunc(one[:], func(v int32) bool { return slices.Contains(other[:], v) }) {
					continue
				}
				if q := corners(s, other); pierces(p[0], p[1], q) || pierces(p[1], p[2], q) || pierces(p[2], p[0], q) {
					t.Fatalf("two triangles cross near %v", p[0])
				}
			}
		}
	}
}

func TestPatchHasItsCutsAndHoles(t *testing.T) {
	pair := Patch()
	loops, euler := topology(t, pair.Source)
	if want := len(holes) + 2; loops != want || euler != 2-want {
		t.Errorf("%d boundary loops and characteristic %d, want %d loops on a sphere", loops, euler, want)
	}
	if share := float64(len(pair.Source.Points)) / float64(len(pair.Target.Points)); !pair.Partial || share > 0.7 || share < 0.3 {
		t.Errorf("partial is %t, with %.2f of the vertices", pair.Partial, share)
	}
}

func TestCloudIsTheSameFigureWithoutTriangles(t *testing.T) {
	cloud, want := Cloud(), Figure()
	want.Name, want.Source.Triangles, want.Target.Triangles = cloud.Name, nil, nil
	if !reflect.DeepEqual(cloud, want) {
		t.Error("two calls gave different shapes")
	}
	if err := cloud.Source.Validate(); err != nil {
		t.Error(err)
	}
}

func BenchmarkFigure(b *testing.B) {
	for _, size := range []int{10_000, 500_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				FigureOfSize(size)
			}
		})
	}
}
