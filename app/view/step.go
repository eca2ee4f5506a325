package view

import (
	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// Step returns the step on show, which may be where a hypothesis lands, or nil.
func (v *Viewer) Step() *algo.Step { return v.Session.Shown() }

// Result returns the result of the run on show, or nil.
func (v *Viewer) Result() *algo.Result {
	if run := v.Session.Run(); run != nil {
		return run.Result
	}
	return nil
}

// final returns the result if the step on show is the one that it describes.
func (v *Viewer) final() *algo.Result {
	if run, settings := v.Session.Run(), &v.Session.View; run != nil && settings.Landing == nil && settings.At.Step == len(run.Steps)-1 {
		return run.Result
	}
	return nil
}

// options returns those that made the run on show, or else the session's.
func (v *Viewer) options() *algo.Options {
	if run := v.Session.Run(); run != nil && run.Options != nil {
		return run.Options
	}
	return &v.Session.Options
}

// history returns the steps round the one on show, and its index. A hypothesis has none but its own.
func (v *Viewer) history() (steps []algo.Step, now int) {
	if v.Session.View.Landing != nil {
		return []algo.Step{*v.Step()}, 0
	}
	return v.Session.Run().Steps, v.Session.View.At.Step
}

// previousStep returns the one before the step on show, or nil.
func (v *Viewer) previousStep() *algo.Step {
	if steps, now := v.history(); now > 0 {
		return &steps[now-1]
	}
	return nil
}

// isUnderWay reports whether the step on show is a state of a match before its end.
func (v *Viewer) isUnderWay() bool {
	return v.Session.Run() != nil && v.Session.Run().Origin == nil && v.final() == nil
}

// isPlacing reports whether the step on show is one in which the seed has placed only some of the source.
func (v *Viewer) isPlacing() bool {
	const nearlyAll = 0.9
	return v.isUnderWay() && v.Session.View.Landing == nil && v.Step().Alignment == nil && v.Step().Stage != algo.StageComplete &&
		v.Step().Stage != algo.StageRefine && v.matchedShare() < nearlyAll*(1-v.aside(session.Source).share())
}

// skipsUnmatched reports whether errors are those of the matched vertices alone: what has no place yet is no miss.
func (v *Viewer) skipsUnmatched() bool { return v.isUnderWay() && v.matchedShare() < 1 }

// stepKey tells one step on show from another.
type stepKey struct {
	subjects       [2]*Subject
	asides         [2]*aside
	mapping        *int32
	anchors, fused *bool
	alignment      *algo.Alignment
	final          *algo.Result
	partial        bool
}

func (v *Viewer) stepKey() stepKey {
	key := stepKey{subjects: v.Subjects, asides: [2]*aside{v.aside(session.Source), v.aside(session.Target)}, final: v.final(), partial: v.options().Partial}
	if step := v.Step(); step != nil {
		key.mapping, key.anchors, key.fused, key.alignment = identity(step.Map), identity(step.Anchors), identity(step.Fused), step.Alignment
	}
	return key
}

// stepFacts keeps what several views need of the step on show. The window asks at every move of the pointer.
type stepFacts struct {
	inverse  memo[stepKey, *inverse]
	matched  memo[*int32, float64]
	torn     memo[*float32, float64]
	dots     memo[stepKey, []int32]
	sampling memo[*int32, *sampling]
}

// matchedShare needs a step.
func (v *Viewer) matchedShare() float64 {
	mapping := v.Step().Map
	return v.facts.matched.get(identity(mapping), func() float64 { return float64(metrics.Matched(mapping)) / float64(len(mapping)) })
}
