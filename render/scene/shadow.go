package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// ShadowSize is the number of cells along a side of a shadow.
const ShadowSize = 96

// Shadow is the soft shade that a body casts on the floor under it.
type Shadow struct {
	// Corner is the floor's least corner, and Side its length along X and Z.
	Corner mgl32.Vec3
	Side   float32
	// Shade holds rows along X, from 0 for no shade to 1.
	Shade []float32
}

// NewShadow returns a shade that is dark and tight where the points touch the floor,
// and faint and wide under the rest.
func NewShadow(points []mgl32.Vec3) *Shadow {
	const border = 0.3
	low, high := Bounds(points, mgl32.Ident3())
	side := max(high[0]-low[0], high[2]-low[2]) + 2*border
	s := &Shadow{Corner: mgl32.Vec3{(low[0] + high[0] - side) / 2, low[1], (low[2] + high[2] - side) / 2}, Side: side}
	contact, wide := make([]float32, ShadowSize*ShadowSize), make([]float32, ShadowSize*ShadowSize)
	for _, p := range points {
		if !IsFinite(p) {
			continue
		}
		q := p.Sub(s.Corner)
		cell := int(q[2]/side*ShadowSize)*ShadowSize + int(q[0]/side*ShadowSize)
		contact[cell] = max(contact[cell], 1-q[1]/0.12)
		wide[cell] = max(wide[cell], 1-q[1]/2)
	}
	blur(contact, 0.03/side*ShadowSize)
	blur(wide, 0.09/side*ShadowSize)
	for i := range wide {
		wide[i] = min(0.5*wide[i]+0.7*contact[i], 1)
	}
	s.Shade = wide
	return s
}

// blur smooths a shade in place with a Gaussian whose width is in cells.
func blur(shade []float32, sigma float32) {
	reach := int(3*sigma) + 1
	weights := make([]float32, 2*reach+1)
	for i := range weights {
		x := float64(i-reach) / float64(sigma)
		weights[i] = float32(math.Exp(-x*x/2)/math.Sqrt(2*math.Pi)) / sigma
	}
	// Each pass blurs the rows and transposes.
	for range 2 {
		blurred := make([]float32, len(shade))
		for row := range ShadowSize {
			for x := range ShadowSize {
				for from := max(x-reach, 0); from <= min(x+reach, ShadowSize-1); from++ {
					blurred[x*ShadowSize+row] += weights[from-x+reach] * shade[row*ShadowSize+from]
				}
			}
		}
		copy(shade, blurred)
	}
}
