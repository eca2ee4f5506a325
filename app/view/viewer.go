// Package view turns a session into what is shown: a scene, a legend and figures.
// It holds all the logic of looking at a match, and needs neither a window nor OpenGL.
package view

import (
	"fmt"
	"maps"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/cargo"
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
	// Cargo is a file's landmarks, values or labels on the source, or nil. A session does not keep it.
	Cargo *cargo.Cargo

	region    *region
	worstRank int

	measured   map[mapPair]*comparison
	stepErrors map[mapPair]float64
	measuring  bool
	carrying   bool

	turns      [2]mgl32.Mat3
	upright    memo[uprightKey, [2]mgl32.Mat3]
	alignments memo[alignKey, [2]mgl32.Mat3]
	asides     [2]memo[asideKey, *aside]
	bodies     [2]memo[bodyKey, *scene.Body]
	homes      memo[homeKey, [2]scene.Camera]
	goals      memo[goalKey, *scene.Body]
	morphs     memo[morphKey, *scene.Body]
	inverses   memo[stepKey, *inverse]
	paints     memo[paintKey, *paint]
	troubles   memo[*float32, []int32]
	shares     memo[stepKey, shares]
	agreements memo[mapPair, float64]
	tears      memo[*float32, float64]
	samplings  memo[*int32, *sampling]
	overlays   memo[overlayKey, *overlay]
	spans      [2]memo[spanKey, [2]float32]
	projected  memo[coatKey, *coat]
	onTarget   memo[carryKey, *coat]
	skins      [2]memo[skinKey, *scene.Skin]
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
	return &Viewer{Session: s, Subjects: subjects, Look: Light, turns: noTurns, measured: map[mapPair]*comparison{}, stepErrors: map[mapPair]float64{}}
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
	c.Cargo, c.projected, c.onTarget = v.Cargo, v.projected, v.onTarget
	maps.Copy(c.measured, v.measured)
	maps.Copy(c.stepErrors, v.stepErrors)
	return c
}

// SetSubject opens a shape, keeping the cameras and the view.
func (v *Viewer) SetSubject(side session.Side, subject *Subject) {
	if !v.Session.Keeps(side, subject.Shape) {
		v.forget()
		if side == session.Source {
			v.Cargo = nil
		}
	}
	v.Session.SetShape(side, subject.Shape)
	v.Subjects[side] = subject
}

// Swap exchanges source and target.
func (v *Viewer) Swap() {
	v.forget()
	v.Session.Swap()
	v.Cargo = nil
	v.Subjects[0], v.Subjects[1] = v.Subjects[1], v.Subjects[0]
}

func (v *Viewer) forget() {
	v.ClearSelection()
	v.measured, v.stepErrors, v.turns = map[mapPair]*comparison{}, map[mapPair]float64{}, noTurns
}

// ClearSelection drops the pick, the region and a landmark that has only one end.
func (v *Viewer) ClearSelection() {
	v.Picked, v.Pending, v.Moving, v.region, v.worstRank = nil, nil, nil, nil, 0
}

// Step returns the step on show, or nil.
func (v *Viewer) Step() *algo.Step { return v.Session.Step(v.Session.View.At) }

// Result returns the result of the run on show, or nil.
func (v *Viewer) Result() *algo.Result {
	if run := v.Session.Run(); run != nil {
		return run.Result
	}
	return nil
}

// final returns the result if the step on show is the one that it describes.
func (v *Viewer) final() *algo.Result {
	if run := v.Session.Run(); run != nil && v.Session.View.At.Step == len(run.Steps)-1 {
		return run.Result
	}
	return nil
}

// stepKey tells one step on show from another.
type stepKey struct {
	subjects [2]*Subject
	mapping  *int32
	anchors  *bool
	final    *algo.Result
	partial  bool
}

func (v *Viewer) stepKey() stepKey {
	key := stepKey{subjects: v.Subjects, final: v.final(), partial: v.Session.Options.Partial}
	if step := v.Step(); step != nil {
		key.mapping, key.anchors = identity(step.Map), identity(step.Anchors)
	}
	return key
}

// inverse is a step's map as the target sees it.
type inverse struct {
	// hits counts the source vertices that land on each target vertex.
	hits []int32
	// sources holds one that lands on or near it, an anchor if possible, or None where the target is unmatched.
	sources []int32
}

// inverse needs a step.
func (v *Viewer) inverse() *inverse {
	return v.inverses.get(v.stepKey(), func() *inverse {
		step, target := v.Step(), v.Subjects[session.Target]
		inv := &inverse{hits: make([]int32, target.size()), sources: filled(target.size(), algo.None)}
		for s, t := range step.Map {
			if t == algo.None {
				continue
			}
			inv.hits[t]++
			if inv.hits[t] == 1 || step.Anchors != nil && step.Anchors[s] {
				inv.sources[t] = int32(s)
			}
		}
		if final := v.final(); final != nil && final.Covered != nil {
			target.neighbours.flood(inv.sources, target.size())
			for t, covered := range final.Covered {
				if !covered && inv.hits[t] == 0 {
					inv.sources[t] = algo.None
				}
			}
			return inv
		}
		rings := ringsBetween(target.size(), len(step.Map))
		if v.Session.Options.Partial {
			target.neighbours.fillGaps(inv.sources, rings)
		} else {
			target.neighbours.flood(inv.sources, rings+1)
		}
		return inv
	})
}

// ringsBetween returns the rings of target vertices that may lie between those that are hit: more for a coarser source.
func ringsBetween(targets, sources int) int {
	return 1 + int(math.Sqrt(float64(targets)/float64(sources)))
}

// sourcesOf returns, for each target vertex, a source vertex that lands on it, or None.
func sourcesOf(mapping []int32, targets int) []int32 {
	sources := filled(targets, algo.None)
	for s, t := range mapping {
		if t != algo.None {
			sources[t] = int32(s)
		}
	}
	return sources
}

// Counterpart returns the vertex of the other shape that the step on show pairs with one.
func (v *Viewer) Counterpart(of Vertex) (Vertex, bool) {
	other := Vertex{Side: of.Side.Other(), Index: algo.None}
	switch step := v.Step(); {
	case step == nil:
	case of.Side == session.Source:
		other.Index = step.Map[of.Index]
	default:
		other.Index = v.inverse().sources[of.Index]
	}
	return other, other.Index != algo.None
}

// ends returns a vertex and its counterpart by side, with None for what is missing.
func (v *Viewer) ends(of Vertex) (ends [2]int32) {
	other, _ := v.Counterpart(of)
	ends[of.Side], ends[other.Side] = of.Index, other.Index
	return ends
}
