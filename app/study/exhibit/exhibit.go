// Package exhibit shows an atlas as scenes: its mean, one shape or a gallery of all, with their colourings and
// landmarks. The window and the report share it. All shapes are shown as the Procrustes analysis has aligned them.
package exhibit

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/render/scene"
)

// Show is what the stage holds.
type Show int

// The shows.
const (
	Mean Show = iota
	Shape
	Gallery
)

// None stands for no landmark, and for the mean where a specimen could be named.
const None = -1

// Viewer is an atlas with all that the user has chosen to see of it. Its exported fields may be set. It belongs to one goroutine.
type Viewer struct {
	*study.Results
	Landmarks *study.Landmarks
	Look      view.Look

	Show      Show
	Colouring Colouring
	// Colormap names one of [scene.Colormaps]. Difference is the one of the groups' that is shown.
	Colormap   string
	Difference int
	// Current is the specimen that is shown alone, and marked in the gallery. Selected is a landmark, or None.
	Current, Selected int
	// Order lists all specimens as the gallery has them.
	Order []int
	// Scores deform the mean. Those that are left out are 0.
	Scores []float64
	// Laid shows the mesh as it lies on the current specimen, in place of that shape itself.
	Laid, Wireframe, HidesLandmarks bool
	// Background, if it is set, reads the current specimen while the laid mesh stands in for it.
	Background func(work, done func())

	subject   *view.Subject
	up        session.Axis
	mannequin *view.Mannequin
	// moved is the user's camera, and home frames all shapes.
	moved, home scene.Camera

	mean deformed
	// laid has the bodies that are on the stage or were lately.
	laid map[int]*scene.Body
	own  ownShape
	// reading is set while a specimen is read in the background.
	reading bool
	paints  paints
}

// deformed is the mean at some scores.
type deformed struct {
	scores []float64
	points []geom.Vec
	body   *scene.Body
}

// New prepares the viewer of an atlas that has a model, which takes a moment.
func New(results *study.Results, landmarks *study.Landmarks) (*Viewer, error) {
	template := results.Specimens[results.Atlas.Template]
	subject, err := view.NewSubject(session.NewShape(template.Path, results.Atlas.Mesh))
	if err != nil {
		return nil, err
	}
	v := &Viewer{Results: results, Landmarks: landmarks, Look: view.Light, Current: results.Atlas.Template, Selected: None, subject: subject}
	for k := range results.Specimens {
		v.Order = append(v.Order, k)
	}
	v.SetUp(session.AutoAxis)
	return v, nil
}

// TakeChoices shows what a viewer of an earlier build did, as far as that is still there.
func (v *Viewer) TakeChoices(before *Viewer) {
	v.Show, v.Colouring, v.Wireframe, v.Laid, v.HidesLandmarks = before.Show, before.Colouring, before.Wireframe, before.Laid, before.HidesLandmarks
	if k := slices.IndexFunc(v.Specimens, func(s study.Specimen) bool { return s.Path == before.Specimens[before.Current].Path }); k >= 0 {
		v.Current = k
	}
	if v.Specimens[v.Atlas.Template].Digest == before.Specimens[before.Atlas.Template].Digest {
		v.SetUp(before.up)
		v.moved = before.moved
	}
}

// Up returns the axis of the template that points up.
func (v *Viewer) Up() session.Axis { return v.up }

// SetUp stands all shapes on another axis, and frames them.
func (v *Viewer) SetUp(axis session.Axis) {
	const mostShapes, mostPoints = 40, 500
	v.up, v.mannequin = axis, view.NewMannequin(v.subject, v.Model.Mean.Points, axis)
	v.mean, v.laid, v.own, v.moved = deformed{}, map[int]*scene.Body{}, ownShape{specimen: None}, scene.Camera{}
	mean := v.mannequin.Body(v.Model.Mean.Points)
	points, members := slices.Clone(mean.Positions), v.Model.Members
	for i := 0; i < len(members); i += len(members)/mostShapes + 1 {
		own := v.Atlas.Fits[members[i]].Points
		for j := 0; j < len(own); j += len(own)/mostPoints + 1 {
			points = append(points, v.place(members[i], own[j]))
		}
	}
	v.home = v.frontOf(mean).Framing(points)
}

