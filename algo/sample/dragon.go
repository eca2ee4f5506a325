package sample

import (
	"math"
	"slices"

	"kedge/algo/geom"
)

// The dragon at rest, with arms spread. Only its left half (x >= 0) is given.
var (
	boundsLow, boundsHigh = vec(-1, -0.1, -1.45), vec(1, 2.2, 0.65)

	shoulder, elbow, wrist = vec(0.21, 1.07, 0), vec(0.45, 1.04, 0), vec(0.64, 1.04, 0.02)
	hip, knee, ankle       = vec(0.185, 0.56, 0.01), vec(0.25, 0.32, 0.05), vec(0.27, 0.12, 0)
	tailJoints             = [...]geom.Vec{vec(0, 0.58, -0.32), vec(0, 0.49, -0.56), vec(0, 0.45, -0.8), vec(0, 0.45, -1.03)}
	eyeCentre, gaze        = vec(0.135, 1.69, 0.215), vec(0.16, 0.1, 1).Unit()

	trunk = solid{
		ball(vec(0, 0.72, 0.03), 0.33, 0),
		ball(vec(0, 1.0, 0), 0.225, 0.14).squeezed(1, 1, 1.1),
		rod(vec(0, 1.1, 0), 0.145, vec(0, 1.4, 0.01), 0.145, 0.06),
	}
	head = solid{
		ball(vec(0, 1.6, 0.02), 0.32, 0.06).squeezed(1, 1.04, 1.06),
		rod(vec(0.03, 1.47, 0.2), 0.185, vec(0.03, 1.47, 0.32), 0.18, 0.08).squeezed(1, 1.25, 1),     // snout
		ball(vec(0.195, 1.48, 0.115), 0.13, 0.06),                                                    // cheek
		ball(vec(0.078, 1.565, 0.405), 0.04, 0.04),                                                   // nostril
		rod(vec(0.32, 1.655, -0.02), 0.098, vec(0.465, 1.77, -0.04), 0.05, 0.03).squeezed(1, 1, 1.8), // ear
	}
	innerEar = rod(vec(0.365, 1.69, 0.025), 0.034, vec(0.43, 1.742, 0), 0.014, 0)
	eye      = solid{ball(eyeCentre, 0.122, 0.012).squeezed(1.17, 1, 1.15)}
	arm      = solid{
		rod(shoulder, 0.098, elbow, 0.076, 0.07),
		rod(elbow, 0.074, wrist, 0.066, 0.006),
		ball(vec(0.71, 1.04, 0.025), 0.094, 0.03).squeezed(1, 1, 1.45),
		rod(vec(0.76, 1.085, 0.025), 0.036, vec(0.835, 1.128, 0.035), 0.034, 0.015),
		rod(vec(0.77, 1.035, 0.025), 0.036, vec(0.865, 1.028, 0.035), 0.034, 0.015),
		rod(vec(0.75, 0.99, 0.025), 0.035, vec(0.815, 0.935, 0.035), 0.033, 0.015),
		rod(vec(0.685, 1.085, 0.035), 0.038, vec(0.695, 1.172, 0.055), 0.034, 0.02), // thumb
	}
	leg = solid{
		rod(hip, 0.165, knee, 0.118, 0.06),
		rod(knee, 0.116, ankle, 0.096, 0.006),
		rod(vec(0.27, 0.082, 0), 0.115, vec(0.29, 0.08, 0.13), 0.125, 0.04).squeezed(1, 1.5, 1),
		rod(vec(0.228, 0.06, 0.17), 0.052, vec(0.2, 0.05, 0.255), 0.047, 0.012),
		rod(vec(0.3, 0.064, 0.18), 0.054, vec(0.31, 0.052, 0.285), 0.049, 0.012),
		rod(vec(0.36, 0.06, 0.15), 0.052, vec(0.412, 0.05, 0.23), 0.047, 0.012),
	}
	tail = solid{
		rod(vec(0, 0.66, -0.11), 0.22, tailJoints[1], 0.135, 0.08),
		rod(tailJoints[1], 0.134, tailJoints[2], 0.098, 0.003),
		rod(tailJoints[2], 0.097, tailJoints[3], 0.066, 0.003),
		rod(tailJoints[3], 0.065, vec(0, 0.48, -1.28), 0.036, 0.003),
	}
	horn  = curl(vec(0.14, 1.82, 0.01), vec(0.225, 1.93, -0.01), vec(0.195, 2.04, -0.07), 0.078, 0.031, 0.02)
	crest = solid{
		plate(vec(0, 1.88, -0.02), vec(0, 0.085, -0.02), 0.085),
		plate(vec(0, 1.79, -0.19), vec(0, 0.065, -0.07), 0.088),
		plate(vec(0, 1.6, -0.27), vec(0, 0.01, -0.09), 0.082),
		plate(vec(0, 1.1, -0.18), vec(0, 0.04, -0.09), 0.085),
		plate(vec(0, 0.92, -0.25), vec(0, 0.06, -0.1), 0.095),
		plate(vec(0, 0.745, -0.38), vec(0, 0.095, -0.07), 0.092),
		plate(vec(0, 0.61, -0.59), vec(0, 0.1, -0.04), 0.084),
		plate(vec(0, 0.53, -0.81), vec(0, 0.09, -0.02), 0.072),
		plate(vec(0, 0.5, -1.02), vec(0, 0.07, -0.01), 0.058),
	}

	dragon = slices.Concat(trunk, head, tail, arm, leg, eye, horn, crest)
)

