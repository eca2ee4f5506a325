package workbench

import (
	"errors"
	"fmt"
	"strings"

	"kedge/algo"
	"kedge/app/session"
)

// typo is text in a parameter's field that is no valid value.
type typo struct {
	text string
	err  error
}

// TypeParameter takes the text of a parameter's field. Text that is no valid value stays
// in the field, and holds up any match until it is mended.
func (w *Workbench) TypeParameter(p session.Parameter, text string) {
	delete(w.typos, p.Flag)
	if err := p.Set(&w.Session.Options, text); err != nil {
		if strings.Contains(text, ",") {
			err = fmt.Errorf("%w: write decimals with a point", err)
		}
		w.typos[p.Flag] = typo{text, err}
	}
	w.Edited()
}

// ParameterField returns what a parameter's field holds, and what is wrong with that.
func (w *Workbench) ParameterField(p session.Parameter) (string, error) {
	if typo, mistyped := w.typos[p.Flag]; mistyped {
		return typo.text, typo.err
	}
	return p.Text(w.Session.Options), nil
}

func (w *Workbench) checkParameters() error {
	var errs []error
	for _, p := range session.Parameters {
		if _, err := w.ParameterField(p); err != nil {
			errs = append(errs, err)
		}
	}
	if len(errs) > 0 {
		return fmt.Errorf("the match did not start, as a value under Advanced is not valid.\n%w", errors.Join(errs...))
	}
	return nil
}

// unusualOptions names those that differ from a new session's.
func unusualOptions(options algo.Options) (names []string) {
	if options.Preset == algo.Paper {
		names = append(names, "Paper")
	}
	if options.Partial {
		names = append(names, "Partial")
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
	w.Session.Options = session.New().Options
	clear(w.typos)
}

// optionsNotice offers the last pair's options, until this one is matched or has its own.
func (w *Workbench) optionsNotice() (Notice, bool) {
	names := unusualOptions(w.lastOptions)
	if len(names) == 0 || w.Matching() || w.HasMap() || len(unusualOptions(w.Session.Options)) > 0 {
		return Notice{}, false
	}
	restore := func() {
		w.lastOptions.Landmarks = w.Session.Options.Landmarks
		w.Session.Options, w.lastOptions = w.lastOptions, algo.Options{}
		w.Edited()
	}
	return Notice{
		Text:    "This pair starts with the default options. The last had " + strings.Join(names, ", ") + ".",
		Actions: []Action{{Label: "Use those again", Do: restore}},
	}, true
}
