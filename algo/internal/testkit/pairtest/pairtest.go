// Package pairtest prepares pairs with a known map, for the tests of the packages that work on nodes.
package pairtest

import (
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/figure"
)

// Case is a pair with its true map between the prepared surfaces' vertices, or -1.
type Case struct {
	align.Pair
	Truth []int32
}

// New prepares two meshes in the same units, given the true map between their own vertices. One that is open counts as cut.
func New(t *testing.T, source, target *geom.Shape, truth []int32) Case {
	t.Helper()
	from, to := surface.FromMesh(t.Context(), source, repair.FillHoles), surface.FromMesh(t.Context(), target, repair.FillHoles)
	unit := max(from.Frame.Unit, to.Frame.Unit)
	from, to = from.Scaled(from.Frame.Unit/unit), to.Scaled(to.Frame.Unit/unit)
	c := Case{Truth: linalg.Gather(truth, from.FileVertex)}
	c.Pair = align.Pair{Source: proxy.New(t.Context(), from, 1), Target: proxy.New(t.Context(), to, 1), SourceIsCut: from.IsOpen(), TargetIsCut: to.IsOpen()}
	for v, image := range c.Truth {
		if image >= 0 {
			c.Truth[v] = to.Inner[image]
		}
	}
	return c
}

// Poses returns two poses of a figure, each meshed on its own.
func Poses(t *testing.T, f figure.Figure) Case {
	t.Helper()
	source, target := f.Posed(1, 0.3, 0), f.Posed(2, 0.3, 0)
	return New(t, source.Shape, target.Shape, source.Onto(target))
}

// Pairs lists every nth entry of the truth.
func (c Case) Pairs(n int) (pairs [][2]int32) {
	for v := 0; v < len(c.Truth); v += n {
		if c.Truth[v] >= 0 {
			pairs = append(pairs, [2]int32{int32(v), c.Truth[v]})
		}
	}
	return pairs
}

// Miss returns the mean distance from where an alignment places the source's nodes to where they belong.
func (c Case) Miss(a *align.Alignment) float64 {
	sum, count := 0.0, 0.0
	for i, v := range a.Forward.Level.Vertices {
		if c.Truth[v] >= 0 {
			sum += a.Forward.Placed[i].Dist(c.Target.Surface.Points[c.Truth[v]])
			count++
		}
	}
	return sum / count
}
