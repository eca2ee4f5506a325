package metrics

import (
	"fmt"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/matching/untangle"
)

// CrushedArea is the share of its own area below which a triangle's image counts as crushed.
const CrushedArea = untangle.CrushedArea

// Laying is how the source's triangles lie on the target. A triangle has NaN if it has no area, or a corner with no counterpart.
type Laying struct {
	// Areas holds the ratio of each image's area to the triangle's own. It is negative for one that is face down.
	Areas []float32
	// Stretches holds the factor by which each is stretched or squeezed, in its worst direction. It is 1 for an isometry.
	Stretches []float32
	// Mirrored says that most triangles are turned over, as under a reflection. Face down then means the others.
	Mirrored bool
}

// Lay measures a map that has a place on the target for each source vertex. scale is the factor from the
// source's lengths to the target's; 0 takes both shapes to be whole, and so of one area.
func Lay(source, target *algo.Surface, positions []algo.SurfacePoint, scale float64) (*Laying, error) {
	if err := checkPositions(positions, source, target); err != nil {
		return nil, err
	}
	if scale == 0 {
		scale = math.Sqrt(target.Area() / source.Area())
	}
	shape, inward := source.Shape(), source.Inward()
	laid, ups := Blend(positions, target.Shape().Points), Blend(positions, target.Normals())
	l := &Laying{Areas: make([]float32, len(shape.Triangles)), Stretches: make([]float32, len(shape.Triangles))}
	turned := 0
	for t, c := range shape.Triangles {
		a, b := shape.Points[c[1]].Sub(shape.Points[c[0]]).Scale(scale), shape.Points[c[2]].Sub(shape.Points[c[0]]).Scale(scale)
		p, q := laid[c[1]].Sub(laid[c[0]]), laid[c[2]].Sub(laid[c[0]])
		normal, image := a.Cross(b), p.Cross(q)
		area := image.Len() / normal.Len()
		if area*0 != 0 {
			l.Areas[t], l.Stretches[t] = float32(math.NaN()), float32(math.NaN())
			continue
		}
		// The sum of the squares of the Jacobian's singular values, whose product is the ratio of areas.
		squares := (p.Dot(p)*b.Dot(b) - 2*p.Dot(q)*a.Dot(b) + q.Dot(q)*a.Dot(a)) / normal.Dot(normal)
		longest := math.Sqrt(squares/2 + math.Sqrt(max(0, squares*squares/4-area*area)))
		l.Areas[t], l.Stretches[t] = float32(area), float32(math.Inf(1))
		if area > 0 {
			l.Stretches[t] = float32(max(longest, longest/area))
		}
		if inward[t] != (image.Dot(ups[c[0]].Add(ups[c[1]]).Add(ups[c[2]])) < 0) {
			l.Areas[t], turned = -l.Areas[t], turned+1
		} else {
			turned--
		}
	}
	if l.Mirrored = turned > 0; l.Mirrored {
		for t := range l.Areas {
			l.Areas[t] = -l.Areas[t]
		}
	}
	return l, nil
}

// FoldSummary condenses a [Laying].
type FoldSummary struct {
	// Measured counts the triangles that have a value. Without any, the rest is 0.
	Measured int `json:"measured"`
	// FaceDown and Crushed count triangles; one that is both counts as crushed. Share is that of the two together.
	FaceDown int     `json:"face_down"`
	Crushed  int     `json:"crushed"`
	Share    float64 `json:"share"`
	Mirrored bool    `json:"mirrored"`
}

// StretchSummary has the median stretch of a [Laying], and that which 95% of its triangles stay within.
// Neither is more than MostStretch.
type StretchSummary struct {
	Median       float64 `json:"median"`
	Percentile95 float64 `json:"percentile_95"`
}

// MostStretch stands for the stretch of a triangle that is squeezed to nothing.
const MostStretch = 1000

// Summary condenses the triangles for which counts is true, or all if that is nil.
func (l *Laying) Summary(counts func(triangle int) bool) (folds FoldSummary, stretch StretchSummary) {
	var stretches []float32
	for t, area := range l.Areas {
		switch {
		case math.IsNaN(float64(area)) || counts != nil && !counts(t):
			continue
		case area <= -CrushedArea:
			folds.FaceDown++
		case area < CrushedArea:
			folds.Crushed++
		}
		stretches = append(stretches, min(l.Stretches[t], MostStretch))
	}
	if len(stretches) == 0 {
		return folds, stretch
	}
	slices.Sort(stretches)
	folds.Measured, folds.Mirrored, folds.Share = len(stretches), l.Mirrored, share(folds.FaceDown+folds.Crushed, len(stretches))
	return folds, StretchSummary{float64(stretches[len(stretches)/2]), float64(stretches[len(stretches)*95/100])}
}

// Blend returns the values of a vector at places, given those at the vertices. It is not finite for a place that is none.
func Blend(positions []algo.SurfacePoint, values []geom.Vec) []geom.Vec {
	blended := make([]geom.Vec, len(positions))
	for i, p := range positions {
		var sum geom.Vec
		total := 0.0
		for k, v := range p.Vertices {
			if v != algo.None && p.Weights[k] != 0 {
				sum, total = sum.AddScaled(float64(p.Weights[k]), values[v]), total+float64(p.Weights[k])
			}
		}
		blended[i] = sum.Scale(1 / total)
	}
	return blended
}

// AtVertices returns a map to vertices as places.
func AtVertices(mapping []int32) []algo.SurfacePoint {
	positions := make([]algo.SurfacePoint, len(mapping))
	for v, image := range mapping {
		positions[v] = algo.SurfacePoint{Triangle: algo.None, Vertices: [3]int32{image, image, image}}
		if image != algo.None {
			positions[v].Weights[0] = 1
		}
	}
	return positions
}

func checkPositions(positions []algo.SurfacePoint, from, to *algo.Surface) error {
	if vertices := len(from.Shape().Points); len(positions) != vertices {
		return fmt.Errorf("the map has %d places for %d vertices", len(positions), vertices)
	}
	for v, p := range positions {
		if vertices := len(to.Shape().Points); slices.Min(p.Vertices[:]) < algo.None || int(slices.Max(p.Vertices[:])) >= vertices {
			return fmt.Errorf("the map puts vertex %d between %v, but the vertices there are 0 to %d", v, p.Vertices, vertices-1)
		}
	}
	return nil
}
