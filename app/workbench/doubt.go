package workbench

import "kedge/algo"

const findScale = "Find the scale and match"

var remedyLabels = map[algo.Cause]string{
	algo.CauseMirror:   "Match the mirror image",
	algo.CauseUnits:    findScale,
	algo.CausePartial:  "Match as parts",
	algo.CauseSymmetry: "Match the other way round",
}

// doubtNotice gives the cause of a doubt about the match on show, and the one thing to do about it.
func (w *Workbench) doubtNotice(result *algo.Result) Notice {
	action := Action{Label: "Place landmarks", Do: w.applyRemedy}
	if _, found := w.remedy(); found {
		action.Label = remedyLabels[result.Cause]
	}
	return Notice{Text: result.Cause.Warning(), Warning: true, Actions: []Action{action}}
}

// remedy returns the options that may mend the match on show. It reports false if only landmarks can.
func (w *Workbench) remedy() (_ algo.Options, found bool) {
	result, options := w.Result(), w.Session.Options
	if result == nil {
		return options, false
	}
	options.Hypothesis = w.Session.Run().Hypothesis
	options, found = result.Cause.Remedy(options)
	return options, found && options.Hypothesis < max(len(result.Hypotheses), 1)
}

func (w *Workbench) applyRemedy() {
	options, found := w.remedy()
	if !found {
		if w.PlaceLandmarks != nil {
			w.PlaceLandmarks()
		}
		return
	}
	hypothesis := options.Hypothesis
	options.Hypothesis, options.Init = 0, nil // to start from the doubtful map would lead back to it
	if options.AutoScale {
		delete(w.typos, scaleField)
	}
	w.Session.Options = options
	w.Edited()
	w.Match(hypothesis)
}
