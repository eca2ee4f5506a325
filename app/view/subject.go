package view

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"sync"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/meshio"
	"kedge/render/scene"
)

// Subject is a shape made ready for matching and showing. It never changes, and is
// kept as long as the shape is open, so that each match reuses the Surface's work.
type Subject struct {
	Shape   *session.Shape
	Surface *algo.Surface
	// Warnings are about a texture that could not be had.
	Warnings []string

	// centre and scale take the object into the unit ball. Clutter and unused vertices may lie far outside.
	centre geom.Vec
	scale  float64
	// body is in that ball, on the file's axes.
	body  scene.Body
	areas []float64
	// clutter and unused may be nil.
	clutter, unused []bool
	neighbours      graph
	dots            []dot
	// open is set for a mesh with a long boundary, whose inside can be seen.
	open bool
	// build is measured only for such a mesh.
	build build
	// stances score each of upAxes as the vertical.
	stances [len(upAxes)]float64
	// rainbow is the colouring that maps transfer.
	rainbow []color.NRGBA
	// coat is the file's own colouring, or nil.
	coat *coat
	// spread lists vertices of which every prefix is evenly spread.
	spread func() []int32
}

// ReadSubject reads a shape's file and prepares it.
func ReadSubject(path string) (*Subject, error) {
	geometry, warnings, err := meshio.ReadTextured(path)
	if err != nil {
		return nil, err
	}
	subject, err := NewSubject(session.NewShape(path, geometry))
	if err == nil {
		subject.Warnings = warnings
	}
	return subject, err
}

// NewSubject prepares a shape, which takes a moment.
func NewSubject(shape *session.Shape) (*Subject, error) {
	surface, err := algo.NewSurface(shape.Geometry)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shape.Name, err)
	}
	return SubjectOf(shape, surface), nil
}

// SubjectOf prepares a shape whose Surface is at hand.
func SubjectOf(shape *session.Shape, surface *algo.Surface) *Subject {
	g := withoutLostTriangles(shape.Geometry)
	// The graph is made while the surface is prepared. A panic in it comes again where it is asked for.
	neighbours := sync.OnceValue(func() graph { return newGraph(g) })
	go func() { _ = guard.Do(func() { neighbours() }) }()
	s := &Subject{Shape: shape, Surface: surface, areas: surface.VertexAreas(), unused: unusedVertices(g)}
	if clutter := surface.Clutter(); slices.Contains(clutter, true) {
		s.clutter = clutter
	}
	outside := make([]bool, len(g.Points))
	for v := range outside {
		outside[v] = !s.isDrawn(v) || s.clutter != nil && s.clutter[v]
	}
	s.centre, s.scale = unitBall(g.Points, outside)
	n := len(g.Points)
	s.body = scene.Body{
		Positions: make([]mgl32.Vec3, n), Normals: make([]mgl32.Vec3, n), Radii: make([]float32, n),
	}
	normals, spacing := surface.Normals(), surface.Spacing()
	for v, p := range g.Points {
		s.body.Positions[v], s.body.Normals[v] = s.place(p), vec32(normals[v])
		s.body.Radii[v] = splatRadius(spacing[v] * s.scale)
	}
	s.body.Triangles = scene.InDrawingOrder(s.body.Positions, g.Triangles)
	s.body.Coarse = scene.NewCoarse(s.body.Positions, s.body.Triangles)
	object := &s.body
	if slices.Contains(outside, true) {
		object = without(s.body, outside)
	}
	s.dots, s.open = scatterDots(object, s.areas), rimLength(object.Triangles, spacing) > 0.5*s.unit()
	if s.open && s.dots != nil {
		s.build = s.measureBuild()
	}
	s.stances, s.rainbow = s.scoreStances(), rainbow(s, object)
	s.neighbours, s.coat = neighbours(), newCoat(shape.Geometry)
	s.body.Hollows = s.hollows(&s.body)
	s.spread = sync.OnceValue(func() []int32 { return farthestPoints(object, 2*session.MaxLines) })
	return s
}

