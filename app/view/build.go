package view

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// build is what an open shape's form says of how it stands. It has lost its soles, so its stance says little.
type build struct {
	// limbShare is the share of the surface that lies on thin limbs, and limbs is their mean direction from the trunk.
	limbShare float32
	limbs     mgl32.Vec3
	// dome is the mean normal, which points away from the rim: a half sphere's has a length of 0.5.
	dome mgl32.Vec3
	// symmetric is set for a shape that is its own mirror image in x, as a face is.
	symmetric bool
}

// The sizes by which a build is told. Lengths are shares of the square root of the area.
const (
	// probes is the number of dots that are looked at.
	probes = 300
	// thinLimb is the most thickness of a limb, and leastLimbs the least share of the surface that makes a shape one with limbs.
	thinLimb, leastLimbs = 0.1, 0.1
	// A cap's mean normal has a length between these. What one camera sees of a shape has a longer one.
	leastDome, mostDome = 0.2, 0.5
	// mirrorGap is the most mean distance between a symmetric shape and its mirror image.
	mirrorGap = 0.016
)

func (s *Subject) measureBuild() (b build) {
	unit, centroid := float32(s.unit()*s.scale), centroidOf(s.dots)
	var thin, thick []dot
	var gap float32
	for i := 0; i < len(s.dots); i += len(s.dots)/probes + 1 {
		probe, isThin, nearest := s.dots[i], false, float32(math.MaxFloat32)
		image := mgl32.Vec3{-probe.at[0], probe.at[1], probe.at[2]}
		for _, other := range s.dots {
			// The far wall of a limb lies straight behind the near one, and faces the other way.
			way := other.at.Sub(probe.at)
			if length := way.Len(); length < thinLimb*unit && way.Dot(probe.normal) < -0.8*length && other.normal.Dot(probe.normal) < -0.8 {
				isThin = true
			}
			nearest = min(nearest, other.at.Sub(image).LenSqr())
		}
		if gap += float32(math.Sqrt(float64(nearest))); isThin {
			thin = append(thin, probe)
		} else {
			thick = append(thick, probe)
		}
	}
	count := float32(len(thin) + len(thick))
	b.limbShare, b.symmetric = float32(len(thin))/count, gap < mirrorGap*unit*count
	if len(thick) > 0 {
		centroid = centroidOf(thick)
	}
	for _, d := range thin {
		if way := d.at.Sub(centroid); way.Len() > 0 {
			b.limbs = b.limbs.Add(way.Normalize().Mul(1 / float32(len(thin))))
		}
	}
	for _, d := range s.dots {
		b.dome = b.dome.Add(d.normal.Mul(1 / float32(len(s.dots))))
	}
	return b
}

// isCap tells a tooth from a face, which is symmetric or looks along z, and so is seen from the front as it is.
func (b build) isCap() bool {
	length := b.dome.Len()
	return b.limbShare < leastLimbs && length > leastDome && length < mostDome && !b.symmetric && b.dome[2] < 0.8*length
}

// score says how well a direction would do for up. Limbs hang down, and a cap such as a tooth's crown stands on its rim.
func (b build) score(up mgl32.Vec3) float64 {
	const limbWeight, capWeight = 6, 5
	if b.isCap() {
		return float64(capWeight * b.dome.Normalize().Dot(up))
	}
	return float64(-limbWeight * min(b.limbShare/leastLimbs, 1) * b.limbs.Dot(up))
}

// HasLimbs reports whether the shape is open, and has thin limbs.
func (s *Subject) HasLimbs() bool { return s.build.limbShare >= leastLimbs }
