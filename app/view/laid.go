package view

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/render/scene"
)

// farthest is how far from the target's centre a point may lie before it leaves the stage.
const farthest = 3

// laid returns the positions and normals of the source as it lies on the target at a step: by the
// finished match if final is not nil, or else by the step's alignment, or else by its map.
func (v *Viewer) laid(step *algo.Step, final *algo.Result) *scene.Body {
	source, target, rotation := v.posed(session.Source), v.posed(session.Target), v.rotation(session.Target)
	var between []algo.SurfacePoint
	if step == v.Step() {
		between = v.positions()
	}
	body := &scene.Body{Positions: pull(target.Positions, step.Map, between), Normals: pull(target.Normals, step.Map, between)}
	leaders := filled(len(step.Map), algo.None)
	for s, t := range step.Map {
		if t != algo.None && scene.IsFinite(body.Positions[s]) {
			leaders[s] = int32(s)
		}
	}
	place := func(s int, p geom.Vec) bool {
		at := v.Subjects[session.Target].place(p)
		if at.Len() < farthest {
			body.Positions[s] = rotation.Mul3x1(at)
		}
		return at.Len() < farthest
	}
	alignment := alignmentOf(step, final)
	for s := 0; alignment != nil && s < len(leaders); s++ {
		// The QAP's anchors are on their images, whatever the alignment says.
		isFrozen := step.AnchorKind == algo.AnchorsTested && step.Anchors != nil && step.Anchors[s] && leaders[s] != algo.None
		if !isFrozen && place(s, alignment.At(s)) && leaders[s] == algo.None {
			leaders[s], body.Normals[s] = int32(s), source.Normals[s]
		}
	}

	// A vertex that has no place moves with the nearest that has.
	v.Subjects[session.Source].neighbours.flood(leaders, len(leaders))
	for s, leader := range leaders {
		if leader == int32(s) {
			continue
		}
		body.Positions[s], body.Normals[s] = source.Positions[s], source.Normals[s]
		if leader != algo.None {
			body.Positions[s] = body.Positions[s].Add(body.Positions[leader].Sub(source.Positions[leader]))
		}
	}
	if final != nil {
		for s, p := range final.Deformed {
			place(s, p)
		}
	}
	if alignment != nil && !source.IsCloud() {
		bendNormals(source, body, step.Map)
	}
	return body
}

// alignmentOf returns the alignment that a step is drawn by, or nil. A finished map lies on the target.
func alignmentOf(step *algo.Step, final *algo.Result) *algo.Alignment {
	if final != nil {
		return nil
	}
	return step.Alignment
}

// bendNormals gives a mesh that lies off the target the normals of its own triangles. It holds the
// target's, at the matched vertices, and those tell which side is out: the source may be mirrored.
func bendNormals(source, bent *scene.Body, mapping []int32) {
	normalOf := func(positions []mgl32.Vec3, t [3]int32) mgl32.Vec3 {
		return positions[t[1]].Sub(positions[t[0]]).Cross(positions[t[2]].Sub(positions[t[0]]))
	}
	sums := make([]mgl32.Vec3, len(bent.Positions))
	for _, t := range source.Triangles {
		normal := normalOf(bent.Positions, t)
		if normalOf(source.Positions, t).Dot(source.Normals[t[0]]) < 0 { // a file may wind its triangles either way
			normal = normal.Mul(-1)
		}
		for _, corner := range t {
			sums[corner] = sums[corner].Add(normal)
		}
	}
	var agreement float32
	for s, t := range mapping {
		if dot := sums[s].Dot(bent.Normals[s]); t != algo.None && isFinite(dot) {
			agreement += dot
		}
	}
	for s, sum := range sums {
		if length := sum.Len(); length > 0 {
			bent.Normals[s] = sum.Mul(float32(math.Copysign(1, float64(agreement))) / length)
		}
	}
}
