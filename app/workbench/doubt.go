package workbench

import (
	"kedge/algo"
	"kedge/app/session"
)

const findScale = "Find the scale and match"

var remedyLabels = map[algo.Cause]string{
	algo.CauseMirror:   "Match the mirror image",
	algo.CauseUnits:    findScale,
	algo.CausePartial:  "Match as parts",
	algo.CauseSymmetry: "Match the other way round",
}

// doubtNotice gives the cause of a doubt about the match on show, and the one thing to do about it.
func (w *Workbench) doubtNotice(result *algo.Result) Notice {
	// A bar is kept while its words stay, so its button asks again: the options may have changed since.
	apply := func() {
		if result := w.Result(); result != nil {
			w.remedy(result).Do()
		}
	}
	return Notice{Text: result.Cause.Warning(), Warning: true, Actions: []Action{{Label: w.remedy(result).Label, Do: apply}}}
}

func (w *Workbench) remedy(result *algo.Result) Action {
	made, next := w.shownOptions(), w.Session.Options
	next.Hypothesis = w.Session.Run().Hypothesis
	remedied, found := result.Remedy(next)
	isOpen := func(side session.Side) bool { return w.Subjects[side].IsOpen() }
	action := Action{Label: remedyLabels[result.Cause], Do: func() { w.matchWith(remedied) }}
	switch {
	case made.Preset == algo.Paper: // whose own faults hide any other cause
		session.SetPreset(&next, algo.Auto)
		action = Action{Label: "Match with Auto", Do: func() { w.matchWith(next) }}
	case remedied.Colours && !made.Colours && result.ColoursMayHelp:
		action = Action{Label: "Match by colours", Do: func() { w.matchWith(remedied) }}
	case found && result.Cause != algo.CauseSymmetry:
	case !made.Partial && (w.partHint != "" || result.Cause == algo.CauseDifferent && isOpen(session.Source) && isOpen(session.Target)):
		next.Partial = true
		action = Action{Label: remedyLabels[algo.CausePartial], Do: func() { w.matchWith(next) }}
	case found && remedied.Hypothesis < len(result.Hypotheses):
		action.Do = func() { w.MatchFrom(remedied.Hypothesis) }
	default:
		action = Action{Label: "Place landmarks", Do: w.placeLandmarks}
	}
	return action
}

func (w *Workbench) placeLandmarks() {
	if w.PlaceLandmarks != nil {
		w.PlaceLandmarks()
	}
}

func (w *Workbench) matchWith(options algo.Options) {
	options.Hypothesis, options.Init = 0, nil // to start from the doubtful map would lead back to it
	w.setOptions(options)
	w.Match(0)
}
