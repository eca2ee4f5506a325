package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"kedge/algo/internal/matching/qap"
)

// mostCandidates is how many of a vertex's candidates a step keeps.
const mostCandidates = 5

const growName = "Grow "

// Recorder follows a run: its phases, their progress, and its steps. The map does not depend on it.
type Recorder struct {
	// OnStep and OnProgress may be nil. OnStep must copy what it keeps.
	OnStep     func(Step)
	OnProgress func(phase Phase, done float64)
	// Timings has an entry for each phase that has ended.
	Timings []Timing

	phase      Phase
	phaseStart time.Time
	candidates map[int32][]Candidate
	growSteps  int
	// kept has the steps that were recorded while keeps was set.
	kept  []Step
	keeps bool
}

// Timing is the wall time of a phase.
type Timing struct {
	Phase   Phase
	Elapsed time.Duration
}

// Step is a state that a match passed through; algo.Step explains its fields.
type Step struct {
	Name, Summary string
	Phase         Phase
	// Anchors, if not nil, has an entry for each anchor, and AreTested says that they passed the distortion test.
	Map, Anchors []int32
	AreTested    bool
	// Placed is the alignment, or nil. Steps that have the same one share it.
	Placed     [][3]float32
	Fused      []bool
	Distortion []float32
	// Candidates holds each vertex's heaviest candidates, from its latest solve since the step before.
	Candidates map[int32][]Candidate
}

// Candidate is a target vertex with its weight in the relaxed assignment.
type Candidate struct {
	Target int32
	Weight float32
}

// Enter begins a phase, unless it is the running one.
func (r *Recorder) Enter(phase Phase) {
	if phase == r.phase {
		return
	}
	r.End()
	r.phase = phase
	r.progress(0)
}

// End ends the running phase.
func (r *Recorder) End() {
	now := time.Now()
	if r.phase != "" {
		r.progress(1)
		r.Timings = append(r.Timings, Timing{r.phase, now.Sub(r.phaseStart)})
	}
	r.phase, r.phaseStart = "", now
}

func (r *Recorder) progress(done float64) {
	if r.OnProgress != nil {
		r.OnProgress(r.phase, done)
	}
}

func (r *Recorder) wantsSteps() bool { return r.OnStep != nil }

func (r *Recorder) step(step Step) {
	step.Phase, step.Candidates = r.phase, r.candidates
	r.candidates = nil
	if r.keeps {
		r.kept = append(r.kept, step.cloned())
	}
	r.OnStep(step)
}

// cloned copies what the next round of growth would change.
func (s Step) cloned() Step {
	s.Anchors, s.Distortion = slices.Clone(s.Anchors), slices.Clone(s.Distortion)
	return s
}

// tentatively reports the steps of an attempt only if it succeeds. One that fails leaves no trace in the map.
func (r *Recorder) tentatively(attempt func() bool) bool {
	if !r.wantsSteps() {
		return attempt()
	}
	before := *r
	var steps []Step
	r.OnStep = func(step Step) { steps = append(steps, step.cloned()) }
	if !attempt() {
		*r = before
		return false
	}
	r.OnStep = before.OnStep
	for _, step := range steps {
		r.OnStep(step)
	}
	return true
}

// silent returns a recorder that makes steps if this one does, and reports nothing.
func (r *Recorder) silent() *Recorder {
	if r.wantsSteps() {
		return &Recorder{OnStep: func(Step) {}}
	}
	return &Recorder{}
}

// replay reports steps that another run has kept.
func (r *Recorder) replay(steps []Step) {
	for _, step := range steps {
		r.Enter(step.Phase)
		if strings.HasPrefix(step.Name, growName) {
			r.growSteps++
		}
		r.OnStep(step)
	}
}

func (r *Recorder) nextGrowName() string {
	r.growSteps++
	return fmt.Sprint(growName, r.growSteps)
}

// keepCandidates notes a solved problem for the next step.
func (r *Recorder) keepCandidates(p *qap.Problem) {
	if !r.wantsSteps() {
		return
	}
	if r.candidates == nil {
		r.candidates = map[int32][]Candidate{}
	}
	for k, v := range p.Free {
		r.candidates[v] = heaviest(p, k)
	}
}

// heaviest returns the few candidates of a free row that have the most weight, heaviest first.
func heaviest(p *qap.Problem, r int) (row []Candidate) {
	for k, weight := range p.Row(r) {
		if weight > 0 {
			row = append(row, Candidate{p.Candidates.Row(int32(r))[k], weight})
		}
	}
	return fewHeaviest(row)
}

// turnCandidates reads the candidates that wait for a step by their columns.
func (r *Recorder) turnCandidates() {
	columns := map[int32][]Candidate{}
	for _, v := range slices.Sorted(maps.Keys(r.candidates)) {
		for _, c := range r.candidates[v] {
			columns[c.Target] = append(columns[c.Target], Candidate{v, c.Weight})
		}
	}
	for v, column := range columns {
		columns[v] = fewHeaviest(column)
	}
	r.candidates = columns
}

func fewHeaviest(row []Candidate) []Candidate {
	slices.SortStableFunc(row, func(a, b Candidate) int { return cmp.Compare(b.Weight, a.Weight) })
	row = slices.Clone(row[:min(mostCandidates, len(row))])
	// Beside negative weights, the others can sum to more than 1.
	var sum float32
	for _, c := range row {
		sum += c.Weight
	}
	for k := range row {
		row[k].Weight /= max(1, sum)
	}
	return row
}
