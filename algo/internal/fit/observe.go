package main

import (
	"context"
	"errors"
	"slices"

	"kedge/algo"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/testkit/trial"
)

// mostPlaces bounds the samples of a pair from which the confidence learns.
const mostPlaces = 100

// finalists is how many hypotheses are compared on the middle level too.
const finalists = 3

// key names the pair of an observation.
type key struct {
	Recipe string
	Seed   uint64
	Number int
}

// observation is what one match gave.
type observation struct {
	key
	// AreParts says that both shapes were cut, and IsGlued that the match took one for glued.
	AreParts, IsGlued bool
	// Miss is the match's mean distance from the truth.
	Miss float64
	// Contests are sets of alignments whose costs compare.
	Contests [][]candidate
	// Places are some of the matched samples.
	Places []place
}

// candidate is an alignment: the logarithms of its cost's factors, and its mean distance from the truth.
type candidate struct {
	Factors []float64
	Miss    float64
}

// place is a sample: the signs that the confidence reads, and its distance from the truth.
type place struct {
	rank.Reading
	Miss float64
}

// observe matches a pair as far as its confidence, and compares what the match weighed with the truth.
func observe(ctx context.Context, pair trial.Pair) (o observation, _ error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	isSeen := false
	ctx = pipeline.Watched(ctx, func(job *pipeline.Job, s pipeline.State) {
		o, isSeen = see(ctx, newTruth(pair, job), s), true
		stop()
	})
	_, err := algo.Match(ctx, pair.Source.Shape, pair.Target.Shape, algo.Options{Partial: pair.Partial, Colours: pair.Painted})
	if isSeen && (err == nil || errors.Is(err, context.Canceled)) {
		return o, nil
	}
	return o, err
}

func see(ctx context.Context, t truth, s pipeline.State) observation {
	pair := s.Ranked[0].Pair
	o := observation{AreParts: pair.SourceIsCut && pair.TargetIsCut, IsGlued: s.Alignment.Pair.IsGlued(), Miss: t.miss(s.Alignment)}
	readings, overhang := rank.Read(ctx, s.Alignment, s.Witnesses), s.Alignment.Forward.Overhang(s.Alignment.Backward)
	for k := 0; k < len(t.judged); k += len(t.judged)/mostPlaces + 1 {
		sample := t.judged[k]
		if node := s.Alignment.Forward.Level.Cell[sample[0]]; !overhang[node] && (s.Anchors == nil || s.Anchors[sample[0]] < 0) {
			o.Places = append(o.Places, place{readings[node], missOf(s.Alignment, sample)})
		}
	}
	if len(t.pairs) == 0 {
		return o
	}
	// The true alignment comes first. It takes part so that the cost also learns from what the search has missed.
	right := align.FromPairs(ctx, pair, t.pairs)
	coarse, middle := []*align.Alignment{right}, []*align.Alignment{right.Advanced(ctx, align.MidShort)}
	for _, h := range s.Proposed {
		coarse = append(coarse, h.Seed)
	}
	for _, h := range s.Ranked[:min(len(s.Ranked), finalists)] {
		coarse, middle = append(coarse, h.Alignment), append(middle, h.Advanced(ctx, align.MidShort))
	}
	if !o.IsGlued {
		coarse = append(coarse, s.Variants...)
	}
	o.Contests = [][]candidate{t.contest(coarse), t.contest(middle)}
	return o
}

func (t truth) contest(alignments []*align.Alignment) (contest []candidate) {
	for k, a := range alignments {
		if !slices.Contains(alignments[:k], a) {
			contest = append(contest, candidate{a.Factors(), t.miss(a)})
		}
	}
	return contest
}