// plate is one of the flat, rounded spikes down the back.
func plate(root, rise geom.Vec, radius float64) blob {
	return rod(root, radius, root.Add(rise), 0.04, 0.025).squeezed(1.45, 1, 1)
}

// dragonDistance is negative inside the dragon and zero on its skin.
func dragonDistance(p geom.Vec) float64 {
	return marked(p, dragon.distance(p))
}

// marked carves the face and the belly into the distance d of a point from the plain solid.
func marked(p geom.Vec, d float64) float64 {
	if d > 0.1 || p.Z < -0.1 {
		return d
	}
	p.X = math.Abs(p.X)
	if p.Y > 1.28 {
		return d + 0.024*mouth(p) + 0.026*pupil(p) + 0.018*nostril(p) + 0.022*earHollow(p)
	}
	return d - belly(p)*(0.014+0.005*bellyRibs(p))
}

// The marks on the skin, each from 0 to 1, for a point with x >= 0.

func mouth(p geom.Vec) float64 {
	back := 0.5 - p.Z
	smile := 1.415 + 0.5*back*back + 1.1*p.X*p.X
	return ramp(0.026, 0, math.Abs(p.Y-smile)) * ramp(0.25, 0.3, p.Z)
}

// pupil is measured across the line of sight, so that it stays round as it is carved.
func pupil(p geom.Vec) float64 {
	offset := p.Sub(eyeCentre)
	offset.Y *= 0.88
	ahead := offset.Dot(gaze)
	return ramp(0.068, 0.05, offset.AddScaled(-ahead, gaze).Len()) * ramp(0, 0.03, ahead)
}

func nostril(p geom.Vec) float64 { return ramp(0.034, 0.008, p.Dist(vec(0.084, 1.582, 0.435))) }

func earHollow(p geom.Vec) float64 { return ramp(0.03, -0.025, innerEar.distance(p)) }

func belly(p geom.Vec) float64 {
	halfWidth := 0.23 - 0.2*(p.Y-0.72)
	x, y := p.X/halfWidth, (p.Y-0.83)/0.32
	return ramp(1.15, 0.85, x*x+y*y) * ramp(0, 0.1, p.Z)
}

// bellyRibs waves between -1 and 1.
func bellyRibs(p geom.Vec) float64 { return math.Sin((p.Y - 0.6*p.X*p.X) * 2 * math.Pi / 0.135) }

// face is 1 round the eyes and the mouth, where people look first, and 0 far from them.
func face(p geom.Vec) float64 { return ramp(0.36, 0.22, p.Dist(vec(0, 1.63, 0.38))) }
