package geodesic

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
)

func bumpyGrid() *Graph {
	shape, random := shapetest.Grid(15), shapetest.Random(1)
	for v, p := range shape.Points {
		shape.Points[v] = p.AddScaled(0.02, shapetest.Gaussian(random))
	}
	return NewGraph(linalg.Symmetric(context.Background(), len(shape.Points), func(add func(i, j int32)) {
		for _, c := range shape.Triangles {
			add(c[0], c[1])
			add(c[1], c[2])
			add(c[2], c[0])
		}
	}), shape.Points)
}

func TestDistancesMatchGonum(t *testing.T) {
	graph, reference := bumpyGrid(), simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for v := range int32(graph.Len()) {
		for k := graph.Start[v]; k < graph.Start[v+1]; k++ {
			reference.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(v), T: simple.Node(graph.Index[k]), W: float64(graph.Length[k])})
		}
	}
	search := NewSearch(graph)
	for _, from := range []int32{0, 100, 224} {
		want, all := path.DijkstraFrom(simple.Node(from), reference), slices.Clone(search.All(from))
		ball := search.Ball(from, 0.3, nil)
		for v, got := range all {
			if math.Abs(float64(got)-want.WeightTo(int64(v))) > 1e-5 || math.Abs(float64(search.Between(from, int32(v))-got)) > 1e-5 {
				t.Fatalf("%d to %d: %g, want %g", from, v, got, want.WeightTo(int64(v)))
			}
			if slices.Contains(ball, int32(v)) != (got <= 0.3) {
				t.Fatalf("the ball round %d is wrong about %d, at %g", from, v, got)
			}
		}
	}
}

func TestEachSampleIsTheFarthest(t *testing.T) {
	graph := bumpyGrid()
	samplings, search := Farthest(t.Context(), graph, 7, 30, 1000), NewSearch(graph)
	if len(samplings[0].Vertices) != 30 || len(samplings[1].Vertices) != graph.Len() {
		t.Fatalf("got %d and %d samples", len(samplings[0].Vertices), len(samplings[1].Vertices))
	}
	samples := samplings[0].Vertices
	for k := 1; k < len(samples); k++ {
		if distance := search.All(samples[:k]...); distance[samples[k]] != slices.Max(distance) {
			t.Errorf("sample %d is at %g, but a vertex is at %g", k, distance[samples[k]], slices.Max(distance))
		}
	}
	nearest := slices.Clone(search.All(samples...))
	for v, cell := range samplings[0].Cell {
		if d := search.Between(samples[cell], int32(v)); d > nearest[v]+1e-6 {
			t.Errorf("vertex %d is %g from its cell's sample, and %g from another", v, d, nearest[v])
		}
	}
}

func TestRingsOfARegularGridHaveHexagonalSizes(t *testing.T) {
	rings := NewRings(&bumpyGrid().Pattern)
	for depth := range 5 {
		if got, want := len(rings.Around(depth, 7*15+7)), 1+3*depth*(depth+1); got != want {
			t.Errorf("%d vertices within %d edges, want %d", got, depth, want)
		}
	}
}

func TestManySourcesAtOnceMatchDijkstra(t *testing.T) {
	shape, _ := shapetest.Disguised(shapetest.Sphere(3), 1, shapetest.Random(5))
	graph := NewGraph(linalg.Symmetric(t.Context(), len(shape.Points), func(add func(i, j int32)) {
		for _, c := range shape.Triangles {
			add(c[0], c[1])
			add(c[1], c[2])
		}
	}), shape.Points)
	same := make([]bool, 150)
	FromMany(t.Context(), graph, len(same), func(source int32, distance []float32) {
		same[source] = slices.Equal(distance, NewSearch(graph).All(source))
	})
	if slices.Contains(same, false) {
		t.Errorf("the distances from vertex %d differ", slices.Index(same, false))
	}
}
