package view

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/floats"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// bestSide chooses the three-quarter view in which a shape, which may be nil, hides the least of itself.
func bestSide(body *scene.Body) scene.Camera {
	const cells = 40
	var best scene.Camera
	most := float32(-1)
	for i, degrees := range []float32{24, -24, 52, -52} {
		camera := scene.Camera{Yaw: mgl32.DegToRad(degrees), Pitch: mgl32.DegToRad(14)}
		if body == nil {
			return camera
		}
		eye, covered := camera.View(), 0
		var silhouette [cells + 1][cells + 1]bool
		for _, p := range body.Positions {
			if q := eye.Mul4x1(p.Vec4(1)); p.LenSqr() < 1.001 { // clutter may lie beyond
				if cell := &silhouette[int((q[0]+1)*cells/2)][int((q[1]+1)*cells/2)]; !*cell {
					*cell, covered = true, covered+1
				}
			}
		}
		if score := float32(covered) * (1 - 0.03*float32(i)); score > most {
			best, most = camera, score
		}
	}
	return best
}

// hasParts reports whether a shape may be seen from inside, or may have its match on the far side.
func (v *Viewer) hasParts() bool {
	isOpen := func(s *Subject) bool { return s != nil && s.open }
	return v.options().Partial || slices.ContainsFunc(v.Subjects[:], isOpen)
}

// vantages are the directions that facingMatch chooses from.
var vantages = func() (cameras []scene.Camera) {
	for _, pitch := range []float32{14, 40, -15, 65, -45} {
		for yaw := float32(24); yaw < 384; yaw += 20 {
			cameras = append(cameras, scene.Camera{}.Orbit(mgl32.DegToRad(yaw), mgl32.DegToRad(pitch)))
		}
	}
	return cameras
}()

// facingMatch returns the directions that show the most of the matched region from outside.
// Both shapes are seen from one, unless that hides too much of either's.
func (v *Viewer) facingMatch() (directions [2]scene.Camera) {
	const leastShare = 0.6
	var scores [2][]float64
	both := make([]float64, len(vantages))
	for side, matched := range v.matchedMasks() {
		scores[side] = make([]float64, len(vantages))
		if v.isSteady(session.Side(side)) {
			matched = func(int32) bool { return true }
		}
		if subject := v.Subjects[side]; subject != nil {
			scores[side] = subject.rateVantages(v.rotation(session.Side(side)), matched)
		}
		floats.Add(both, scores[side])
	}
	if v.Steady != nil {
		both = scores[*v.Steady]
	}
	for side, own := range scores {
		best := floats.MaxIdx(both)
		if own[best] < leastShare*floats.Max(own) {
			best = floats.MaxIdx(own)
		}
		directions[side] = vantages[best]
	}
	return directions
}

// matchedMasks says which vertices the run on show matches in the end. Without a map, all count.
func (v *Viewer) matchedMasks() (masks [2]func(int32) bool) {
	mapping := v.settledMap()
	if mapping == nil {
		all := func(int32) bool { return true }
		return [2]func(int32) bool{all, all}
	}
	target := v.Subjects[session.Target]
	sources := sourcesOf(mapping, target.size())
	target.neighbours.flood(sources, ringsBetween(target.size(), len(mapping)))
	return [2]func(int32) bool{
		func(s int32) bool { return mapping[s] != algo.None },
		func(t int32) bool { return sources[t] != algo.None },
	}
}

// rateVantages scores each vantage, the best with 1, by a coarse depth picture: the outside
// of what is matched counts for it, and any inside against. Steep views must earn their place.
func (s *Subject) rateVantages(rotation mgl32.Mat3, matched func(int32) bool) []float64 {
	const mostCells = 96
	cell := max(float32(s.unit()*s.scale)/32, 2.0/mostCells)
	type pixel struct{ depth, worth float32 }
	side := int(2/cell) + 2
	pixels, scores := make([]pixel, side*side), make([]float64, len(vantages))
	for i, camera := range vantages {
		toEye := camera.View().Mat3().Mul3(rotation)
		back := toEye.Row(2)
		clear(pixels)
		for _, d := range s.dots {
			q := toEye.Mul3x1(d.at).Add(mgl32.Vec3{1.001, 1.001, 2})
			p := &pixels[int(q[1]/cell)*side+int(q[0]/cell)]
			switch facing := d.normal.Dot(back); {
			case q[2] <= p.depth:
			case facing < -0.2:
				*p = pixel{q[2], -1}
			case matched(d.vertex):
				*p = pixel{q[2], 1}
			default:
				*p = pixel{q[2], 0}
			}
		}
		for _, p := range pixels {
			scores[i] += float64(p.worth)
		}
		// Of views that are as good, the usual one from the front wins.
		scores[i] *= 1 - 0.25*math.Abs(float64(camera.Pitch-vantages[0].Pitch)) - 0.06*(1-math.Cos(float64(camera.Yaw-vantages[0].Yaw)))
	}
	floats.Scale(1/max(floats.Max(scores), 1), scores)
	return scores
}
