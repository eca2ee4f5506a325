package surface

import (
	"math"

	"kedge/algo/geom"
)

// opening tunes [Surface.IsPart]. Areas are shares of the surface's.
var opening = struct {
	// Round a hole the surface heads for the middle, with a mean cosine above inward. At a cut it goes on another way.
	inward float64
	// A part's cuts span more than the area cut, or all its openings more than the area missing.
	cut, missing float64
}{inward: 0.4, cut: 0.018, missing: 0.15}

// IsOpen reports whether the boundary is long enough to be a cut, and more than an eye socket.
func (s *Surface) IsOpen() bool { return s.RimLength > 0.3 }

// IsPart reports whether the surface seems to be cut from something larger, and is not a whole with holes.
func (s *Surface) IsPart() bool {
	if !s.IsOpen() {
		return false
	}
	cut, missing := 0.0, 0.0
	for _, rim := range s.regions(s.Rim, true) {
		share := 1 / float64(len(rim))
		var centre geom.Vec
		for _, v := range rim {
			centre = centre.AddScaled(share, s.Points[v])
		}
		radius, inward := 0.0, 0.0
		for _, v := range rim {
			radius += share * centre.Dist(s.Points[v])
			inward += share * s.conormal(v).Dot(centre.Sub(s.Points[v]).Unit())
		}
		area := math.Pi * radius * radius / s.Area
		missing += area
		if inward < opening.inward {
			cut += area
		}
	}
	return cut > opening.cut || missing > opening.missing
}

// conormal returns the direction in which the surface would go on beyond a vertex of the rim, or zero if it has no inside there.
func (s *Surface) conormal(v int32) (direction geom.Vec) {
	for _, w := range s.Graph.Row(v) {
		if !s.Rim[w] {
			direction = direction.Add(s.Points[v].Sub(s.Points[w]).Unit())
		}
	}
	return direction.Unit()
}
