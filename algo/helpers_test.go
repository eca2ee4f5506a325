package algo_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// dragon is shared between tests, which must not change it.
var dragon = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(2000) })

// remeshed is the dragon with a target that shares no vertex or edge with the source.
var remeshed = sync.OnceValue(func() sample.Pair {
	pair := dragon()
	cornerOf := make([]int32, len(pair.Target.Points))
	for t, corners := range pair.Target.Triangles {
		for _, v := range corners {
			cornerOf[v] = int32(t)
		}
	}
	pair.Target, pair.Truth = shapetest.Resampled(pair.Target), slices.Clone(pair.Truth)
	for v, image := range pair.Truth {
		pair.Truth[v] = cornerOf[image]
	}
	return pair
})

// slow skips a test of the whole pipeline under -short, which the race detector's run uses.
func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the whole pipeline")
	}
}

func match(tb testing.TB, pair sample.Pair, options algo.Options) *algo.Result {
	tb.Helper()
	options.Partial = options.Partial || pair.Partial
	result, err := algo.Match(tb.Context(), pair.Source, pair.Target, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func newSurface(tb testing.TB, shape *geom.Shape) *algo.Surface {
	tb.Helper()
	s, err := algo.NewSurface(shape)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// score returns 100 times the mean geodesic error over the root of the area, with 50 for no answer,
// and the share of exact answers, over the vertices that have a true match.
func score(tb testing.TB, pair sample.Pair, mapping []int32) (meanError, exact float64) {
	tb.Helper()
	target, known := newSurface(tb, pair.Target), 0.0
	for v, distance := range target.PairDistances(mapping, pair.Truth) {
		if pair.Truth[v] == algo.None {
			continue
		}
		known++
		switch mapping[v] {
		case pair.Truth[v]:
			exact++
		case algo.None:
			meanError += 50
		default:
			meanError += 100 * distance / math.Sqrt(target.Area())
		}
	}
	return meanError / known, exact / known
}

// part returns the triangles whose corners are all wanted, and each old vertex's new number or None.
func part(shape *geom.Shape, wanted func(v int32) bool) (*geom.Shape, []int32) {
	out, number := &geom.Shape{}, slices.Repeat([]int32{algo.None}, len(shape.Points))
	for _, corners := range shape.Triangles {
		if !wanted(corners[0]) || !wanted(corners[1]) || !wanted(corners[2]) {
			continue
		}
		for k, v := range corners {
			if number[v] == algo.None {
				number[v], out.Points = int32(len(out.Points)), append(out.Points, shape.Points[v])
			}
			corners[k] = number[v]
		}
		out.Triangles = append(out.Triangles, corners)
	}
	return out, number
}

// renumbered returns a pair of other shapes, given the new number of each old vertex; nil keeps them.
func renumbered(pair sample.Pair, source *geom.Shape, from []int32, target *geom.Shape, to []int32) sample.Pair {
	truth := slices.Repeat([]int32{algo.None}, len(source.Points))
	for v, image := range pair.Truth {
		if to != nil {
			image = to[image]
		}
		if from == nil {
			truth[v] = image
		} else if from[v] != algo.None {
			truth[from[v]] = image
		}
	}
	return sample.Pair{Source: source, Target: target, Truth: truth, Partial: pair.Partial}
}

func asCloud(shape *geom.Shape) *geom.Shape { return &geom.Shape{Points: shape.Points} }

// posed returns two poses of a figure, each meshed on its own.
func posed(f figure.Figure) sample.Pair {
	source, target := f.Posed(1, 0.3, 0), f.Posed(2, 0.3, 0)
	return sample.Pair{Source: source.Shape, Target: target.Shape, Truth: source.Onto(target)}
}
