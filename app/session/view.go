package session

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"kedge/render/scene"
)

// Mode is what the shapes' colours show. The values are written to files and typed as flags.
type Mode string

// The modes.
const (
	Colours    Mode = "colours"
	Checker    Mode = "checker"
	OwnColours Mode = "own"
	Anchors    Mode = "anchors"
	Distortion Mode = "distortion"
	Confidence Mode = "confidence"
	Error      Mode = "error"
	Coverage   Mode = "coverage"
	Difference Mode = "difference"
	Overlay    Mode = "overlay"
	Folds      Mode = "folds"
)

// Modes lists them in the order of the window's buttons.
var Modes = []Mode{Colours, Checker, OwnColours, Anchors, Distortion, Confidence, Error, Coverage, Difference, Overlay, Folds}

// Axis is the direction of the files' coordinates that points up on screen.
type Axis string

// AutoAxis guesses from how the shape would stand.
const AutoAxis Axis = "auto"

// Axes lists the choices.
var Axes = []Axis{AutoAxis, "x", "y", "z", "-x", "-y", "-z"}

// CutSide is where a clipping plane comes from, on the upright shape.
type CutSide string

// The sides. The empty one stands for FromEye, whose plane turns with the camera.
const (
	FromEye   CutSide = "eye"
	FromFront CutSide = "front"
	FromSide  CutSide = "side"
	FromTop   CutSide = "top"
)

// CutSides lists the choices.
var CutSides = []CutSide{FromEye, FromFront, FromSide, FromTop}

// The bounds of a view's settings.
const (
	LeastPointSize   = 0.25
	MostPointSize    = 4
	MostTransparency = 0.95
)

// MaxLines is the most connecting lines that a view draws.
const MaxLines = 1000

// StepRef points at a step of one of a session's runs.
type StepRef struct{ Run, Step int }

// Range holds the values at the two ends of a colour bar.
type Range struct{ Low, High float64 }

// Validate returns an error unless the ends are finite and in order.
func (r Range) Validate() error {
	if !(r.Low < r.High) || math.IsInf(r.High-r.Low, 0) {
		return fmt.Errorf("the range %g to %g does not rise between two finite numbers", r.Low, r.High)
	}
	return nil
}

// View is how a session is looked at.
type View struct {
	Mode Mode
	// At is the step on show, and Against the one that Difference compares it with.
	At, Against StepRef
	// Landing, if not nil, is the hypothesis of At's run that is shown in place of At's step. What it points to never changes.
	Landing *int
	// AgainstChosen makes a zero Against count. Without it [Session.Reference] chooses.
	AgainstChosen bool
	// Colormap is the name of one of scene.Colormaps.
	Colormap string
	Reversed bool
	// Ranges holds the ranges that the user fixed.
	Ranges    map[Mode]Range
	Lines     int
	Wireframe bool
	// Fade pales the vertices that are not yet anchors while anchors grow.
	Fade bool
	// Morph is how far the source has moved onto the target, from 0 to 1.
	Morph float64
	// Up is the up axis of both shapes, and Ups, where not empty, that of one.
	Up  Axis
	Ups [2]Axis
	// PointSize multiplies the size of a cloud's points; 0 stands for 1.
	PointSize float64
	// Transparency runs from 0, for opaque shapes, to MostTransparency.
	Transparency float64
	// Cut is the share of each shape that a plane takes away, from 0 to 1, and CutFrom the side where it starts.
	Cut          float64
	CutFrom      CutSide
	Orthographic bool
	// Linked moves both cameras together.
	Linked bool
	// FaceAlike turns a matched target to face as the source does.
	FaceAlike bool
	// Cameras is indexed by Side. A zero camera follows the shape, keeping it framed.
	Cameras [2]scene.Camera
}

// DefaultView returns the view with no settings touched.
func DefaultView() View {
	return View{Mode: Colours, Colormap: scene.Colormaps[0].Name, Fade: true, Up: AutoAxis, Linked: true, FaceAlike: true}
}

// UpOf returns a shape's up axis.
func (v *View) UpOf(side Side) Axis { return cmp.Or(v.Ups[side], v.Up) }

// SetUp changes the up axis of one shape alone.
func (v *View) SetUp(side Side, axis Axis) {
	v.Ups[side.Other()] = v.UpOf(side.Other())
	v.Ups[side], v.Up = axis, AutoAxis
}

// GoTo shows a step.
func (v *View) GoTo(ref StepRef) { v.At, v.Landing = ref, nil }

// CompareWith chooses the step that Difference compares with.
func (v *View) CompareWith(ref StepRef) { v.Against, v.AgainstChosen = ref, true }

// SetRange fixes a mode's range.
func (v *View) SetRange(mode Mode, r Range) {
	if v.Ranges == nil {
		v.Ranges = map[Mode]Range{}
	}
	v.Ranges[mode] = r
}

func (v *View) clone() View {
	c := *v
	c.Ranges = maps.Clone(v.Ranges)
	return c
}

// Validate returns an error that names the first setting that is out of range.
func (v *View) Validate() error {
	switch {
	case !slices.Contains(Modes, v.Mode):
		return fmt.Errorf("unknown view %q: use one of %v", v.Mode, Modes)
	case !slices.Contains(Axes, v.Up):
		return fmt.Errorf("unknown up axis %q: use one of %v", v.Up, Axes)
	case !slices.Contains(scene.ColormapNames(), v.Colormap):
		return fmt.Errorf("unknown colour map %q: use one of %v", v.Colormap, scene.ColormapNames())
	case v.Lines < 0 || v.Lines > MaxLines:
		return fmt.Errorf("the number of lines is %d, outside 0 to %d", v.Lines, MaxLines)
	case !(v.Morph >= 0 && v.Morph <= 1):
		return fmt.Errorf("the morph is %g, outside 0 to 1", v.Morph)
	case v.PointSize != 0 && !(v.PointSize >= LeastPointSize && v.PointSize <= MostPointSize):
		return fmt.Errorf("the point size is %g, outside %g to %d", v.PointSize, LeastPointSize, MostPointSize)
	case !(v.Transparency >= 0 && v.Transparency <= MostTransparency):
		return fmt.Errorf("the opacity is %.3g, outside %.3g to 1", 1-v.Transparency, 1-MostTransparency)
	case !(v.Cut >= 0 && v.Cut <= 1):
		return fmt.Errorf("the cut is %g, outside 0 to 1", v.Cut)
	case v.CutFrom != "" && !slices.Contains(CutSides, v.CutFrom):
		return fmt.Errorf("unknown side to cut from %q: use one of %v", v.CutFrom, CutSides)
	}
	for _, side := range Sides {
		if !slices.Contains(Axes, v.UpOf(side)) {
			return fmt.Errorf("unknown up axis %q: use one of %v", v.UpOf(side), Axes)
		}
	}
	for _, r := range v.Ranges {
		if err := r.Validate(); err != nil {
			return err
		}
	}
	for _, camera := range v.Cameras {
		if err := camera.Validate(); err != nil {
			return err
		}
	}
	return nil
}
