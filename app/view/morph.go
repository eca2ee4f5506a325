package view

import (
	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/algo/geom"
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
		body := *v.untorn.get(goal, func() *scene.Body { return v.withoutTears(start, goal) })
		body.Positions, body.Normals = v.morphed(start, goal, func(s int) int32 { return int32(s) })
		body.Shadow = scene.NewShadow(v.framed(side, &body))
		return &body
	})
}

// withoutTears returns the source without the triangles that its way to a goal tears, which would be webs between the limbs.
func (v *Viewer) withoutTears(start, goal *scene.Body) *scene.Body {
	growth := v.growth(v.Subjects[session.Source].neighbours, start.Positions, goal.Positions)
	whole := partOf(start, goal, growth, func(int) bool { return true })
	if len(whole.Triangles) == len(start.Triangles) || whole.IsCloud() {
		return start
	}
	body := *start
	body.Triangles, body.Coarse = whole.Triangles, whole.Coarse
	return &body
}

// morphed returns the positions and normals, on their way between two bodies, of points that each move with a source vertex.
func (v *Viewer) morphed(start, end *scene.Body, hostOf func(i int) int32) (positions, normals []mgl32.Vec3) {
	share := v.morphShare()
	if share == 1 {
		return end.Positions, end.Normals
	}
	way := v.ways.get(v.goal(), func() *algo.Morph {
		way, _ := algo.NewMorph(v.Subjects[session.Source].Surface, vecs64(v.posed(session.Source).Positions), vecs64(v.goal().Positions))
		return way
	})
	if way == nil { // a pose is not finite, which straight paths do not mind
		return blend(start.Positions, end.Positions, share), blend(start.Normals, end.Normals, share)
	}
	pose := way.At(float64(share))
	positions, normals = make([]mgl32.Vec3, len(start.Positions)), make([]mgl32.Vec3, len(start.Positions))
	for i := range positions {
		positions[i] = vec32(pose.Point(hostOf(i), vec64(start.Positions[i]), vec64(end.Positions[i])))
		normals[i] = vec32(pose.Direction(hostOf(i), vec64(start.Normals[i]), vec64(end.Normals[i])))
	}
	return positions, normals
}

func vec64(p mgl32.Vec3) geom.Vec {
	return geom.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])}
}

func vecs64(points []mgl32.Vec3) []geom.Vec {
	wide := make([]geom.Vec, len(points))
	for i, p := range points {
		wide[i] = vec64(p)
	}
	return wide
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
	if run := v.Session.Run(); run != nil && run.Origin != nil {
		return run.Positions
	}
	return nil
}

// reverse returns the map from the target to the source that belongs to the step on show, or nil.
func (v *Viewer) reverse() *algo.Result {
	if final := v.final(); final != nil {
		return final.Reverse
	}
	return nil
}

func isOnTriangle(p *algo.SurfacePoint) bool {
	return min(p.Vertices[0], p.Vertices[1], p.Vertices[2]) >= 0
}
