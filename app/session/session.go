// Package session holds what is open in Kedge (the shapes, options, landmarks,
// maps and view) and keeps it in .kedge files. It knows no widgets.
package session

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/cargo"
)

// Side is one of the two shapes.
type Side int

// The two sides, which index pairs throughout.
const (
	Source Side = iota
	Target
)

// Sides lists both, for ranging.
var Sides = [2]Side{Source, Target}

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }

func (s Side) String() string { return [2]string{"source", "target"}[s] }

// Shape is a shape and where it came from. It never changes once made.
type Shape struct {
	Name string
	// Path is empty for a built-in sample.
	Path     string
	Geometry *geom.Shape
}

// NewShape names a shape after the file that it was read from.
func NewShape(path string, geometry *geom.Shape) *Shape {
	return &Shape{Name: filepath.Base(path), Path: absolute(path), Geometry: geometry}
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// Origin says how a map was read from a file, so that it can be read another way.
type Origin struct {
	// Path is what was opened: for a truth it may also be two .vts files with a comma between.
	Path string
	// Base is the number of the first vertex: 0 or 1.
	Base int
	// Reversed is set if the file runs from the target to the source.
	Reversed bool
}

// Run is a map with the steps that led to it: a match, or another tool's map as a single step.
type Run struct {
	Name  string
	Steps []algo.Step
	// Result is nil for another tool's map, and for a match that has not finished.
	// Its own Steps are not used.
	Result *algo.Result
	// Hypothesis is the entry of Result.Hypotheses that the match started from.
	Hypothesis int
	// Rescaled is set if the match was given a scale, or told to find one.
	Rescaled bool
	// Origin is nil for a match.
	Origin *Origin
	// Options are those that made the match, and never change. They are nil for another tool's map, and in older files.
	Options *algo.Options
	// Positions are the places between vertices of another tool's map that has them. A match has its own in Result.
	Positions []algo.SurfacePoint

	// unswapped is the run that this one is the reverse of, so that swapping back brings its steps back.
	unswapped *Run
}

// Truth is the map that errors are measured against. It never changes once made.
type Truth struct {
	Name string
	Map  []int32
	// Origin is nil for a truth that came from no file.
	Origin *Origin
}

// Titles are the user's words for a presentation and for exported pictures. An empty one stands for the usual words.
type Titles struct {
	// Heading stands above both shapes, and Shapes, by Side, above each.
	Heading string    `json:"heading"`
	Shapes  [2]string `json:"shapes"`
	// Caption takes the place of the step's sentence.
	Caption string `json:"caption"`
}

// Session is everything that a .kedge file holds. It is not safe for concurrent
// use: hand a [Session.Snapshot] to other goroutines.
type Session struct {
	// Shapes is indexed by Side, and holds nil where nothing is open.
	Shapes [2]*Shape
	// Options hold the landmarks and the vertices that are left out too.
	Options algo.Options
	// Runs each have at least one step.
	Runs  []*Run
	Truth *Truth
	View  View
	// Projection is nil unless a picture is cast on the source.
	Projection *Projection
	// Cargo is a file's landmarks, values or labels on the source, or what lies inside it, or nil.
	Cargo  *cargo.Cargo
	Titles Titles

	undo, redo []change
}

// These bound the memory that matching again and again takes: about 250 bytes a source vertex each time.
const (
	keptMatches      = 5
	keptLargeMatches = 2
	keptUnfinished   = 2
	largeSource      = 500_000
)

// New returns an empty session.
func New() *Session {
	return &Session{Options: algo.Options{Preset: algo.Auto}, View: DefaultView()}
}

// FromMatch returns the session of a finished match. Set Options.KeepSteps for the
// match, or there is only the final map to look at.
func FromMatch(source, target *Shape, options algo.Options, result *algo.Result) *Session {
	s := New()
	s.Shapes, s.Options = [2]*Shape{source, target}, options
	s.Options.OnStep, s.Options.OnProgress = nil, nil
	run := NewRun(s.NextMatchName(), options)
	run.Steps, run.Result = result.Steps, result
	if len(run.Steps) == 0 {
		run.Steps = []algo.Step{{Name: "Result", Map: result.Map}}
	}
	s.AddRun(run)
	return s
}

// NewRun returns the run, with no steps yet, of a match with some options.
func NewRun(name string, options algo.Options) *Run {
	options.KeepSteps, options.OnStep, options.OnProgress = false, nil, nil
	return &Run{Name: name, Hypothesis: options.Hypothesis, Rescaled: options.Partial && ScaleText(options) != "", Options: &options}
}

// HasPair reports whether both shapes are open.
func (s *Session) HasPair() bool { return s.Shapes[Source] != nil && s.Shapes[Target] != nil }

// HasWork reports whether the session holds more than shapes, options and a truth, which can be had again at once.
func (s *Session) HasWork() bool {
	return len(s.Runs) > 0 || !MarksOf(s.Options).IsEmpty() || s.Cargo != nil || s.Projection != nil || s.Titles != Titles{}
}

// Size returns the number of vertices of a side, 0 if it is not open.
func (s *Session) Size(side Side) int {
	if s.Shapes[side] == nil {
		return 0
	}
	return len(s.Shapes[side].Geometry.Points)
}

// Keeps reports whether the maps and landmarks would outlive putting shape on side:
// they do if it is numbered like the shape that it replaces, and lies where it did.
func (s *Session) Keeps(side Side, shape *Shape) bool {
	old := s.Shapes[side]
	samePoint := func(a, b geom.Vec) bool { return a == b || !a.IsFinite() && !b.IsFinite() }
	return old != nil && slices.EqualFunc(old.Geometry.Points, shape.Geometry.Points, samePoint) &&
		slices.Equal(old.Geometry.Triangles, shape.Geometry.Triangles)
}

// SetShape opens a shape, and drops all that was numbered after the one before.
// The options and the view stay, but for the up axis of a shape from another file.
func (s *Session) SetShape(side Side, shape *Shape) {
	if !s.Keeps(side, shape) {
		s.dropMaps()
		s.Options.SourceFeatures, s.Options.TargetFeatures = nil, nil
		s.Options.Landmarks, s.undo, s.redo = nil, nil, nil
		*ignoredOf(&s.Options, side) = nil
		s.Titles.Shapes[side], s.Titles.Caption = "", ""
		if side == Source {
			s.Projection, s.Cargo = nil, nil
		}
	}
	if old := s.Shapes[side]; old != nil && old.Path != shape.Path {
		s.View.SetUp(side, AutoAxis)
	}
	s.Shapes[side] = shape
}

func (s *Session) dropMaps() {
	s.Runs, s.Truth = nil, nil
	s.Options.Init, s.Options.Hypothesis = nil, 0
	s.View.At, s.View.Against, s.View.AgainstChosen, s.View.Morph = StepRef{}, StepRef{}, false, 0
	s.View.Landing = nil
}

// NextMatchName returns "Match n" for a number past those of the present runs.
func (s *Session) NextMatchName() string {
	last := 0
	for _, run := range s.Runs {
		var n int
		if _, err := fmt.Sscanf(run.Name, "Match %d", &n); err == nil {
			last = max(last, n)
		}
	}
	return fmt.Sprintf("Match %d", last+1)
}

// AddRun adds a run and shows its last step. Only the newest few matches are kept.
func (s *Session) AddRun(run *Run) {
	s.Runs = append(s.Runs, run)
	s.makeRoom(run)
	s.ShowRun(len(s.Runs) - 1)
}

// FinishRun gives a run of the session its result.
func (s *Session) FinishRun(run *Run, result *algo.Result) {
	run.Result = result
	s.makeRoom(run)
}

// makeRoom drops the oldest matches of a new one's kind. Finished and unfinished ones are counted
// apart, so that no number of interrupted matches costs a finished one.
func (s *Session) makeRoom(added *Run) {
	room := keptMatches
	switch {
	case added.Origin != nil:
		return
	case added.Result == nil && s.Size(Source) > largeSource:
		room = 1
	case added.Result == nil:
		room = keptUnfinished
	case s.Size(Source) > largeSource:
		room = keptLargeMatches
	}
	for i, older := range slices.Backward(s.Runs) {
		if older.Origin == nil && (older.Result == nil) == (added.Result == nil) {
			if room--; room < 0 {
				s.RemoveRun(i)
			}
		}
	}
}

// RemoveRun removes a run; a view of it moves to the newest one.
func (s *Session) RemoveRun(index int) {
	s.Runs = slices.Delete(slices.Clone(s.Runs), index, index+1)
	switch at := &s.View.At; {
	case at.Run > index:
		at.Run--
	case at.Run == index:
		s.ShowRun(len(s.Runs) - 1)
	}
	switch against := s.View.Against; {
	case against.Run > index:
		s.View.CompareWith(StepRef{against.Run - 1, against.Step})
	case against.Run == index:
		s.View.Against, s.View.AgainstChosen = StepRef{}, false
	}
}

// ShowRun moves the view to the last step of a run.
func (s *Session) ShowRun(index int) { s.View.GoTo(s.lastStepOf(index)) }

func (s *Session) lastStepOf(run int) StepRef {
	if run < 0 {
		return StepRef{}
	}
	return StepRef{Run: run, Step: len(s.Runs[run].Steps) - 1}
}

// Reference returns the step that Difference compares with: the chosen one, or else the end
// of the newest finished match. Another run is preferred to the one on show.
func (s *Session) Reference() StepRef {
	if s.View.AgainstChosen || s.View.Against != (StepRef{}) {
		return s.View.Against
	}
	best, bestRank := -1, -1
	for i, run := range s.Runs {
		rank := 0
		if run.Result != nil {
			rank++
		}
		if i != s.View.At.Run {
			rank += 2
		}
		if rank >= bestRank {
			best, bestRank = i, rank
		}
	}
	return s.lastStepOf(best)
}

// Run returns the run on show, or nil.
func (s *Session) Run() *Run {
	if len(s.Runs) == 0 {
		return nil
	}
	return s.Runs[s.View.At.Run]
}

// Step returns the step that ref points at, or nil.
func (s *Session) Step(ref StepRef) *algo.Step {
	if ref.Run < 0 || ref.Run >= len(s.Runs) || ref.Step < 0 || ref.Step >= len(s.Runs[ref.Run].Steps) {
		return nil
	}
	return &s.Runs[ref.Run].Steps[ref.Step]
}

// Shown returns the step on show, which may be where a hypothesis lands, or nil.
func (s *Session) Shown() *algo.Step {
	if s.View.Landing != nil {
		return s.Run().Landing(*s.View.Landing)
	}
	return s.Step(s.View.At)
}

// ShowLanding moves the view to where a hypothesis of the run on show lands, and reports whether that is known.
func (s *Session) ShowLanding(hypothesis int) bool {
	if s.Run().Landing(hypothesis) == nil {
		return false
	}
	s.View.Landing = &hypothesis
	return true
}

// Title names the pair.
func (s *Session) Title() string {
	switch source, target := s.Shapes[Source], s.Shapes[Target]; {
	case source != nil && target != nil:
		return source.Name + " to " + target.Name
	case source != nil:
		return source.Name
	case target != nil:
		return target.Name
	}
	return ""
}

// Snapshot returns a copy that later changes to s do not reach. It is cheap, as
// shapes and steps are immutable and so are shared.
func (s *Session) Snapshot() *Session {
	c := &Session{Shapes: s.Shapes, Options: s.Options, Truth: s.Truth, View: s.View.clone(), Projection: s.Projection, Cargo: s.Cargo, Titles: s.Titles}
	for _, run := range s.Runs {
		copied := *run
		copied.Steps = slices.Clip(run.Steps)
		c.Runs = append(c.Runs, &copied)
	}
	return c
}

// Map returns the run's final map.
func (r *Run) Map() []int32 { return r.Steps[len(r.Steps)-1].Map }

// Landing returns where a hypothesis lays the source, or nil. Older files have only its rough map. The run may be nil.
func (r *Run) Landing(hypothesis int) *algo.Step {
	if r == nil || r.Result == nil || hypothesis < 0 || hypothesis >= len(r.Result.Hypotheses) {
		return nil
	}
	h := r.Result.Hypotheses[hypothesis]
	step := algo.Step{Map: h.Map, MeanDistortion: math.NaN()}
	if h.Landing != nil {
		step = *h.Landing
	}
	if step.Map == nil {
		return nil
	}
	step.Name = fmt.Sprintf("Hypothesis %d", hypothesis)
	step.Summary = cmp.Or(step.Summary, h.Reason, fmt.Sprintf("This way to lay the source on the target costs %.2f times as much as the best one.", h.Cost))
	return &step
}
