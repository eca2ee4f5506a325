package refine

import (
	"math"
	"testing"

	"kedge/algo/internal/geometry/laplace"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/sample"
)

// posed returns two poses, the true map, and every seventh entry of it as anchors.
func posed(t *testing.T) (source, target *surface.Surface, truth, anchors []int32) {
	t.Helper()
	pair := sample.FigureOfSize(600)
	source, target = surface.FromMesh(t.Context(), pair.Source, repair.FillHoles), surface.FromMesh(t.Context(), pair.Target, repair.FillHoles)
	truth, anchors = linalg.Gather(target.Inner, linalg.Gather(pair.Truth, source.FileVertex)), linalg.Filled(source.Len(), int32(-1))
	for v := 0; v < len(truth); v += 7 {
		anchors[v] = truth[v]
	}
	return source, target, truth, anchors
}

func TestHeatKernelSearchMatchesTheFullDescriptor(t *testing.T) {
	const count, relativeTime = 30, 2
	source, target, _, anchors := posed(t)
	spectra := [2]linalg.Spectrum{laplace.Spectrum(t.Context(), source, count), laplace.Spectrum(t.Context(), target, count)}
	pairs, time := Pairs(anchors), relativeTime/spectra[0].Values[count-1]
	full := func(side, n int) linalg.Rows {
		rows := linalg.NewRows(n, len(pairs))
		for k, vector := range spectra[side].Vectors {
			for v := range n {
				for a, pair := range pairs {
					rows.Row(v)[a] += float32(math.Exp(-time*spectra[side].Values[k]) * vector[v] * vector[pair[side]])
				}
			}
		}
		return rows
	}
	here, there := full(0, source.Len()), full(1, target.Len())
	for v, got := range ByHeatKernel(t.Context(), spectra[0], spectra[1], anchors, relativeTime, linalg.Exact) {
		if anchors[v] >= 0 && got != anchors[v] {
			t.Fatalf("anchor %d moved", v)
		}
		for j := range target.Len() {
			if anchors[v] < 0 && linalg.Dist2(here.Row(v), there.Row(j)) < linalg.Dist2(here.Row(v), there.Row(int(got)))-0.02 {
				t.Fatalf("vertex %d went to %d, but %d is nearer", v, got, j)
			}
		}
	}
}

func TestGeodesicSignaturesLandWithinAnEdge(t *testing.T) {
	source, target, truth, anchors := posed(t)
	near := 0
	for v, got := range ByGeodesics(t.Context(), &source.Sheet, &target.Sheet, anchors, linalg.Sketched) {
		if got == truth[v] || target.Graph.Find(got, truth[v]) >= 0 {
			near++
		}
	}
	if near < len(truth)*9/10 {
		t.Errorf("%d of %d are within an edge", near, len(truth))
	}
}
