// Package scene describes a picture (bodies, cameras and colours) and answers what
// lies under a pixel. It needs no OpenGL: package render draws it.
//
// A slice in a scene never changes once it has been drawn, which lets the renderer
// know by its address alone that the GPU already has it.
package scene

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
)

// Body is a mesh or a cloud, placed within about 1 of the origin with Y up.
type Body struct {
	// Positions may hold NaN points, which are not drawn.
	Positions, Normals []mgl32.Vec3
	Triangles          [][3]int32
	// Radii are the sizes of a cloud's splats.
	Radii []float32
	// Hollows, if set, darken each vertex by a share from 0 to 1, as a crease gets less light.
	Hollows []float32
	// Coarse, if set, may stand in while the picture moves.
	Coarse *Coarse
	// Shadow, if set, lies under the body.
	Shadow *Shadow
}

// IsCloud reports whether the body is drawn as splats.
func (b *Body) IsCloud() bool { return len(b.Triangles) == 0 }

// Pane is a rectangle of a frame that shows one body.
type Pane struct {
	Rect image.Rectangle
	// Top and Bottom are pixels of Rect that the camera's extent stays clear of.
	Top, Bottom int
	Camera      Camera
	// Body is nil in an empty pane.
	Body *Body
	// Colors has an entry for each vertex. Alpha is not opacity but the checker's strength.
	Colors []color.NRGBA
	// Checker, if set, gives each vertex its place in a checkerboard of unit cubes.
	Checker      []mgl32.Vec3
	Wireframe    bool
	Orthographic bool
	// Transparency runs from 0, for an opaque body, to 1.
	Transparency float32
	// PointScale multiplies a cloud's radii; 0 stands for 1.
	PointScale float32
	// Cut is a plane: points p with Cut·(p, 1) < 0 are left out. The zero value cuts nothing.
	Cut mgl32.Vec4
	// Inlay, if set, is drawn opaque, and wins where it lies on the body's surface.
	Inlay *Inlay
	// Skin, if set, is drawn in place of a mesh. Colors serve its coarse stand-in.
	Skin *Skin
	// Solid, if set, is all of the body that is drawn and picked as usual. Ghost, if set, is drawn faintly.
	// A skin is always drawn whole.
	Solid, Ghost *Subset
}

// Inlay is a second body in a pane, which cannot be picked.
type Inlay struct {
	Body   *Body
	Colors []color.NRGBA
}

// SplatScale returns the factor of a cloud's radii.
func (p *Pane) SplatScale() float32 { return cmp.Or(p.PointScale, 1) }

// IsCutAway reports whether the pane's plane leaves a point out.
func (p *Pane) IsCutAway(at mgl32.Vec3) bool { return p.Cut.Dot(at.Vec4(1)) < 0 }

// Spot is a place in a frame: pixels from the top left, and a depth from -1 to 1.
type Spot struct{ X, Y, Depth float32 }

// Mark is a dot with a rim, which shows faintly where a body hides it.
type Mark struct {
	At Spot
	// Radius is in pixels.
	Radius float32
	Color  color.NRGBA
	// Label is for the caller to write beside the mark: the renderer draws no text.
	Label string
}

// Line joins two spots, which may be in different panes. Bodies hide it.
type Line struct {
	From, To Spot
	// Width is in pixels.
	Width float32
	Color color.NRGBA
	// Dot is the radius, in pixels, of a dot at each end.
	Dot float32
}

// Frame is a whole picture.
type Frame struct {
	Size image.Point
	// Background may be transparent.
	Background color.RGBA
	Panes      []Pane
	Lines      []Line
	Marks      []Mark
	Pace       Pace
}

// Pace says how soon another frame follows, and so how much finish a slow renderer may give up.
type Pace int

// The paces.
const (
	// Still frames get smooth edges.
	Still Pace = iota
	// Changing frames keep every vertex, as when colours change.
	Changing
	// Moving frames may use the coarse bodies.
	Moving
)

// UnitsPerPixel returns the length that a pixel spans at the camera's centre.
func (p *Pane) UnitsPerPixel() float32 {
	return p.Camera.UnitsPerPixel(float32(p.Rect.Dx()), float32(p.Rect.Dy()-p.Top-p.Bottom))
}

