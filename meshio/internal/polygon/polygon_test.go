package polygon

import (
	"math"
	"math/rand/v2"
	"testing"

	"kedge/algo/geom"
)

func checkCoversOnce(t *testing.T, points []geom.Vec, outline []int32) {
	t.Helper()
	var fan [][3]int32
	var want geom.Vec
	p := plane{points: points}
	for i := 2; i < len(outline); i++ {
		fan = append(fan, [3]int32{outline[0], outline[i-1], outline[i]})
		want = want.Add(p.cross(outline[0], outline[i-1], outline[i]))
	}
	Resplit(fan, points)
	var signed geom.Vec
	unsigned := 0.0
	for _, c := range fan {
		signed, unsigned = signed.Add(p.cross(c[0], c[1], c[2])), unsigned+p.cross(c[0], c[1], c[2]).Len()
	}
	if signed.Dist(want) > 1e-9 || math.Abs(unsigned-want.Len()) > 1e-9 {
		t.Errorf("%d corners: the triangles cover %g of %g", len(outline), unsigned/2, want.Len()/2)
	}
}

func TestStarsAreCoveredOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	direction := func() geom.Vec {
		return geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	}
	for corners := 4; corners <= mostCorners; corners += 3 {
		u, v := direction(), direction()
		var points []geom.Vec
		var outline []int32
		for i := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
			points = append(points, u.Scale(cos).AddScaled(sin, v).Scale(0.1+random.Float64()))
			outline = append(outline, int32(i))
		}
		checkCoversOnce(t, points, outline)
	}
}

func TestBridgedHoleStaysOpen(t *testing.T) {
	points := []geom.Vec{{}, {X: 3}, {X: 3, Y: 3}, {Y: 3}, {X: 1, Y: 1}, {X: 1, Y: 2}, {X: 2, Y: 2}, {X: 2, Y: 1}}
	checkCoversOnce(t, points, []int32{0, 1, 2, 3, 0, 4, 5, 6, 7, 4})
}
