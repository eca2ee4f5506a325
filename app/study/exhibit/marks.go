package exhibit

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/render/scene"
)

const (
	markRadius = 6.5
	// With more than mostLabelled landmarks only the selected one has its name beside it.
	mostLabelled = 12
	// pickReach is how far off a shape, in units of Layout.Scale, a click still hits it.
	pickReach = 8
)

var (
	carried  = view.Swatch{Color: scene.Hex(0x1b2a4a), Label: "carried"}
	fromFile = view.Swatch{Color: scene.Hex(0x2f86ff), Label: "from its file"}
	fromUser = view.Swatch{Color: scene.Hex(0x12b76a), Label: "corrected"}
)

// Doubtful is the colour of a landmark that deserves a look.
var Doubtful = view.Swatch{Color: scene.Hex(0xffb400), Label: "doubtful"}

// MarkSwatch returns the colour that says where a mark comes from.
func MarkSwatch(mark study.Mark) view.Swatch {
	switch {
	case mark.Origin == study.FromFile:
		return fromFile
	case mark.Origin == study.FromUser:
		return fromUser
	case mark.IsDoubtful():
		return Doubtful
	}
	return carried
}

func (v *Viewer) markSwatches() []view.Swatch {
	if v.HidesLandmarks || v.Show != Shape {
		return nil
	}
	return slices.DeleteFunc([]view.Swatch{carried, Doubtful, fromFile, fromUser}, func(swatch view.Swatch) bool {
		return !slices.ContainsFunc(v.Landmarks.On[v.Current], func(m study.Mark) bool { return m.At.IsFinite() && MarkSwatch(m) == swatch })
	})
}

// Places returns the landmarks' on the mean, or on the current specimen in its own coordinates.
func (v *Viewer) Places() (places []geom.Vec) {
	if v.Show != Shape {
		for i := range v.Landmarks.List {
			places = append(places, v.Landmarks.List[i].At(v.deformedMean().points))
		}
		return places
	}
	onto := func(p geom.Vec) geom.Vec { return p }
	if v.own.specimen == v.Current && v.own.err == nil {
		onto = v.own.onto
	}
	return study.OnSurface(v.Landmarks.On[v.Current], onto)
}

// spotOf returns where a place on a specimen, or on the mean, is drawn: a little before the surface.
func (v *Viewer) spotOf(pane *scene.Pane, specimen int, place geom.Vec, radius float32) (scene.Spot, bool) {
	const overSplats = 0.03
	lift := min(3*radius*pane.UnitsPerPixel(), 0.1)
	if pane.Body.IsCloud() {
		lift += overSplats
	}
	return pane.Lifted(v.place(specimen, place), lift)
}

func (v *Viewer) marks(pane *scene.Pane, scale float32) (marks []scene.Mark) {
	if v.HidesLandmarks {
		return nil
	}
	for i, place := range v.Places() {
		mark := scene.Mark{Radius: markRadius * scale, Color: carried.Color}
		if v.Show == Shape {
			mark.Color = MarkSwatch(v.Landmarks.On[v.Current][i]).Color
		}
		var isInPane bool
		if mark.At, isInPane = v.spotOf(pane, v.OnStage(), place, mark.Radius); !isInPane {
			continue
		}
		if i == v.Selected || len(v.Landmarks.List) <= mostLabelled && isInSight(pane, mark.At) {
			mark.Label = v.Landmarks.List[i].Name(i)
		}
		if i == v.Selected {
			marks = append(marks, scene.Mark{At: mark.At, Radius: 1.7 * mark.Radius, Color: view.PickColour})
		}
		marks = append(marks, mark)
	}
	return marks
}

// isInSight reports whether the body leaves a spot uncovered.
func isInSight(pane *scene.Pane, spot scene.Spot) bool {
	corners, weights, found := pane.PickBetween(spot.X, spot.Y, 0)
	var front mgl32.Vec3
	for i, corner := range corners {
		front = front.Add(pane.Body.Positions[corner].Mul(weights[i]))
	}
	return !found || spot.Depth <= pane.Projector().Spot(front).Depth
}

