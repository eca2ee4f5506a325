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
	w.noteTyped(p.Flag, text, p.Set(&w.Session.Options, text))
}

func (w *Workbench) noteTyped(field, text string, err error) {
	delete(w.typos, field)
	if err != nil {
		if strings.Contains(text, ",") {
			err = fmt.Errorf("%w: write decimals with a point", err)
		}
		w.typos[field] = typo{text, err}
	}
	w.Edited()
}

const scaleField = "scale"

// TypeScale is TypeParameter for the scale.
func (w *Workbench) TypeScale(text string) {
	w.noteTyped(scaleField, text, session.SetScale(&w.Session.Options, text))
}

// ScaleField returns what the scale's field holds, and what is wrong with that.
func (w *Workbench) ScaleField() (string, error) {
	if typo, mistyped := w.typos[scaleField]; mistyped {
		return typo.text, typo.err
	}
	return session.ScaleText(w.Session.Options), nil
}

// SetPartial turns partial matching on or off. Only a partial match has a scale.
func (w *Workbench) SetPartial(on bool) {
	w.Session.Options.Partial = on
	if on {
		w.Edited()
	} else {
		w.TypeScale("")
	}
}

// ParameterField returns what a parameter's field holds, and what is wrong with that.
func (w *Workbench) ParameterField(p session.Parameter) (string, error) {
	if typo, mistyped := w.typos[p.Flag]; mistyped {
		return typo.text, typo.err
	}
	return p.Text(w.Session.Options), nil
}

func (w *Workbench) checkParameters() error {
	if _, err := w.ScaleField(); err != nil {
		return fmt.Errorf("the match did not start: %w", err)
	}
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
		w.Session.Options, w.lastOptions = session.MarksOf(w.Session.Options).On(w.lastOptions), algo.Options{}
		w.Edited()
	}
	return Notice{
		Text:    "This pair starts with the default options. The last had " + strings.Join(names, ", ") + ".",
		Actions: []Action{{Label: "Use those again", Do: restore}},
	}, true
}
