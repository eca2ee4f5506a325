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

type homeKey struct {
	bodies  [2]*scene.Body
	mapping *int32
	parts   bool
}

func (v *Viewer) home() [2]scene.Camera {
	key := homeKey{bodies: [2]*scene.Body{v.posed(session.Source), v.posed(session.Target)}, parts: v.hasParts()}
	if key.parts {
		key.mapping = identity(v.settledMap())
	}
	return v.homes.get(key, func() [2]scene.Camera {
		if key.parts {
			return v.framing(v.facingMatch(), key.bodies)
		}
		// One shape alone decides, so that the view stays when a match turns the other.
		leader := cmp.Or(key.bodies[session.Source], key.bodies[session.Target])
		if v.Steady != nil {
			leader = key.bodies[*v.Steady]
		}
		direction := bestSide(leader)
		return v.framing([2]scene.Camera{direction, direction}, key.bodies)
	})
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
func (v *Viewer) framing(directions [2]scene.Camera, bodies [2]*scene.Body) (cameras [2]scene.Camera) {
	for side, body := range bodies {
		cameras[side] = directions[side].Framing(v.framed(session.Side(side), body))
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
	v.Session.View.Cameras = v.framing([2]scene.Camera{direction, direction}, [2]*scene.Body{v.body(session.Source), v.body(session.Target)})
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
	for side, index := range v.ends(*v.Picked) {
		vertex := Vertex{session.Side(side), index}
		if index >= 0 && (!v.Session.View.Linked || vertex.Side == v.Picked.Side) {
			v.MoveCamera(vertex.Side, func(c scene.Camera) scene.Camera { return v.facingVertex(c, vertex) })
		}
	}
}

// facingVertex returns a camera turned to look at the surface round a vertex.
func (v *Viewer) facingVertex(c scene.Camera, vertex Vertex) scene.Camera {
	return Facing(c, v.body(vertex.Side).Normals[vertex.Index])
}

// Facing returns a camera turned to look at a surface that has some normal.
func Facing(c scene.Camera, normal mgl32.Vec3) scene.Camera {
	if normal.Len() > 0 {
		c.Yaw = float32(math.Atan2(float64(normal[0]), float64(normal[2])))
		c.Pitch = float32(0.8 * math.Asin(float64(mgl32.Clamp(normal.Normalize()[1], -1, 1))))
	}
	return c
}

// TurntableCameras returns cameras that can go all the way round. The user's stay as they are; the others
// turn about their shape's middle, and frame it from every side.
func (v *Viewer) TurntableCameras() [2]scene.Camera {
	const sides = 24
	cameras := v.Cameras()
	for _, side := range session.Sides {
		points, camera := v.framed(side, v.body(side)), &cameras[side]
		if points == nil || !v.Session.View.Cameras[side].IsZero() {
			continue
		}
		low, high := scene.Bounds(points, mgl32.Ident3())
		camera.Centre = low.Add(high).Mul(0.5)
		for i := range sides {
			turned := camera.Orbit(2*math.Pi*float32(i)/sides, 0)
			framing := turned.Framing(points)
			off := turned.View().Mat3().Mul3x1(framing.Centre.Sub(camera.Centre))
			for k := range camera.Extent {
				camera.Extent[k] = max(camera.Extent[k], framing.Extent[k]+mgl32.Abs(off[k]))
			}
		}
	}
	return cameras
}
