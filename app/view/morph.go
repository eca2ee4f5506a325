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
	return v.goals.get(goalKey{v.stepKey(), v.posed(session.Source), v.posed(session.Target)}, v.landed)
}

func lerp(a, b mgl32.Vec3, share float32) mgl32.Vec3 { return a.Add(b.Sub(a).Mul(share)) }

func blend(from, to []mgl32.Vec3, share float32) []mgl32.Vec3 {
	mixed := make([]mgl32.Vec3, len(from))
	for i := range mixed {
		mixed[i] = lerp(from[i], to[i], share)
	}
	return mixed
}

// landed returns the positions and normals of the source once it lies on the target.
func (v *Viewer) landed() *scene.Body {
	source, target, mapping := v.posed(session.Source), v.posed(session.Target), v.Step().Map
	goal := &scene.Body{Positions: v.pull(target.Positions), Normals: v.pull(target.Normals)}

	// An unmatched vertex moves with the nearest matched one.
	leaders := filled(len(mapping), algo.None)
	for s, t := range mapping {
		if t != algo.None && scene.IsFinite(goal.Positions[s]) {
			leaders[s] = int32(s)
		}
	}
	v.Subjects[session.Source].neighbours.flood(leaders, len(leaders))
	for s, leader := range leaders {
		if leader == int32(s) {
			continue
		}
		goal.Positions[s], goal.Normals[s] = source.Positions[s], source.Normals[s]
		if leader != algo.None {
			goal.Positions[s] = goal.Positions[s].Add(goal.Positions[leader].Sub(source.Positions[leader]))
		}
	}

	if final := v.final(); final != nil {
		const farthest = 3 // beyond which a point would leave the stage
		rotation := v.rotation(session.Target)
		for s, p := range final.Deformed {
			if at := v.Subjects[session.Target].place(p); at.Len() < farthest {
				goal.Positions[s] = rotation.Mul3x1(at)
			}
		}
	}
	return goal
}

// pull carries values from the target's vertices to the source's, between vertices
// where the result says where. Unmatched vertices get zero.
func (v *Viewer) pull(values []mgl32.Vec3) []mgl32.Vec3 {
	mapping, between := v.Step().Map, v.positions()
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
