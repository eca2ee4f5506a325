package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/identical"
)

// patchSearch tunes the search for identical patches.
var patchSearch = struct {
	// Two parts may share little. With fewer than plenty of patches they are searched again, with
	// overlapEffort times the probes.
	plenty, overlapEffort int
	// With fewer than fewFirm patches that do not slide, those that do are tried too.
	fewFirm int
	// hashVotes is how many of the patches found by hash, which can be thousands, count towards the seed.
	hashVotes int
}{plenty: 40, overlapEffort: 8, fewFirm: 8, hashVotes: 64}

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
		if len(firm) >= patchSearch.fewFirm {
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

// SharesVertices reports whether identical patches show, by themselves, that the shapes have the same vertices.
func (j *Job) SharesVertices(ctx context.Context) bool {
	return identical.Decisive(slices.Concat(fitPatches(ctx, j), identical.ByHash(ctx, &j.Source.Sheet, &j.Target.Sheet)))
}
