package main

import (
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/testkit/trial"
)

const (
	// mostSamples bounds those on which an alignment is judged.
	mostSamples = 400
	// unanswered is the miss of a sample that is given no counterpart although it has one, and the most of any.
	unanswered = 0.5
)

// truth is a pair's true map, on the prepared surfaces' vertices.
type truth struct {
	// pairs are all samples that both shapes have.
	pairs [][2]int32
	// judged are some of the source's samples, with -1 if the target lacks them.
	judged [][2]int32
}

func newTruth(pair trial.Pair, job *pipeline.Job) (t truth) {
	if job.IsTurned {
		pair.Source, pair.Target = pair.Target, pair.Source
	}
	var present [][2]int32
	for k, v := range pair.Source.Samples {
		if v < 0 || job.Source.Aside[v] || job.Source.Inner[v] < 0 {
			continue
		}
		sample := [2]int32{job.Source.Inner[v], -1}
		if image := pair.Target.Samples[k]; image >= 0 && !job.Target.Aside[image] && job.Target.Inner[image] >= 0 {
			sample[1] = job.Target.Inner[image]
			t.pairs = append(t.pairs, sample)
		}
		present = append(present, sample)
	}
	for k := 0; k < len(present); k += len(present)/mostSamples + 1 {
		t.judged = append(t.judged, present[k])
	}
	return t
}

// missOf returns how far along the target an alignment puts a sample from its true image.
func missOf(a *align.Alignment, sample [2]int32) float64 {
	if sample[1] < 0 {
		return unanswered
	}
	to, node := a.Pair.Target, a.Forward.Level.Cell[sample[0]]
	straight := a.Forward.Carry(node, a.Pair.Source.Surface.Points[sample[0]]).Dist(to.Surface.Points[sample[1]])
	// The table has only the distances between nodes, but it tells two limbs apart that touch.
	along := to.Table.Distance(to.Coarse.CellOf(a.Backward.Level, a.Forward.Match[node]), to.Coarse.Cell[sample[1]])
	return min(unanswered, max(straight, float64(along)-to.Coarse.Step))
}

// miss returns the mean over the samples that both shapes have.
func (t truth) miss(a *align.Alignment) float64 {
	overhang := a.Forward.Overhang(a.Backward)
	sum, count := 1e-9*unanswered, 1e-9
	for _, sample := range t.judged {
		switch {
		case sample[1] < 0:
		case overhang[a.Forward.Level.Cell[sample[0]]]:
			sum, count = sum+unanswered, count+1
		default:
			sum, count = sum+missOf(a, sample), count+1
		}
	}
	return sum / count
}
