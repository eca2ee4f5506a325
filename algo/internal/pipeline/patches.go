package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/identical"
	"kedge/algo/internal/surface"
)

// patchSearch tunes the search for identical patches.
var patchSearch = struct {
	// Two parts may share little. With fewer than plenty of patches they are searched again, with
	// overlapEffort times the probes.
	plenty, overlapEffort int
	// hashVotes is how many of the patches found by hash, which can be thousands, count towards the seed.
	hashVotes int
}{plenty: 40, overlapEffort: 8, hashVotes: 64}

// findPatchesByFit looks for identical patches by their geometry.
func findPatchesByFit(ctx context.Context, job *Job, s State) (State, error) {
	key := patchKey{job.Source.Surface, job.Target.Surface, job.SHOTRadius, job.SourceIsCut && job.TargetIsCut}
	s.Patches = job.Source.Derived.patches.Get(key, func() []identical.Patch { return fitPatches(ctx, job) })
	s.Votes = s.Patches
	return s, nil
}

type patchKey struct {
	source, target *surface.Surface
	radius         float64
	areParts       bool
}

func fitPatches(ctx context.Context, job *Job) []identical.Patch {
	source, target := &job.Source.Sheet, &job.Target.Sheet
	found := identical.Firm(identical.ByFit(ctx, source, target, job.SHOTRadius, 1))
	if job.SourceIsCut && job.TargetIsCut && len(found) < patchSearch.plenty {
		found = identical.ByFit(ctx, source, target, job.SHOTRadius, patchSearch.overlapEffort)
		firm := identical.Firm(found)
		if len(firm) >= sharedGrowth.firstBatch { // or else even patches that slide are tried
			found = firm
		}
	}
	return found
}

// findPatchesByHash adds the identical patches that connectivity alone shows.
func findPatchesByHash(ctx context.Context, job *Job, s State) (State, error) {
	found := identical.ByHash(ctx, &job.Source.Sheet, &job.Target.Sheet)
	s.Votes = slices.Clone(s.Votes)
	for k := 0; k < len(found); k += len(found)/patchSearch.hashVotes + 1 {
		s.Votes = append(s.Votes, found[k])
	}
	s.Patches = slices.Concat(s.Votes, found)
	return s, nil
}

// keepConsistentVotes keeps the votes that agree with each other and with the landmarks.
func keepConsistentVotes(ctx context.Context, job *Job, s State) (State, error) {
	if identical.Decisive(s.Votes) && job.Given == nil {
		job.record(ctx, "SHOT", State{Map: identical.Map(s.Votes, job.Source.Len())})
	}
	s.Votes = identical.Consistent(s.Pair, s.Votes)
	job.Recorder.progress(0.5)
	return s, nil
}
