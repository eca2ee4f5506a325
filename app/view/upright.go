package view

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/app/session"
	"kedge/render/scene"
)

// uprights turn each axis to Y.
var uprights = map[session.Axis]mgl32.Mat3{
	"x": mgl32.Rotate3DZ(math.Pi / 2), "-x": mgl32.Rotate3DZ(-math.Pi / 2),
	"y": mgl32.Ident3(), "-y": mgl32.Rotate3DX(math.Pi),
	"z": mgl32.Rotate3DX(-math.Pi / 2), "-z": mgl32.Rotate3DX(math.Pi / 2),
}

type uprightKey struct {
	subjects [2]*Subject
	axes     [2]session.Axis
}

var upAxes = [...]session.Axis{"y", "z", "-y", "-z", "x", "-x"}

// up returns the rotation that stands each side's shape up.
func (v *Viewer) up() [2]mgl32.Mat3 {
	axes := [2]session.Axis{v.Session.View.UpOf(session.Source), v.Session.View.UpOf(session.Target)}
	return v.upright.get(uprightKey{v.Subjects, axes}, func() (rotations [2]mgl32.Mat3) {
		guesses := v.guessUps()
		for side, axis := range axes {
			if axis == session.AutoAxis {
				axis = guesses[side]
			}
			rotations[side] = uprights[axis]
		}
		return rotations
	})
}

// GuessedUp returns the axis that a shape stands on unless the user chooses one.
func (v *Viewer) GuessedUp(side session.Side) session.Axis { return v.guessUps()[side] }

// guessUps stands a steady shape up whatever the other is.
func (v *Viewer) guessUps() [2]session.Axis {
	axes := guessUp(v.Subjects)
	if v.Steady != nil {
		var alone [2]*Subject
		alone[*v.Steady] = v.Subjects[*v.Steady]
		axes[*v.Steady] = guessUp(alone)[*v.Steady]
	}
	return axes
}

// guessUp chooses each shape's best stance. Two shapes often share a convention, which settles a close call.
func guessUp(subjects [2]*Subject) (axes [2]session.Axis) {
	sharedBonus := 2.0
	if s, t := subjects[session.Source], subjects[session.Target]; s != nil && t != nil && s.open && t.open {
		sharedBonus = 5 // two parts each say less
	}
	var stances [2][len(upAxes)]float64
	for side, s := range subjects {
		if s != nil {
			stances[side] = s.stances
		}
		// A part has lost what it stood on, and says little.
		if other := subjects[1-side]; s != nil && other != nil && s.open && !other.open {
			for i := range upAxes {
				stances[side][i] /= 3
			}
		}
	}
	best := math.Inf(-1)
	for i, source := range upAxes {
		for j, target := range upAxes {
			score := stances[session.Source][i] + stances[session.Target][j]
			if i == j {
				score += sharedBonus
			}
			if score > best {
				axes, best = [2]session.Axis{source, target}, score
			}
		}
	}
	return axes
}

// stance describes a shape as it would stand on one of its axes. The idea is from Fu,
// Cohen-Or, Dror and Sheffer, "Upright orientation of man-made objects" (2008).
type stance struct {
	// height is over the box's diagonal, and so is floor, the distance of the lowest point from 0.
	height, floor float32
	// middle is the centroid's height, as a share of the shape's.
	middle float32
	// balance is how far within its feet the centroid lies, over the diagonal; it is negative outside.
	balance float32
	// soles is the share of the lowest surface that lies flat on the floor.
	soles float32
	// Of the surface at shin height, inward is the share that faces its own middle, as the
	// insides of legs do, and slope is the mean vertical part of its normals.
	inward, slope float32
}

// score has weights that were fitted, and then rounded, on public sets of people and animals.
func (s stance) score() float64 {
	return float64(3*s.height - 9*min(s.floor, 0.1) + 2*s.middle + 10*min(s.balance, 0.03) + 2.3*s.soles + 13*s.inward - 9*s.slope)
}

func (s *Subject) scoreStances() (scores [len(upAxes)]float64) {
	// Files mostly have Y or Z up, and hardly ever X.
	usual := [len(upAxes)]float64{2.1, 2, 0, 0, -2.5, -2.5}
	weight := 1.0
	if s.open { // a tooth's cusps or a patch's fringes are no legs
		weight = 0.3
	}
	for i, axis := range upAxes {
		scores[i] = usual[i] + s.build.score(uprights[axis].Row(1))
		if score := s.stanceOn(uprights[axis]).score(); !math.IsNaN(score) {
			scores[i] += weight * score
		}
	}
	return scores
}

func (s *Subject) stanceOn(upright mgl32.Mat3) stance {
	dots, places := make([]dot, len(s.dots)), make([]mgl32.Vec3, len(s.dots))
	for i, d := range s.dots {
		places[i] = upright.Mul3x1(d.at)
		dots[i] = dot{at: places[i], normal: upright.Mul3x1(d.normal)}
	}
	low, high := scene.Bounds(places, mgl32.Ident3())
	diagonal, height := high.Sub(low).Len(), high[1]-low[1]
	band := func(from, to float32) []dot {
		return slices.DeleteFunc(slices.Clone(dots), func(d dot) bool { return d.at[1] < low[1]+from*height || d.at[1] > low[1]+to*height })
	}
	centroid, shins := centroidOf(dots), band(0.05, 0.3)
	between := centroidOf(shins)
	return stance{
		height:  height / diagonal,
		floor:   mgl32.Abs(low[1]+upright.Mul3x1(vec32(s.centre.Scale(s.scale)))[1]) / diagonal,
		middle:  (centroid[1] - low[1]) / height,
		balance: marginWithin(band(0, 0.15), centroid) / diagonal,
		soles:   shareOfDots(band(0, 0.04), func(d dot) bool { return d.normal[1] < -0.9 }),
		inward: shareOfDots(shins, func(d dot) bool {
			out := d.at.Sub(between)
			return out[0]*d.normal[0]+out[2]*d.normal[2] < 0
		}),
		slope: meanOfDots(shins, func(d dot) float32 { return mgl32.Abs(d.normal[1]) }),
	}
}

func meanOfDots(dots []dot, value func(dot) float32) (mean float32) {
	for _, d := range dots {
		mean += value(d) / float32(len(dots))
	}
	return mean
}

func shareOfDots(dots []dot, passes func(dot) bool) float32 {
	return meanOfDots(dots, func(d dot) float32 {
		if passes(d) {
			return 1
		}
		return 0
	})
}

func centroidOf(dots []dot) (centroid mgl32.Vec3) {
	for k := range centroid {
		centroid[k] = meanOfDots(dots, func(d dot) float32 { return d.at[k] })
	}
	return centroid
}

// marginWithin returns how far a point lies inside the outline of some feet, seen from above.
func marginWithin(feet []dot, point mgl32.Vec3) float32 {
	const directions, beyondAll = 12, 2
	margin := float32(beyondAll)
	for i := range directions {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
		outward, reach := mgl32.Vec3{float32(sin), 0, float32(cos)}, float32(-beyondAll)
		for _, foot := range feet {
			reach = max(reach, foot.at.Sub(point).Dot(outward))
		}
		margin = min(margin, reach)
	}
	return margin
}
