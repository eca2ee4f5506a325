// Package laplace builds the finite-element matrices of the Laplace–Beltrami operator.
package laplace

import (
	"context"
	"math"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// steepest bounds a cotangent, at an angle of about 0.06°, so that a triangle with no
// area does no harm. Each triangle's three are scaled together, which keeps its matrix
// positive semi-definite.
const steepest = 1000

// Matrices returns the cotangent stiffness and the consistent mass matrix, on the pattern
// of the surface's graph. The stiffness is positive semi-definite with rows that sum to
// zero, and the entries of the mass sum to the area.
func Matrices(ctx context.Context, s *surface.Surface) (stiffness, mass *linalg.Sym) {
	stiffness, mass = linalg.NewSym(s.Graph.Pattern), linalg.NewSym(s.Graph.Pattern)
	work.Each(ctx, s.Len(), 1024, func(row int) {
		v := int32(row)
		for _, t := range s.Around.Row(v) {
			cotangents, area := measure(s, t)
			corners, share := s.Triangles[t], float64(s.Share[t])
			for k := range corners {
				if corners[k] == v {
					continue
				}
				other := corners[(k+1)%3] + corners[(k+2)%3] - v // the edge opposite corner k
				entry := s.Graph.Find(v, other)
				stiffness.Off[entry] -= share * cotangents[k] / 2
				stiffness.Diag[v] += share * cotangents[k] / 2
				mass.Off[entry] += share * area / 12
			}
		}
		mass.Diag[v] = s.Mass[v] / 2
	})
	return stiffness, mass
}

func measure(s *surface.Surface, t int32) (cotangents [3]float64, area float64) {
	p := s.Corners(t)
	twiceArea := p[1].Sub(p[0]).Cross(p[2].Sub(p[0])).Len()
	divisor := max(twiceArea, 1e-300)
	for k := range p {
		cotangents[k] = p[(k+1)%3].Sub(p[k]).Dot(p[(k+2)%3].Sub(p[k]))
		divisor = max(divisor, cotangents[k]/steepest)
	}
	for k := range p {
		cotangents[k] /= divisor
	}
	return cotangents, twiceArea / 2
}

// Spectrum returns the lowest eigenpairs of a surface.
func Spectrum(ctx context.Context, s *surface.Surface, count int) linalg.Spectrum {
	stiffness, mass := Matrices(ctx, s)
	last := 4 * math.Pi * float64(count) / s.Area // by Weyl's law
	return linalg.LowestEigenpairs(ctx, stiffness, mass, count, last/10)
}