// toPixels takes the eye's frame to a Spot's homogeneous coordinates.
func (p *Pane) toPixels() mgl32.Mat4 {
	focal := eyeDistance / p.UnitsPerPixel()
	x, y := float32(p.Rect.Min.X+p.Rect.Max.X)/2, float32(p.Rect.Min.Y+p.Top+p.Rect.Max.Y-p.Bottom)/2
	const span = float32(farPlane - nearPlane)
	if p.Orthographic {
		scale := focal / eyeDistance
		return mgl32.Mat4FromRows(
			mgl32.Vec4{scale, 0, 0, x},
			mgl32.Vec4{0, -scale, 0, y},
			mgl32.Vec4{0, 0, -2 / span, -(farPlane + nearPlane) / span},
			mgl32.Vec4{0, 0, 0, 1},
		)
	}
	return mgl32.Mat4FromRows(
		mgl32.Vec4{focal, 0, -x, 0},
		mgl32.Vec4{0, -focal, -y, 0},
		mgl32.Vec4{0, 0, -(farPlane + nearPlane) / span, -2 * farPlane * nearPlane / span},
		mgl32.Vec4{0, 0, -1, 0},
	)
}

// Clip returns the matrix from a Spot to the clip space of a tile of the frame.
// It puts the top row first in the framebuffer, as an image has it.
func Clip(tile image.Rectangle) mgl32.Mat4 {
	return mgl32.Ortho(float32(tile.Min.X), float32(tile.Max.X), float32(tile.Min.Y), float32(tile.Max.Y), 1, -1)
}

// Projection returns the matrix from the eye's frame to the clip space of a tile.
func (p *Pane) Projection(tile image.Rectangle) mgl32.Mat4 { return Clip(tile).Mul4(p.toPixels()) }

// Projector takes points of a pane's world to spots.
type Projector mgl32.Mat4

// Projector returns the pane's projector.
func (p *Pane) Projector() *Projector {
	m := Projector(p.toPixels().Mul4(p.Camera.View()))
	return &m
}

// Spot returns where a point appears.
func (m *Projector) Spot(p mgl32.Vec3) Spot {
	w := 1 / (m[3]*p[0] + m[7]*p[1] + m[11]*p[2] + m[15])
	return Spot{
		X:     (m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12]) * w,
		Y:     (m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13]) * w,
		Depth: (m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14]) * w,
	}
}

// Above returns the spot of a vertex, brought forward by some pixels' worth so that
// the surface round it does not cut what is drawn there, and whether it is in the pane.
func (p *Pane) Above(vertex int32, pixels float32) (Spot, bool) {
	lift := min(pixels*p.UnitsPerPixel(), 0.1)
	if p.Body.IsCloud() {
		lift += 2 * p.Body.Radii[vertex]
	}
	return p.Lifted(p.Body.Positions[vertex], lift)
}

// Lifted returns the spot of a point that is brought forward by a length, and whether it is in the pane.
func (p *Pane) Lifted(at mgl32.Vec3, lift float32) (Spot, bool) {
	toEye := p.Camera.Eye().Sub(at).Normalize()
	if p.Orthographic {
		toEye = p.Camera.Back()
	}
	spot := p.Projector().Spot(at.Add(toEye.Mul(lift)))
	return spot, IsFinite(at) && !p.IsCutAway(at) && p.Contains(spot.X, spot.Y)
}

// DepthOf returns how much of a Spot's depth a length at the camera's centre spans.
func (p *Pane) DepthOf(length float32) float32 {
	projector, centre := p.Projector(), p.Camera.Centre
	return projector.Spot(centre.Sub(p.Camera.Back().Mul(length))).Depth - projector.Spot(centre).Depth
}

// Contains reports whether a place in the frame is in the pane.
func (p *Pane) Contains(x, y float32) bool {
	r := p.Rect
	return x >= float32(r.Min.X) && x < float32(r.Max.X) && y >= float32(r.Min.Y) && y < float32(r.Max.Y)
}

// Same reports whether two frames show the same picture, whatever their pace. Either may be nil.
func (f *Frame) Same(other *Frame) bool {
	if f == nil || other == nil {
		return f == other
	}
	samePane := func(a, b Pane) bool {
		return a.Rect == b.Rect && a.Top == b.Top && a.Bottom == b.Bottom && a.Camera == b.Camera && a.Body == b.Body &&
			a.Orthographic == b.Orthographic && a.Transparency == b.Transparency && a.PointScale == b.PointScale && a.Cut == b.Cut && a.Inlay == b.Inlay && a.Skin == b.Skin &&
			a.Solid == b.Solid && a.Ghost == b.Ghost && a.Wireframe == b.Wireframe && sameSlice(a.Colors, b.Colors) && sameSlice(a.Checker, b.Checker)
	}
	return f.Size == other.Size && f.Background == other.Background && slices.EqualFunc(f.Panes, other.Panes, samePane) &&
		slices.Equal(f.Lines, other.Lines) && slices.Equal(f.Marks, other.Marks)
}

func sameSlice[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
