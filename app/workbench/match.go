package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"kedge/algo"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/view"
)

// Progress is how far a match has come.
type Progress struct {
	Stage algo.Stage
	// Done is the share of the stage.
	Done    float64
	Started time.Time
}

// match is a run of the matcher that is under way.
type match struct {
	cancel   context.CancelFunc
	run      *session.Run
	progress Progress
	news     news
}

func newMatch(cancel context.CancelFunc, run *session.Run) *match {
	start := Progress{Stage: algo.StagePrepare, Started: time.Now()}
	return &match{cancel: cancel, run: run, progress: start, news: news{progress: start, shown: start.Started}}
}

// Progress returns that of the match under way, or nil.
func (w *Workbench) Progress() *Progress {
	if w.match == nil {
		return nil
	}
	return &w.match.progress
}

// Match starts a match from a hypothesis, 0 for the best, in place of any under way. Its
// steps join the session as they finish, and it reuses all that was computed on each shape.
func (w *Workbench) Match(hypothesis int) {
	if !w.Session.HasPair() {
		w.host.Failed(errNoPair)
		return
	}
	if err := w.checkParameters(); err != nil {
		w.host.Failed(err)
		return
	}
	w.abandonMatch()
	w.rememberPair()
	name := w.Session.NextMatchName()
	if hypothesis > 0 {
		name += fmt.Sprintf(", hypothesis %d", hypothesis)
	}
	options, pair := w.Session.Options, w.Subjects
	options.Hypothesis = hypothesis
	ctx, cancel := context.WithCancel(w.context)
	m := newMatch(cancel, session.NewRun(name, options))
	w.match, w.Message, w.Sparing, w.unitsProblem = m, "", true, ""
	options.OnStep, options.OnProgress = w.stepsOf(m), w.progressOf(m)
	started := m.progress.Started
	go func() {
		defer cancel()
		result, err := guard.Value(func() (*algo.Result, error) {
			return algo.MatchSurfaces(ctx, pair[session.Source].Surface, pair[session.Target].Surface, options)
		})
		elapsed := time.Since(started)
		w.host.Post(func() {
			if w.match == m {
				w.takeNews(m)
				w.finishMatch(result, elapsed, nameShape(err, pair))
				w.host.Changed()
			}
		})
	}()
	w.host.Changed()
}

// addStep follows the newest step, unless the user has gone to another.
func (w *Workbench) addStep(run *session.Run, step algo.Step) {
	following := w.Session.Run() == run && w.Session.View.At.Step == len(run.Steps)-1
	run.Steps = append(run.Steps, step)
	if len(run.Steps) == 1 {
		w.Session.AddRun(run)
	} else if following {
		w.Seek(len(run.Steps) - 1)
	}
	w.edits++
}

func (w *Workbench) finishMatch(result *algo.Result, elapsed time.Duration, err error) {
	if err != nil {
		w.abandonMatch()
		switch {
		case w.walk != nil && w.walk.open != nil:
			w.walk.open.Failure = err.Error()
			w.carryOn()
		case errors.Is(err, algo.ErrUnits):
			w.unitsProblem = err.Error() + "."
			delete(w.dismissed, w.unitsProblem)
		default:
			w.Fail(err)
		}
		return
	}
	w.match.run.Result, w.match, w.Sparing = result, nil, false
	delete(w.dismissed, result.Cause.Warning()) // it was hidden for another map
	w.Message = fmt.Sprintf("Matched in %.1f s", elapsed.Seconds())
	w.Edited()
}

// Cancel stops the match under way. The steps that it finished stay.
func (w *Workbench) Cancel() {
	if w.match != nil {
		w.takeNews(w.match)
		w.abandonMatch()
		w.Message = "Cancelled"
		if w.walk != nil && w.walk.open != nil {
			w.walk.open.declined, w.walk.MatchesAll = true, false
		}
		w.host.Changed()
	}
}

func (w *Workbench) abandonMatch() {
	m := w.match
	if m == nil {
		return
	}
	m.cancel()
	if w.walk != nil && w.walk.ahead == m {
		w.walk.cancelAhead()
	}
	w.match, w.Sparing = nil, false
	if slices.Contains(w.Session.Runs, m.run) {
		m.run.Name += " (unfinished)"
		w.keepForRecovery()
	}
}

// nameShape puts the shape's name to an error about it.
func nameShape(err error, pair [2]*view.Subject) error {
	bad, ok := errors.AsType[*algo.ShapeError](err)
	for _, side := range session.Sides {
		if ok && bad.Role == side.String() {
			return fmt.Errorf("%s: %w", pair[side].Shape.Name, bad.Err)
		}
	}
	return err
}
