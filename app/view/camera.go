package view

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/app/session"
	"kedge/render/scene"
)

// Cameras returns the cameras in force: the user's, or those that frame the shapes.
func (v *Viewer) Cameras() [2]scene.Camera {
	cameras, homes := v.Session.View.Cameras, v.home()
	// The morphing source ends where the target is.
	if share := v.morphShare(); share > 0 {
		source, target := &homes[session.Source], homes[session.Target]
		source.Centre = lerp(source.Centre, target.Centre, share)
		source.Extent = source.Extent.Add(target.Extent.Sub(source.Extent).Mul(share))
	}
	for side, camera := range cameras {
		if camera.IsZero() {
			cameras[side] = homes[side]
		}
	}
	return cameras
}

func (v *Viewer) home() [2]scene.Camera {
	bodies := [2]*scene.Body{v.posed(session.Source), v.posed(session.Target)}
	// The source alone decides, so that the view stays when a match turns the target.
	return v.homes.get(bodies, func() [2]scene.Camera { return v.framing(bestSide(cmp.Or(bodies[0], bodies[1])), bodies) })
}

// relativeScale is how much larger a side's body is than the other's would be with the same area.
func (v *Viewer) relativeScale(side session.Side) float32 {
	mine, other := v.Subjects[side], v.Subjects[side.Other()]
	if ratio := float32(mine.unit() * mine.scale / (other.unit() * other.scale)); ratio > 0 && isFinite(ratio) {
		return ratio
	}
	return 1
}

// Split returns the source's share of the picture's width, which is more if it is the wider shape.
func (v *Viewer) Split() float32 {
	if !v.Session.HasPair() {
		return 0.5
	}
	homes := v.home()
	source, target := homes[session.Source].Extent[0], homes[session.Target].Extent[0]*v.relativeScale(session.Source)
	// Shapes that are about as wide, or both slim, get equal halves.
	slim := max(homes[session.Source].Extent[1], homes[session.Target].Extent[1]*v.relativeScale(session.Source)) * 0.7
	source, target = max(source, slim), max(target, slim)
	if share := source / (source + target); mgl32.Abs(share-0.5) > 0.04 {
		return mgl32.Clamp(share, 0.38, 0.62)
	}
	return 0.5
}

// framing fits a camera to each body. Two poses of one shape get about the same scale.
func (v *Viewer) framing(direction scene.Camera, bodies [2]*scene.Body) (cameras [2]scene.Camera) {
	for side, body := range bodies {
		var points []mgl32.Vec3
		if body != nil {
			points = body.Positions
		}
		cameras[side] = direction.Framing(points)
	}
	if bodies[0] == nil || bodies[1] == nil {
		return cameras
	}
	const mostSlack = 1.25
	own := cameras
	for _, side := range session.Sides {
		height := own[side].Extent[1]
		cameras[side].Extent[1] = mgl32.Clamp(v.relativeScale(side)*own[side.Other()].Extent[1], height, mostSlack*height)
	}
	return cameras
}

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
			if q := eye.Mul4x1(p.Vec4(1)); scene.IsFinite(p) {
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

// MoveCamera changes a side's camera, and the other's too if they are linked.
func (v *Viewer) MoveCamera(side session.Side, move func(scene.Camera) scene.Camera) {
	cameras := v.Cameras()
	for _, s := range session.Sides {
		if v.Subjects[s] != nil && (s == side || v.Session.View.Linked) {
			v.Session.View.Cameras[s] = move(cameras[s])
		}
	}
}

// ResetCameras frames both shapes again.
func (v *Viewer) ResetCameras() { v.Session.View.Cameras = [2]scene.Camera{} }

// SetLinked links or frees the cameras. On linking the target's turns to look as the source's does.
func (v *Viewer) SetLinked(linked bool) {
	v.Session.View.Linked = linked
	if cameras := v.Cameras(); linked && v.Session.View.Cameras != [2]scene.Camera{} {
		cameras[session.Target].Yaw, cameras[session.Target].Pitch = cameras[session.Source].Yaw, cameras[session.Source].Pitch
		v.Session.View.Cameras = cameras
	}
}

// Aim looks from a direction, in radians, and frames both shapes.
func (v *Viewer) Aim(yaw, pitch float32) {
	direction := scene.Camera{}.Orbit(yaw, pitch)
	v.Session.View.Cameras = v.framing(direction, [2]*scene.Body{v.body(session.Source), v.body(session.Target)})
}

// OrbitPick puts the pick and its counterpart at the centre of their cameras.
func (v *Viewer) OrbitPick() {
	if v.Picked == nil {
		return
	}
	cameras := v.Cameras()
	for side, vertex := range v.ends(*v.Picked) {
		if vertex < 0 {
			continue
		}
		if at := v.body(session.Side(side)).Positions[vertex]; scene.IsFinite(at) {
			cameras[side].Centre = at
			v.Session.View.Cameras[side] = cameras[side]
		}
	}
}

// facePick turns the cameras to the pick's side of its shape.
func (v *Viewer) facePick() {
	for side, vertex := range v.ends(*v.Picked) {
		if vertex < 0 || v.Session.View.Linked && session.Side(side) != v.Picked.Side {
			continue
		}
		if normal := v.body(session.Side(side)).Normals[vertex]; normal.Len() > 0 {
			yaw := math.Atan2(float64(normal[0]), float64(normal[2]))
			pitch := 0.8 * math.Asin(float64(mgl32.Clamp(normal.Normalize()[1], -1, 1)))
			v.MoveCamera(session.Side(side), func(c scene.Camera) scene.Camera {
				c.Yaw, c.Pitch = float32(yaw), float32(pitch)
				return c
			})
		}
	}
}
