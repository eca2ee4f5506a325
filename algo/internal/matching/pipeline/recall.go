package pipeline

import (
	"context"
	"fmt"
	"slices"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/rank"
)

// recalling tunes when landmarks only correct the search that ignores them.
var recalling = struct {
	// mostMiss is the length by which that search may miss a landmark.
	mostMiss float32
	// leastLead is its lead over any other way round. With less, it is for the landmarks to decide.
	leastLead float64
}{mostMiss: 0.11, leastLead: 1.3}

// search is the outcome of [Search] with no landmarks, and the steps that led to it.
type search struct {
	State
	steps []Step
	key   searchKey
}

// searchKey is all that a [search] depends on.
type searchKey struct {
	source, target *surface.Surface
	rest           string
}

// RunAuto runs [Search] and [Finish]. Landmarks that the search meets by itself join it afterwards. As
// that search is kept, matching again with one more costs only the finish, and gives what a first match would.
func RunAuto(ctx context.Context, job *Job, skip Skip) (Outcome, error) {
	state, found, err := recall(ctx, job, skip)
	if err == nil && !found {
		state, err = run(ctx, job, Without(Search, skip), State{})
	}
	if err == nil {
		state, err = run(ctx, job, Without(Finish, skip), state)
	}
	return state.Outcome, err
}

// recall returns the search with no landmarks, if it serves the job.
func recall(ctx context.Context, job *Job, skip Skip) (_ State, found bool, _ error) {
	if job.Given != nil || job.isDescribed() || job.Hypothesis > 0 {
		return State{}, false, nil
	}
	key := searchKey{job.Source.Surface, job.Target.Surface, fmt.Sprint(job.SourceIsCut, job.TargetIsCut, job.IsTurned, job.Parameters, skip, job.Recorder.wantsSteps())}
	job.Recorder.Enter(Seeding)
	kept := job.Source.Derived.search.Load()
	if kept == nil || kept.key != key {
		free := job
		if len(job.Landmarks) > 0 { // its steps wait until it is known to serve
			free = &Job{Task: job.Task, Recorder: job.Recorder.silent()}
			free.Landmarks = nil
		}
		free.Recorder.keeps = true
		state, err := run(ctx, free, Without(Search, skip), State{})
		if err != nil {
			return State{}, false, err
		}
		kept, free.Recorder.keeps = &search{state, free.Recorder.kept, key}, false
		job.Source.Derived.search.Store(kept)
		if free == job {
			return state, true, nil
		}
	}
	if len(job.Landmarks) > 0 && !kept.meets(job.nodes(ctx)) {
		return State{}, false, nil
	}
	job.Recorder.replay(kept.steps)
	return kept.withLandmarks(ctx, job), true, nil
}

func (s State) meets(pair align.Pair) bool {
	from, to, d := pair.Source, pair.Target, s.Alignment.Forward
	misses := func(l [2]int32) bool {
		node := from.Coarse.Cell[l[0]]
		return d.Trust[node] == 0 || to.Table.Distance(d.Match[node], to.Coarse.Cell[l[1]]) > recalling.mostMiss
	}
	return rank.Lead(s.Ranked, 0) > recalling.leastLead && !slices.ContainsFunc(pair.Landmarks, misses)
}

// withLandmarks pins a state that meets them. Its runners-up do not, so they are no longer offered.
func (s State) withLandmarks(ctx context.Context, job *Job) State {
	if len(job.Landmarks) == 0 {
		return s
	}
	pair := s.Alignment.Pair
	pair.Landmarks = job.Landmarks
	s.Alignment, s.Seeds = s.Alignment.Repinned(ctx, pair, align.CoarseShort), s.Seeds[:1]
	if s.Anchors != nil {
		s.Anchors = job.WithLandmarks(s.Anchors)
	}
	return s
}