// galleryMarks returns small ones, of which the selected landmark's stands out.
func (v *Viewer) galleryMarks(pane *scene.Pane, specimen int, scale float32) (marks []scene.Mark) {
	if v.HidesLandmarks {
		return nil
	}
	for i, m := range v.Landmarks.On[specimen] {
		radius, colour := float32(3), MarkSwatch(m).Color
		if i == v.Selected {
			radius, colour = 5.5, view.PickColour
		}
		if spot, isInPane := v.spotOf(pane, specimen, m.At, radius*scale); isInPane {
			marks = append(marks, scene.Mark{At: spot, Radius: radius * scale, Color: colour})
		}
	}
	return marks
}

// LandmarkAt returns the landmark in sight under a pixel, or None. The gallery has none to grab.
func (v *Viewer) LandmarkAt(layout view.Layout, x, y float32) int {
	pane := v.pane(layout)
	if v.HidesLandmarks || v.Show == Gallery || pane.Body == nil {
		return None
	}
	found, nearest := None, 1.6*markRadius*float64(layout.Scale)
	for i, place := range v.Places() {
		spot, isInPane := v.spotOf(&pane, v.OnStage(), place, markRadius*layout.Scale)
		if gap := math.Hypot(float64(spot.X-x), float64(spot.Y-y)); isInPane && gap < nearest && isInSight(&pane, spot) {
			found, nearest = i, gap
		}
	}
	return found
}

// Hit is a place that the user has pointed at.
type Hit struct {
	// Specimen is None on the mean. At is then not set, and otherwise in the specimen's coordinates.
	Specimen int
	At       geom.Vec
	// Point is the mesh's there. Its vertices are None where the mesh does not reach.
	Point algo.SurfacePoint
}

// HitAt returns the place under a pixel, on the mean or on the current specimen.
func (v *Viewer) HitAt(layout view.Layout, x, y float32) (Hit, bool) {
	pane := v.pane(layout)
	corners, weights, found := pane.PickBetween(x, y, pickReach*layout.Scale)
	if !found || v.Show == Gallery {
		return Hit{}, false
	}
	hit := Hit{Specimen: v.OnStage(), Point: algo.SurfacePoint{Triangle: algo.None, Vertices: corners, Weights: weights}}
	if own := v.ownOnStage(); own != nil {
		hit.At = metrics.Blend([]algo.SurfacePoint{hit.Point}, own.shape.Points)[0]
		if hit.Point = own.under[corners[0]]; hit.Point.Vertices[0] != algo.None {
			hit.Point, _ = own.laid.Closest(hit.At)
		}
	} else if hit.Specimen != None {
		hit.At = metrics.Blend([]algo.SurfacePoint{hit.Point}, v.Atlas.Fits[hit.Specimen].Points)[0]
	}
	return hit, true
}

// Select chooses a landmark, and turns the camera to its side of the shape on show.
func (v *Viewer) Select(landmark int) {
	v.Selected, v.HidesLandmarks = landmark, false
	body := v.deformedMean().body
	if v.Show == Shape && v.CanShow(v.Current) {
		body = v.laidBody(v.Current)
	}
	at := v.place(v.OnStage(), v.Places()[landmark])
	v.MoveCamera(func(c scene.Camera) scene.Camera {
		if c.Extent[1] < 0.8*v.home.Extent[1] && scene.IsFinite(at) { // close up it could be out of the picture
			c.Centre = at
		}
		return view.Facing(c, normalNear(body, at))
	})
}

// normalNear returns the mean of the normals round a place, since a single one may point anywhere at a tip. It is zero far from the body.
func normalNear(body *scene.Body, at mgl32.Vec3) (normal mgl32.Vec3) {
	const around = 0.08
	total := float32(1e-9)
	for i, p := range body.Positions {
		if gap := p.Sub(at).LenSqr() / (around * around); gap < 9 {
			weight := float32(math.Exp(-float64(gap)))
			normal, total = normal.Add(body.Normals[i].Mul(weight)), total+weight
		}
	}
	return normal.Mul(1 / total)
}

// NextDoubtful shows the next doubtful landmark, on this specimen or a later one, and reports whether there is any.
func (v *Viewer) NextDoubtful() bool {
	shown, count := v.Shown(), len(v.Landmarks.List)
	from := max(slices.Index(shown, v.Current), 0)*count + v.Selected
	if v.Show != Shape {
		from = -1
	}
	for step := 1; step <= len(shown)*count; step++ {
		next := (from + step) % (len(shown) * count)
		if k, i := shown[next/count], next%count; v.Landmarks.On[k][i].IsDoubtful() {
			v.Show, v.Current = Shape, k
			v.Select(i)
			return true
		}
	}
	return false
}