// unitBall returns the centre and the scale that take the points into the unit ball, but for those outside.
func unitBall(points []geom.Vec, outside []bool) (centre geom.Vec, scale float64) {
	within := &geom.Shape{}
	for v, p := range points {
		if p.IsFinite() && !outside[v] {
			within.Points = append(within.Points, p)
		}
	}
	low, high := within.Bounds()
	centre = low.Add(high).Scale(0.5)
	radius := 0.0
	for _, p := range within.Points {
		radius = max(radius, p.Dist(centre))
	}
	return centre, 1 / cmp.Or(radius, 1)
}

// unusedVertices marks those of a mesh that are in no triangle. It returns nil for a cloud.
func unusedVertices(shape *geom.Shape) []bool {
	if shape.IsCloud() {
		return nil
	}
	unused := filled(len(shape.Points), true)
	for _, t := range shape.Triangles {
		unused[t[0]], unused[t[1]], unused[t[2]] = false, false, false
	}
	return unused
}

func (s *Subject) isDrawn(vertex int) bool { return s.unused == nil || !s.unused[vertex] }

// withoutLostTriangles returns the geometry without the triangles at vertices that are not finite.
func withoutLostTriangles(shape *geom.Shape) *geom.Shape {
	isLost := func(t [3]int32) bool {
		return !shape.Points[t[0]].IsFinite() || !shape.Points[t[1]].IsFinite() || !shape.Points[t[2]].IsFinite()
	}
	if !slices.ContainsFunc(shape.Triangles, isLost) {
		return shape
	}
	return &geom.Shape{Points: shape.Points, Triangles: slices.DeleteFunc(slices.Clone(shape.Triangles), isLost)}
}

// HasTexture reports whether the shape has a texture. The subject may be nil.
func (s *Subject) HasTexture() bool { return s != nil && s.Shape.Geometry.Texture != nil }

// splatRadius nearly closes the gaps between points, but keeps a stray point small.
func splatRadius(spacing float64) float32 {
	const largest = 0.03
	if !(spacing > 0) {
		return 0.004
	}
	return float32(min(0.57*spacing, largest))
}

func vec32(p geom.Vec) mgl32.Vec3 { return mgl32.Vec3{float32(p.X), float32(p.Y), float32(p.Z)} }

// place takes a point from the file's coordinates to the body's.
func (s *Subject) place(p geom.Vec) mgl32.Vec3 {
	if !p.IsFinite() {
		nan := float32(math.NaN())
		return mgl32.Vec3{nan, nan, nan}
	}
	return vec32(p.Sub(s.centre).Scale(s.scale))
}

func (s *Subject) size() int { return len(s.body.Positions) }

// unit is the square root of the area, in the file's units.
func (s *Subject) unit() float64 { return math.Sqrt(s.Surface.Area()) }

// IsOpen reports whether the shape is a mesh with a long boundary.
func (s *Subject) IsOpen() bool { return s.open }

// Summary says in a few words what the shape is made of.
func (s *Subject) Summary() string {
	if s.body.IsCloud() {
		return "cloud of " + Count(s.size()) + " points"
	}
	return Count(s.size()) + " vertices"
}

func farthestPoints(body *scene.Body, count int) []int32 {
	var pool []int32
	if body.Coarse != nil {
		pool = slices.DeleteFunc(slices.Clone(body.Coarse.Vertices), func(v int32) bool { return !scene.IsFinite(body.Positions[v]) })
	} else {
		for v, p := range body.Positions {
			if scene.IsFinite(p) {
				pool = append(pool, int32(v))
			}
		}
	}
	gaps := filled(len(pool), float32(math.MaxFloat32))
	var chosen []int32
	for next := 0; len(chosen) < min(count, len(pool)); {
		chosen = append(chosen, pool[next])
		newest := body.Positions[pool[next]]
		for i, v := range pool {
			gaps[i] = min(gaps[i], body.Positions[v].Sub(newest).LenSqr())
		}
		for i, gap := range gaps {
			if gap > gaps[next] {
				next = i
			}
		}
	}
	return chosen
}
