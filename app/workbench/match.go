package workbench

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

// Progress returns that of the match under way, or nil.
func (w *Workbench) Progress() *Progress {
	if w.match == nil {
		return nil
	}
	return &w.match.progress
}

// Matching reports whether the pair on show is being matched.
func (w *Workbench) Matching() bool { return w.match != nil }

const matchNotStarted = "The match did not start"

// Match starts a match with the session's options, in place of any under way. Its steps join the session as they
// finish, and it reuses all that was computed on each shape. A hypothesis above 0 is one of the run on show: see [Workbench.MatchFrom].
func (w *Workbench) Match(hypothesis int) {
	if hypothesis > 0 {
		w.MatchFrom(hypothesis)
		return
	}
	if err := w.checkParameters(); err != nil {
		w.host.Failed(&ActionError{matchNotStarted, err})
		return
	}
	w.startMatch(w.Session.Options, 0)
}

// MatchFrom matches again from a hypothesis of the run on show. It takes that run's options, as others would find other hypotheses.
func (w *Workbench) MatchFrom(hypothesis int) { w.startMatch(w.shownOptions(), hypothesis) }

// shownOptions returns those that made the run on show, or else the session's.
func (w *Workbench) shownOptions() algo.Options {
	if run := w.Session.Run(); run != nil && run.Options != nil {
		return *run.Options
	}
	return w.Session.Options
}

func (w *Workbench) startMatch(options algo.Options, hypothesis int) {
	if !w.Session.HasPair() {
		w.host.Failed(&ActionError{matchNotStarted, errNoPair})
		return
	}
	w.abandonMatch()
	w.rememberPair()
	name := w.Session.NextMatchName()
	if hypothesis > 0 {
		name += fmt.Sprintf(", hypothesis %d", hypothesis)
	}
	options.Hypothesis = hypothesis
	run, pair := session.NewRun(name, options), w.Subjects
	m := &match{run: run, prepare: func() ([2]*view.Subject, *session.Run, error) { return pair, run, nil }}
	m.finished = w.finishMatch
	w.watch(m)
}

// watch makes a match that of the pair on show, and runs it before any other.
func (w *Workbench) watch(m *match) {
	w.match, w.Message, w.Sparing, w.unitsProblem = m, "", true, ""
	w.matches.hurry(m)
	w.takeNews(m)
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

// finishMatch ends the match that is watched.
func (w *Workbench) finishMatch(result *algo.Result, err error) {
	m := w.match
	w.takeNews(m)
	if err != nil {
		w.failMatch(err)
		return
	}
	w.match, w.Sparing = nil, false
	delete(w.dismissed, result.Cause.Warning()) // it was hidden for another map
	w.Message = fmt.Sprintf("Matched in %.1f s", time.Since(m.progress.Started).Seconds())
	w.edit(func() { w.Session.FinishRun(m.run, result) })
	if isFollowed := w.Session.Run() == m.run && w.Session.View.At.Step == len(m.run.Steps)-1; m.thenReplay && isFollowed && w.Replay != nil {
		w.Replay()
	}
}

func (w *Workbench) failMatch(err error) {
	w.abandonMatch()
	switch {
	case w.walk != nil && w.walk.open != nil:
		w.walk.open.Failure = err.Error()
		w.carryOn()
	case errors.Is(err, algo.ErrUnits):
		w.unitsProblem = err.Error() + "."
		delete(w.dismissed, w.unitsProblem)
	default:
		w.Fail(&ActionError{"The shapes were not matched", err})
	}
	w.host.Changed()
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
	w.matches.cancel(m)
	if w.walk != nil && w.walk.ahead == m {
		w.cancelAhead()
	}
	w.match, w.Sparing = nil, false
	if slices.Contains(w.Session.Runs, m.run) {
		m.run.Name += " (unfinished)"
		w.keepForRecovery()
	}
}

// RemoveMap closes the run on show, in a step that can be undone, unless it is still being made.
func (w *Workbench) RemoveMap() {
	if run := w.Session.Run(); run != nil && (w.match == nil || w.match.run != run) {
		w.edit(w.Session.CloseRun)
	}
}