// frontOf returns the camera for the mean. It goes round to the other side if most landmarks are there, since they mark what matters.
func (v *Viewer) frontOf(mean *scene.Body) scene.Camera {
	camera, facing := v.mannequin.Direction(mean), float32(0)
	for _, landmark := range v.Landmarks.List {
		if at := landmark.At(v.Model.Mean.Points); at.IsFinite() {
			facing += normalNear(mean, v.place(None, at)).Dot(camera.Back())
		}
	}
	if facing < 0 {
		camera.Yaw, camera.Pitch = camera.Yaw+math.Pi, -camera.Pitch
	}
	return camera
}

// place takes a point in a specimen's coordinates, or in the mean's for None, to the stage.
func (v *Viewer) place(specimen int, p geom.Vec) mgl32.Vec3 {
	if specimen != None {
		p = v.Model.Align(specimen, p)
	}
	return v.mannequin.Place(p)
}

// Camera returns the one that all panes share.
func (v *Viewer) Camera() scene.Camera {
	if v.moved.IsZero() {
		return v.home
	}
	return v.moved
}

// MoveCamera changes it.
func (v *Viewer) MoveCamera(move func(scene.Camera) scene.Camera) { v.moved = move(v.Camera()) }

// ResetCamera frames the shapes again.
func (v *Viewer) ResetCamera() { v.moved = scene.Camera{} }

// CanShow reports whether a specimen has a place beside the mean.
func (v *Viewer) CanShow(specimen int) bool { return v.Model.Placements[specimen].Distance >= 0 }

// Shown lists the specimens that can be shown, in their order.
func (v *Viewer) Shown() []int {
	return slices.DeleteFunc(slices.Clone(v.Order), func(k int) bool { return !v.CanShow(k) })
}

// Step makes a later specimen the current one, or an earlier one for a negative count. It goes round at the ends.
func (v *Viewer) Step(count int) {
	shown := v.Shown()
	v.Current = shown[((slices.Index(shown, v.Current)+count)%len(shown)+len(shown))%len(shown)]
}

// OnStage returns the specimen that is shown alone, or None for the mean and the gallery.
func (v *Viewer) OnStage() int {
	if v.Show == Shape {
		return v.Current
	}
	return None
}

// Score returns the mean's on a mode, in standard deviations.
func (v *Viewer) Score(mode int) float64 {
	if mode >= len(v.Scores) {
		return 0
	}
	return v.Scores[mode] / v.Model.Deviation(mode)
}

// SetScore shows the mean, moved along a mode by some standard deviations.
func (v *Viewer) SetScore(mode int, deviations float64) {
	v.Scores = slices.Concat(v.Scores, make([]float64, max(mode+1-len(v.Scores), 0)))
	v.Scores[mode], v.Show = deviations*v.Model.Deviation(mode), Mean
}

// IsDeformed reports whether any score is not 0.
func (v *Viewer) IsDeformed() bool {
	return slices.ContainsFunc(v.Scores, func(score float64) bool { return score != 0 })
}

func (v *Viewer) deformedMean() *deformed {
	if v.mean.body == nil || !slices.Equal(v.mean.scores, v.Scores) {
		points := v.Model.At(v.Scores)
		v.mean = deformed{slices.Clone(v.Scores), points, v.mannequin.Body(points)}
	}
	return &v.mean
}

// laidBody returns the mesh on a specimen that can be shown.
func (v *Viewer) laidBody(specimen int) *scene.Body {
	const keptVertices = 3_000_000
	if v.laid[specimen] == nil {
		if len(v.laid) > max(2*galleryPage, keptVertices/len(v.Model.Weights)) {
			clear(v.laid)
			v.paints = paints{}
		}
		v.laid[specimen] = v.mannequin.Body(v.Model.Aligned(specimen))
	}
	return v.laid[specimen]
}
