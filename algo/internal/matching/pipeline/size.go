package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/seed"
	"kedge/algo/internal/numeric/work"
)

// sizing tunes [Job.FindSize].
var sizing = struct {
	// rung is the factor between the sizes that are tried, and same that within which two are one.
	rung, same float64
	// finalists is how many sizes get the full search.
	finalists int
	// A size is corrected rounds times, by the ratio of distances to the power overshoot: an alignment
	// at the wrong size slides, and so hides a part of the error.
	rounds    int
	overshoot float64
	// bias is the exponent of the size in a cost, which by itself favours a larger overlap.
	bias float64
	// A given size is checked if distances differ by the factor suspect. It is wrong if one that differs by
	// the factor wrong costs less than the share better.
	suspect, wrong, better float64
}{rung: 1.2, same: 1.08, finalists: 3, rounds: 2, overshoot: 1.2, bias: 2, suspect: 1.1, wrong: 1.17, better: 0.7}

// Sized is a similarity with its cost, which compares with others for the same job.
type Sized struct {
	Similarity
	Cost float64
}

// FindSize takes a job whose shapes have unit area, and returns the best similarity with a size from least to most.
func (j *Job) FindSize(ctx context.Context, mirrored bool, least, most float64) Sized {
	search := sizeSearch{task: &j.Task, mirrored: mirrored, least: least, most: most}
	tried := make([]Sized, 1+int(math.Ceil(math.Log(most/least)/math.Log(sizing.rung))))
	work.Each(ctx, len(tried), 1, func(k int) {
		size := most * math.Pow(least/most, float64(k)/float64(max(1, len(tried)-1)))
		tried[k] = search.settle(ctx, size, rank.Best(j.hypotheses(ctx, search.nodes(ctx, size), j.newSearches(), seed.Quick)).Alignment)
	})
	byCost := func(a, b Sized) int { return cmp.Compare(a.Cost, b.Cost) }
	slices.SortStableFunc(tried, byCost)
	var finalists []Sized
	for _, t := range tried {
		isSame := func(other Sized) bool { return factorBetween(t.Size, other.Size) < sizing.same }
		if len(finalists) < sizing.finalists && !slices.ContainsFunc(finalists, isSame) {
			finalists = append(finalists, t)
		}
	}
	work.Each(ctx, len(finalists), 1, func(k int) {
		size := finalists[k].Size
		closer := search.settle(ctx, size, j.bestSeed(ctx, search.nodes(ctx, size), j.newSearches(), seed.Full))
		finalists[k] = slices.MinFunc([]Sized{finalists[k], closer}, byCost)
	})
	return slices.MinFunc(finalists, byCost)
}

func distancesDiffer(job *Job, s State) bool {
	return isInexact(job, s) && factorBetween(s.Alignment.SizeRatio(), 1) >= sizing.suspect
}

// checkSize notes whether the source would fit clearly better at another size than it was given.
func checkSize(ctx context.Context, job *Job, s State) (State, error) {
	given := job.similarity.Size
	held := sizeSearch{job.untransformed, job.similarity.Mirrored, given, given}.settle(ctx, given, s.Alignment)
	free := sizeSearch{job.untransformed, job.similarity.Mirrored, given / 4, given * 4}.settle(ctx, given, s.Alignment)
	s.Signs.SizeFactor = factorBetween(free.Size, given)
	s.Signs.OtherSizeFitsBetter = s.Signs.SizeFactor > sizing.wrong && free.Cost < sizing.better*held.Cost
	return s, nil
}

func factorBetween(a, b float64) float64 { return max(a/b, b/a) }

type sizeSearch struct {
	task        *Task
	mirrored    bool
	least, most float64
}

// nodes samples the shapes at one density for all sizes, so that costs compare.
func (s sizeSearch) nodes(ctx context.Context, size float64) align.Pair {
	trial := &Job{Task: *s.task}
	// The shape that shrinks gets a store of its own, so that sizes can be tried side by side.
	if size < 1 {
		trial.Source.Derived = &Derived{}
	} else {
		trial.Target.Derived = &Derived{}
	}
	return trial.Transformed(Similarity{s.mirrored, size}).sample(ctx, 1)
}

// settle brings a size and its coarse alignment to where distances agree on both shapes.
func (s sizeSearch) settle(ctx context.Context, size float64, a *align.Alignment) Sized {
	for range sizing.rounds {
		size = min(max(size*math.Pow(a.SizeRatio(), sizing.overshoot), s.least), s.most)
		pairs := a.TrustedPairs()
		if len(pairs) == 0 {
			return Sized{Similarity{s.mirrored, size}, math.Inf(1)}
		}
		a = align.FromPairs(ctx, s.nodes(ctx, size), pairs)
	}
	return Sized{Similarity{s.mirrored, size}, a.Advanced(ctx, align.MidShort).Cost() * math.Pow(min(size, 1/size), sizing.bias)}
}
