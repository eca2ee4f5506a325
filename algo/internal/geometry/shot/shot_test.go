package shot

import (
	"math"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func TestDescriptorsIgnoreARigidMotionAndTellVerticesApart(t *testing.T) {
	sheet := surface.FromMesh(t.Context(), sample.FigureOfSize(1500).Source, repair.FillHoles).Sheet
	moved, turn := surface.Sheet{}, shapetest.Rotation(shapetest.Random(1))
	for v, p := range sheet.Points {
		moved.Points, moved.Normals = append(moved.Points, turn.Apply(p).Add(geom.Vec{X: 3})), append(moved.Normals, turn.Apply(sheet.Normals[v]))
	}
	describeAll := func(s *surface.Sheet) linalg.Rows {
		return ByNormal.Describe(t.Context(), s, spatial.NewTree(t.Context(), s.Points), linalg.Iota(s.Len()), func(int) float64 { return 0.1 })
	}
	before, after := describeAll(&sheet), describeAll(&moved)
	for v, nearest := range linalg.Nearest(t.Context(), before, after) {
		length2, change := linalg.Dist2(before.Row(v), make([]float32, Length)), linalg.Dist2(before.Row(v), after.Row(v))
		if int(nearest) != v || change > 1e-6 || math.Abs(float64(length2)-1) > 1e-4 {
			t.Fatalf("vertex %d: squared length %g, changed by %g, nearest to %d", v, length2, change, nearest)
		}
	}
}
