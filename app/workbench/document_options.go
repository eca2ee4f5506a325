package workbench

import (
	"errors"
	"fmt"
	"strings"

	"kedge/algo"
	"kedge/app/session"
)

// Options returns those of the next match.
func (d *Document) Options() algo.Options { return d.Session.Options }

func (d *Document) setOptions(options algo.Options) {
	if options.AutoScale {
		delete(d.typos, scaleField)
	}
	d.edit(func() { d.Session.Options = options })
}

// SetPreset changes the preset, and with it the parameters that were not tuned.
func (d *Document) SetPreset(preset algo.Preset) {
	d.edit(func() { session.SetPreset(&d.Session.Options, preset) })
}

// SetMirror says whether to reflect the source.
func (d *Document) SetMirror(mirror algo.Mirror) {
	d.edit(func() { d.Session.Options.Mirror = mirror })
}

// SetPoints says whether to match both shapes as clouds.
func (d *Document) SetPoints(on bool) { d.edit(func() { d.Session.Options.Points = on }) }

// SetSwitch sets a parameter that is on or off.
func (d *Document) SetSwitch(p session.Parameter, on bool) {
	d.edit(func() { *p.Bool(&d.Session.Options) = on })
}

// StartFromMap says whether the map that is on show now takes the place of the seed.
func (d *Document) StartFromMap(on bool) {
	d.edit(func() {
		d.Session.Options.Init = nil
		if on && d.HasMap() {
			d.Session.Options.Init = d.Step().Map
		}
	})
}

// typo is text in a parameter's field that is no valid value.
type typo struct {
	text string
	err  error
}

// TypeParameter takes the text of a parameter's field. Text that is no valid value stays
// in the field, and holds up any match until it is mended.
func (d *Document) TypeParameter(p session.Parameter, text string) {
	d.noteTyped(p.Flag, text, p.Set(&d.Session.Options, text))
}

func (d *Document) noteTyped(field, text string, err error) {
	delete(d.typos, field)
	if err != nil {
		if strings.Contains(text, ",") {
			err = fmt.Errorf("%w: write decimals with a point", err)
		}
		d.typos[field] = typo{text, err}
	}
	d.Edited()
}

const scaleField = "scale"

// TypeScale is TypeParameter for the scale.
func (d *Document) TypeScale(text string) {
	d.noteTyped(scaleField, text, session.SetScale(&d.Session.Options, text))
}

// ScaleField returns what the scale's field holds, and what is wrong with that.
func (d *Document) ScaleField() (string, error) {
	if typo, mistyped := d.typos[scaleField]; mistyped {
		return typo.text, typo.err
	}
	return session.ScaleText(d.Session.Options), nil
}

// SetPartial turns partial matching on or off. Only a partial match has a scale.
func (d *Document) SetPartial(on bool) {
	d.Session.Options.Partial = on
	if on {
		d.Edited()
	} else {
		d.TypeScale("")
	}
}

// ParameterField returns what a parameter's field holds, and what is wrong with that.
func (d *Document) ParameterField(p session.Parameter) (string, error) {
	if typo, mistyped := d.typos[p.Flag]; mistyped {
		return typo.text, typo.err
	}
	return p.Text(d.Session.Options), nil
}

func (d *Document) checkParameters() error {
	if _, err := d.ScaleField(); err != nil {
		return err
	}
	var errs []error
	for _, p := range session.Parameters {
		if _, err := d.ParameterField(p); err != nil {
			errs = append(errs, err)
		}
	}
	if len(errs) > 0 {
		return fmt.Errorf("a value under Advanced is not valid.\n%w", errors.Join(errs...))
	}
	return nil
}
