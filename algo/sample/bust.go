package sample

import (
	"math"
	"slices"

	"kedge/algo/geom"
)

// The bust is the dragon's head on a short neck.
var (
	bustLow, bustHigh = vec(-0.65, 1, -0.55), vec(0.65, 2.2, 0.65)

	bust = slices.Concat(solid{rod(vec(0, 1.24, -0.03), 0.17, vec(0, 1.4, 0), 0.16, 0).squeezed(1, 1.3, 1)}, head, eye, horn, crest[:3])
)

func bustDistance(p geom.Vec) float64 {
	d := bust.distance(p)
	if p.Y <= 1.28 { // where the whole dragon has its belly
		return d
	}
	return marked(p, d)
}

// bustLandmarks lie near the bust's surface. One off the middle plane stands for a left and a right one.
var bustLandmarks = []Landmark{
	{"snout", vec(0, 1.5, 0.52)},
	{"chin", vec(0, 1.33, 0.38)},
	{"brow", vec(0, 1.8, 0.24)},
	{"crest", vec(0, 2.01, -0.05)},
	{"nape", vec(0, 1.615, -0.41)},
	{"nostril", vec(0.084, 1.582, 0.43)},
	{"eye", eyeCentre.AddScaled(0.085, gaze)},
	{"mouth", vec(0.215, 1.48, 0.3)},
	{"ear", vec(0.505, 1.8, -0.045)},
	{"horn", vec(0.185, 2.065, -0.087)},
}

// restLandmarks returns all landmarks, on the surface of the bust at rest.
func restLandmarks() (landmarks []Landmark) {
	for _, l := range bustLandmarks {
		isMiddle := l.At.X == 0
		for range 8 {
			l.At, _ = field(bustDistance).project(l.At, 0.02)
			if isMiddle {
				l.At.X = 0
			}
		}
		if isMiddle {
			landmarks = append(landmarks, l)
		} else {
			landmarks = append(landmarks, Landmark{"left " + l.Name, l.At}, Landmark{"right " + l.Name, vec(-l.At.X, l.At.Y, l.At.Z)})
		}
	}
	return landmarks
}

// Traits are the ways in which the heads of a [Collection] vary. Each runs from about -1 to 1, and 0 is the dragon's own.
type Traits struct {
	// Snout lengthens the snout, and Horns the horns. These two tell the groups apart.
	Snout, Horns float64
	// Ears raises the ears, and Cheeks widens the face.
	Ears, Cheeks float64
}

// apply moves a point of the bust at rest.
func (t Traits) apply(rest geom.Vec) geom.Vec {
	side := math.Copysign(1, rest.X)
	left := vec(side*rest.X, rest.Y, rest.Z)
	p := left

	onHorn := ramp(0.07, 0.02, horn.distance(left)) * ramp(0.04, 0.09, left.X)
	rise := max(left.Y-1.84, 0)
	p = p.AddScaled(onHorn*(0.3+0.45*t.Horns)*rise*ramp(0, 0.1, rise), vec(0.3, 1, -0.35))

	onEar := ramp(0.24, 0.42, left.X) * ramp(1.5, 1.6, left.Y) * ramp(1.88, 1.82, left.Y)
	p = rotate(p, vec(0.28, 1.63, -0.02), vec(0, 0, 26*t.Ears-12), onEar)

	p.Z += (0.03 + 0.11*t.Snout) * ramp(0.12, 0.5, left.Z) * ramp(1.7, 1.55, left.Y)
	p.X *= 1 + 0.17*t.Cheeks*ramp(0.28, 0, math.Abs(left.Y-1.46))
	return vec(side*p.X, p.Y, p.Z)
}
