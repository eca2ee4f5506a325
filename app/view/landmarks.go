package view

import (
	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// landmarkRadius is in units of Layout.Scale.
const landmarkRadius = 8

// LandmarkEnd is a vertex of the landmark with an index.
type LandmarkEnd struct {
	Vertex
	Landmark int
}

// landmarkEnds returns all that are shown: with the one that is being dragged where it is now, and the pending one last.
func (v *Viewer) landmarkEnds() []LandmarkEnd {
	var ends []LandmarkEnd
	landmarks := v.Session.Options.Landmarks
	for i, pair := range landmarks {
		for _, side := range session.Sides {
			end := LandmarkEnd{Vertex{side, *session.LandmarkEnd(&pair, side)}, i}
			if m := v.Moving; m != nil && m.Landmark == i && m.Side == side {
				end = *m
			}
			ends = append(ends, end)
		}
	}
	if v.Pending != nil {
		ends = append(ends, LandmarkEnd{*v.Pending, len(landmarks)})
	}
	return ends
}

// LandmarkAt returns the end of a landmark under a pixel, or nil. One on the far side does not count.
func (v *Viewer) LandmarkAt(layout Layout, x, y float32) *LandmarkEnd {
	panes, nearest := v.Panes(layout), (landmarkRadius+2)*layout.Scale
	var found *LandmarkEnd
	for _, end := range v.landmarkEnds()[:2*len(v.Session.Options.Landmarks)] {
		spot, shown := panes[end.Side].Above(end.Index, 0)
		gap := mgl32.Vec2{spot.X - x, spot.Y - y}.Len()
		if !shown || gap > nearest {
			continue
		}
		if _, _, hidden := v.Locate(layout, end.Vertex); !hidden {
			found, nearest = &end, gap
		}
	}
	return found
}

// DropLandmark ends a drag, in one step that can be undone.
func (v *Viewer) DropLandmark() error {
	end := v.Moving
	v.Moving = nil
	if end == nil || end.Landmark >= len(v.Session.Options.Landmarks) {
		return nil
	}
	return v.Session.MoveLandmark(end.Landmark, end.Side, end.Index)
}

// ShowLandmark turns the cameras to a landmark.
func (v *Viewer) ShowLandmark(index int) {
	cameras := v.Cameras()
	for _, side := range session.Sides {
		vertex := Vertex{side, *session.LandmarkEnd(&v.Session.Options.Landmarks[index], side)}
		if at := v.body(side).Positions[vertex.Index]; scene.IsFinite(at) {
			cameras[side] = v.facingVertex(cameras[side], vertex)
			cameras[side].Centre = at
		}
	}
	v.Session.View.Cameras = cameras
}

// ClickLandmark takes one end of a landmark, and reports whether that made a pair.
// A second click on the same shape moves the first end.
func (v *Viewer) ClickLandmark(vertex Vertex) bool {
	if v.Pending == nil || v.Pending.Side == vertex.Side {
		v.Pending = &vertex
		return false
	}
	var ends [2]int32
	ends[vertex.Side], ends[v.Pending.Side] = vertex.Index, v.Pending.Index
	v.Session.AddLandmark(algo.Landmark{Source: ends[session.Source], Target: ends[session.Target]})
	v.Pending = nil
	return true
}
