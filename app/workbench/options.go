package workbench

import (
	"strings"

	"kedge/algo"
	"kedge/app/session"
)

// unusualOptions names those that differ from a new session's.
func unusualOptions(options algo.Options) (names []string) {
	if options.Preset == algo.Paper {
		names = append(names, "Paper")
	}
	if options.Partial {
		names = append(names, "Partial")
	}
	if session.ScaleText(options) != "" {
		names = append(names, "Scale")
	}
	if options.Mirror == algo.MirrorAuto || options.Mirror == algo.MirrorAlways {
		names = append(names, "Mirror")
	}
	if options.Points {
		names = append(names, "As points")
	}
	for _, p := range session.Parameters {
		if p.Text(options) != "" {
			names = append(names, p.Label)
		}
	}
	return names
}

// resetOptions starts a new pair from the defaults, and keeps the last pair's options on offer.
func (w *Workbench) resetOptions() {
	w.lastOptions = w.Session.Options
	w.Session.Options = session.MarksOf(w.Session.Options).On(session.New().Options) // a shape that stays keeps what is left out of it
	clear(w.typos)
}

// optionsNotice offers the last pair's options, until this one is matched or has its own.
func (w *Workbench) optionsNotice() (Notice, bool) {
	names := unusualOptions(w.lastOptions)
	if len(names) == 0 || w.Matching() || w.HasMap() || len(unusualOptions(w.Session.Options)) > 0 {
		return Notice{}, false
	}
	restore := func() {
		w.setOptions(session.MarksOf(w.Session.Options).On(w.lastOptions))
		w.lastOptions = algo.Options{}
	}
	return Notice{
		Text:    "This pair starts with the default options. The last had " + strings.Join(names, ", ") + ".",
		Actions: []Action{{Label: "Use those again", Do: restore}},
	}, true
}
