package pipeline

import (
	"context"

	"kedge/algo/internal/linalg"
)

// guessTrials is the number of guesses behind the first step. It does not affect the map.
const guessTrials = 64

// showGuess records a first step within moments: where a short geodesic search puts a few key nodes.
func showGuess(ctx context.Context, job *Job, s State) (State, error) {
	if !job.Recorder.wantsSteps() {
		return s, nil
	}
	e := s.Kit.Extender(ctx, s.Pair)
	images := linalg.Filled(s.Pair.Source.Coarse.Len(), int32(-1))
	if s.Pair.TargetLeads() {
		e = e.Swapped()
	}
	for _, link := range e.Search(ctx, e.Links(e.Pair().Landmarks), guessTrials, 1)[0] {
		if s.Pair.TargetLeads() {
			link.From, link.To = link.To, link.From
		}
		images[link.From] = s.Pair.Target.Coarse.Vertices[link.To]
	}
	job.record(ctx, "Guess", State{Map: linalg.Gather(images, s.Pair.Source.Coarse.Cell)})
	return s, nil
}
