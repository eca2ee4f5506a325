// Package view turns a session into what is shown: a scene, a legend and figures.
// It holds all the logic of looking at a match, and needs neither a window nor OpenGL.
package view

import (
	"fmt"
	"maps"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// Viewer looks at a session. Change the session and ask again: whatever is derived is
// cached by what it was derived from. It is not safe for concurrent use.
type Viewer struct {
	Session *session.Session
	// Subjects are the session's shapes, prepared.
	Subjects [2]*Subject
	Look     Look

	// Picked is the vertex in the inspector, and Pending the first end of a landmark. Either may be nil.
	Picked, Pending *Vertex
	// Moving is the end of a landmark that is being dragged, or nil.
	Moving *LandmarkEnd
	// Background, if set, runs slow measurements: work on another goroutine, and then done
	// on the Viewer's. Without it they are made on the spot.
	Background func(work, done func())
	// Sparing keeps that work to what the colours need, as while a match runs.
	Sparing bool

	// Steady, if set, is the side whose shape a data set shares among its pairs. That shape keeps its
	// colours and its pose from pair to pair, and the other follows it.
	Steady *session.Side
	// Transition is how far the Overlay view still is from the step on show, towards the one before: from 0 to 1.
	Transition float32

	region    *region
	worstRank int
	troubles  memo[*float32, []int32]

	quantities map[session.Mode]quantity
	paints     memo[paintKey, *paint]
	projected  memo[coatKey, *coat]
	facts      stepFacts
	inside     inside
	measurements
	staging
}

// measurements are the distances between maps that have been measured.
type measurements struct {
	measured   map[mapPair]*comparison
	stepErrors map[mapPair]float64
	measuring  bool
}

// staging keeps how the shapes stand, and where the cameras frame them.
type staging struct {
	turns   [2]mgl32.Mat3
	upright memo[uprightKey, [2]mgl32.Mat3]
	fits    memo[alignKey, [2]mgl32.Mat3]
	asides  [2]memo[asideKey, *aside]
	bodies  [2]memo[bodyKey, *scene.Body]
	homes   memo[homeKey, [2]scene.Camera]
	goals   memo[goalKey, *scene.Body]
	ways    memo[*scene.Body, *algo.Morph]
	untorn  memo[*scene.Body, *scene.Body]
	morphs  memo[morphKey, *scene.Body]
	spans   [2]memo[spanKey, [2]float32]
	skins   [2]memo[skinKey, *scene.Skin]
}

// Vertex is a vertex of one of the shapes.
type Vertex struct {
	Side  session.Side
	Index int32
}

// memo keeps the value for the last key.
type memo[K comparable, V any] struct {
	key   K
	value V
	known bool
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	if !m.known || m.key != key {
		m.key, m.value, m.known = key, compute(), true
	}
	return m.value
}

// identity stands for an immutable slice in a key.
func identity[T any](values []T) *T {
	if len(values) == 0 {
		return nil
	}
	return &values[0]
}

// New returns a viewer of a session whose shapes are those of subjects.
func New(s *session.Session, subjects [2]*Subject) *Viewer {
	v := &Viewer{Session: s, Subjects: subjects, Look: Light, quantities: map[session.Mode]quantity{}}
	for _, k := range kinds() {
		v.quantities[k.mode] = k.make(v)
	}
	v.forget()
	return v
}

// Open prepares a session's shapes and returns a viewer of it.
func Open(s *session.Session) (*Viewer, error) {
	var subjects [2]*Subject
	for side, shape := range s.Shapes {
		if shape == nil {
			continue
		}
		var err error
		subjects[side], err = NewSubject(shape)
		if err != nil {
			return nil, err
		}
	}
	return New(s, subjects), nil
}

// OpenFile reads a .kedge file and returns a viewer of it.
func OpenFile(path string) (*Viewer, error) {
	s, err := session.Load(path)
	if err != nil {
		return nil, err
	}
	v, err := Open(s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

// Snapshot returns a viewer of the same picture for another goroutine.
func (v *Viewer) Snapshot() *Viewer {
	c := New(v.Session.Snapshot(), v.Subjects)
	c.Look, c.Picked, c.region, c.turns = v.Look, v.Picked, v.region, v.turns
	c.projected, c.Steady, c.inside.landed = v.projected, v.Steady, v.inside.landed
	c.quantities[session.OwnColours].(*ownView).onTarget = v.quantities[session.OwnColours].(*ownView).onTarget
	maps.Copy(c.measured, v.measured)
	maps.Copy(c.stepErrors, v.stepErrors)
	return c
}

// SetSubject opens a shape, keeping the cameras and the view.
func (v *Viewer) SetSubject(side session.Side, subject *Subject) {
	if !v.Session.Keeps(side, subject.Shape) {
		v.forget()
	}
	v.Session.SetShape(side, subject.Shape)
	v.Subjects[side] = subject
}

// Swap exchanges source and target.
func (v *Viewer) Swap() {
	v.forget()
	v.Session.Swap()
	v.Subjects[0], v.Subjects[1] = v.Subjects[1], v.Subjects[0]
}

func (v *Viewer) forget() {
	v.ClearSelection()
	v.Steady = nil
	v.measured, v.stepErrors, v.turns = map[mapPair]*comparison{}, map[mapPair]float64{}, noTurns
}

// ClearSelection drops the pick, the region and a landmark that has only one end.
func (v *Viewer) ClearSelection() {
	v.Picked, v.Pending, v.Moving, v.region, v.worstRank = nil, nil, nil, nil, 0
}

// inBackground runs work and then done: by Background, or else on the spot.
func (v *Viewer) inBackground(work, done func()) {
	if v.Background != nil {
		v.Background(work, done)
		return
	}
	work()
	done()
}
