package view

import (
	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

type goalKey struct {
	step           stepKey
	source, target *scene.Body
}

type morphKey struct {
	goal  *scene.Body
	share float32
}

// morphShare is how far the source has moved onto the target.
func (v *Viewer) morphShare() float32 {
	if v.Step() == nil {
		return 0
	}
	return float32(v.Session.View.Morph)
}

// body returns what a side's pane shows, or nil.
func (v *Viewer) body(side session.Side) *scene.Body {
	start, share := v.posed(side), v.morphShare()
	if side == session.Target || share == 0 {
		return start
	}
	goal := v.goal()
	return v.morphs.get(morphKey{goal, share}, func() *scene.Body {
		body := *start
		body.Positions, body.Normals = blend(start.Positions, goal.Positions, share), blend(start.Normals, goal.Normals, share)
		body.Shadow = scene.NewShadow(v.framed(side, &body))
		return &body
	})
}

func (v *Viewer) goal() *scene.Body {
	return v.goals.get(goalKey{v.stepKey(), v.posed(session.Source), v.posed(session.Target)}, func() *scene.Body { return v.laid(v.Step(), v.final()) })
}

func lerp(a, b mgl32.Vec3, share float32) mgl32.Vec3 { return a.Add(b.Sub(a).Mul(share)) }

func blend(from, to []mgl32.Vec3, share float32) []mgl32.Vec3 {
	mixed := make([]mgl32.Vec3, len(from))
	for i := range mixed {
		mixed[i] = lerp(from[i], to[i], share)
	}
	return mixed
}

// pull carries values from the target's vertices to the source's, between vertices
// where between, which may be nil, says where. Unmatched vertices get zero.
func pull(values []mgl32.Vec3, mapping []int32, between []algo.SurfacePoint) []mgl32.Vec3 {
	pulled := make([]mgl32.Vec3, len(mapping))
	for s, t := range mapping {
		switch {
		case t == algo.None:
		case between == nil || !isOnTriangle(&between[s]):
			pulled[s] = values[t]
		default:
			for k, corner := range between[s].Vertices {
				pulled[s] = pulled[s].Add(values[corner].Mul(between[s].Weights[k]))
			}
		}
	}
	return pulled
}

// positions returns the sub-vertex targets of the step on show, if it has them.
func (v *Viewer) positions() []algo.SurfacePoint {
	if final := v.final(); final != nil {
		return final.Positions
	}
	return nil
}

func isOnTriangle(p *algo.SurfacePoint) bool {
	return min(p.Vertices[0], p.Vertices[1], p.Vertices[2]) >= 0
}
