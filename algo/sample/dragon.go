package sample

import (
	"math"
	"slices"

	"kedge/algo/geom"
)

// The dragon at rest, with arms spread. Only its left half (x >= 0) is given.
var (
	boundsLow, boundsHigh = vec(-1, -0.1, -1.35), vec(1, 2.2, 0.65)

	shoulder, elbow, wrist = vec(0.2, 1.19, 0), vec(0.45, 1.15, 0), vec(0.66, 1.15, 0.02)
	hip, knee, ankle       = vec(0.17, 0.66, 0.01), vec(0.24, 0.37, 0.06), vec(0.26, 0.12, 0)
	tailJoints             = [...]geom.Vec{vec(0, 0.68, -0.28), vec(0, 0.58, -0.5), vec(0, 0.54, -0.72), vec(0, 0.54, -0.94)}
	eyeCentre, gaze        = vec(0.118, 1.765, 0.185), vec(0.2, 0.14, 1).Unit()

	trunk = solid{
		ball(vec(0, 0.84, 0.03), 0.3, 0),
		ball(vec(0, 1.13, 0), 0.21, 0.14).squeezed(1, 1, 1.1),
		rod(vec(0, 1.22, 0), 0.125, vec(0, 1.5, 0.01), 0.125, 0.06),
	}
	head = solid{
		ball(vec(0, 1.68, 0.02), 0.265, 0.06).squeezed(1, 1.04, 1.04),
		rod(vec(0.03, 1.575, 0.2), 0.165, vec(0.035, 1.58, 0.33), 0.165, 0.08).squeezed(1, 1.22, 1),
		ball(vec(0.165, 1.575, 0.11), 0.105, 0.05),                                                 // cheek
		ball(vec(0.082, 1.675, 0.41), 0.04, 0.04),                                                  // nostril
		rod(vec(0.24, 1.7, -0.03), 0.075, vec(0.385, 1.79, -0.07), 0.04, 0.04).squeezed(1, 1, 1.5), // ear
	}
	eye = solid{ball(eyeCentre, 0.108, 0.016).squeezed(1.2, 1, 1.15)}
	arm = solid{
		rod(shoulder, 0.088, elbow, 0.068, 0.07),
		rod(elbow, 0.066, wrist, 0.058, 0.01),
		ball(vec(0.725, 1.15, 0.025), 0.085, 0.03).squeezed(1, 1, 1.5),
		rod(vec(0.77, 1.19, 0.025), 0.032, vec(0.855, 1.235, 0.035), 0.03, 0.015),
		rod(vec(0.78, 1.145, 0.025), 0.032, vec(0.885, 1.14, 0.035), 0.03, 0.015),
		rod(vec(0.76, 1.105, 0.025), 0.031, vec(0.84, 1.05, 0.035), 0.029, 0.015),
		rod(vec(0.7, 1.19, 0.035), 0.034, vec(0.715, 1.285, 0.055), 0.03, 0.02), // thumb
	}
	leg = solid{
		rod(hip, 0.15, knee, 0.1, 0.07),
		rod(knee, 0.097, ankle, 0.08, 0.01),
		rod(vec(0.26, 0.08, 0), 0.1, vec(0.28, 0.075, 0.13), 0.115, 0.04).squeezed(1, 1.45, 1),
		rod(vec(0.225, 0.055, 0.17), 0.046, vec(0.195, 0.046, 0.255), 0.042, 0.015),
		rod(vec(0.29, 0.06, 0.18), 0.048, vec(0.3, 0.048, 0.28), 0.044, 0.015),
		rod(vec(0.345, 0.055, 0.15), 0.046, vec(0.395, 0.046, 0.23), 0.042, 0.015),
	}
	tail = solid{
		rod(vec(0, 0.76, -0.1), 0.2, tailJoints[1], 0.122, 0.08),
		rod(tailJoints[1], 0.12, tailJoints[2], 0.088, 0.005),
		rod(tailJoints[2], 0.087, tailJoints[3], 0.06, 0.005),
		rod(tailJoints[3], 0.059, vec(0, 0.57, -1.18), 0.034, 0.005),
	}
	horn  = solid{rod(vec(0.125, 1.88, -0.03), 0.06, vec(0.18, 2.05, -0.1), 0.028, 0.025)}
	crest = solid{
		plate(vec(0, 1.9, -0.05), vec(0, 0.08, -0.02), 0.07),
		plate(vec(0, 1.77, -0.2), vec(0, 0.05, -0.08), 0.075),
		plate(vec(0, 1.21, -0.16), vec(0, 0.04, -0.1), 0.08),
		plate(vec(0, 1.02, -0.22), vec(0, 0.06, -0.11), 0.09),
		plate(vec(0, 0.83, -0.33), vec(0, 0.1, -0.08), 0.085),
		plate(vec(0, 0.69, -0.52), vec(0, 0.11, -0.04), 0.078),
		plate(vec(0, 0.61, -0.73), vec(0, 0.1, -0.02), 0.068),
		plate(vec(0, 0.585, -0.93), vec(0, 0.075, -0.01), 0.056),
	}

	dragon = slices.Concat(trunk, head, tail, arm, leg, eye, horn, crest)
)

// plate is one of the flat, rounded spikes down the back.
func plate(root, rise geom.Vec, radius float64) blob {
	return rod(root, radius, root.Add(rise), 0.036, 0.025).squeezed(1.45, 1, 1)
}

// dragonDistance is negative inside the dragon and zero on its skin.
func dragonDistance(p geom.Vec) float64 {
	d := dragon.distance(p)
	if d > 0.1 || p.Z < 0 {
		return d
	}
	p.X = math.Abs(p.X)
	if p.Y > 1.4 {
		return d + 0.026*mouth(p) + 0.012*pupil(p) + 0.02*nostril(p)
	}
	return d - belly(p)*(0.012+0.0045*bellyRibs(p))
}

// The marks on the skin, each from 0 to 1, for a point with x >= 0.

func mouth(p geom.Vec) float64 {
	back := 0.5 - p.Z
	smile := 1.535 + 0.55*back*back + 0.5*p.X*p.X
	return ramp(0.03, 0, math.Abs(p.Y-smile)) * ramp(0.19, 0.24, p.Z)
}

func pupil(p geom.Vec) float64 {
	return ramp(0.056, 0.036, p.Dist(eyeCentre.AddScaled(0.09, gaze)))
}

func nostril(p geom.Vec) float64 { return ramp(0.034, 0.008, p.Dist(vec(0.088, 1.692, 0.44))) }

func belly(p geom.Vec) float64 {
	halfWidth := 0.19 - 0.17*(p.Y-0.85)
	x, y := p.X/halfWidth, (p.Y-0.95)/0.31
	return ramp(1.15, 0.85, x*x+y*y) * ramp(0, 0.1, p.Z)
}

// bellyRibs waves between -1 and 1.
func bellyRibs(p geom.Vec) float64 { return math.Sin((p.Y - 0.6*p.X*p.X) * 2 * math.Pi / 0.125) }
