package gui

import (
	"strings"

	"fyne.io/fyne/v2"

	"kedge/algo"
	"kedge/app/session"
)

// advancedBench is what the panel uses of the workbench.
type advancedBench interface {
	HasMap() bool
	Options() algo.Options
	ParameterField(p session.Parameter) (string, error)
	SetSwitch(p session.Parameter, on bool)
	StartFromMap(on bool)
	TypeParameter(p session.Parameter, text string)
}

// advancedPanel holds every parameter. An empty field takes the preset's value, which it shows in grey.
type advancedPanel struct {
	*kit
	bench   advancedBench
	content fyne.CanvasObject
}

func newAdvancedPanel(k *kit, bench advancedBench, unfolded *bool) *advancedPanel {
	p := &advancedPanel{kit: k, bench: bench}
	help := func(line string) fyne.CanvasObject {
		return paragraph(strings.ToUpper(line[:1])+line[1:]+".", smallSize, controlsRoom, p.look.Muted)
	}
	body := column(10,
		help("Partial: the shapes are in the same units, and either may lack parts of the other"),
		help("As points: ignore the triangles and match both shapes as clouds"))
	for _, parameter := range session.Parameters {
		if parameter.Bool != nil {
			check := p.check(parameter.Label, func() bool { return *parameter.Bool(new(p.bench.Options())) }, func(on bool) { p.bench.SetSwitch(parameter, on) })
			body.Add(column(0, check, help(parameter.Help)))
			continue
		}
		body.Add(column(2, p.field(parameter), help(parameter.Help)))
	}
	start := p.check("Start from this map", func() bool { return p.bench.Options().Init != nil }, p.bench.StartFromMap)
	watch(p.kit, p.bench.HasMap, func(on bool) { enable(start, on) })
	body.Add(column(0, start, help("take the map that is on show now in place of the seed")))

	p.content = p.fold("Advanced", "Show or hide all options of the matcher", unfolded, body)
	return p
}

// field keeps text that is no valid value, and says under it what is wrong.
func (p *advancedPanel) field(parameter session.Parameter) fyne.CanvasObject {
	input := p.boundEntry(func() string {
		typed, _ := p.bench.ParameterField(parameter)
		return typed
	}, func(typed string) error {
		p.bench.TypeParameter(parameter, typed)
		return nil
	})
	watch(p.kit, func() string { return parameter.Text(algo.Defaults(p.bench.Options().Preset)) }, input.SetPlaceHolder)
	problem := p.note(controlsRoom, alarm(p.look), func() string {
		if _, err := p.bench.ParameterField(parameter); err != nil {
			return err.Error()
		}
		return ""
	})
	return column(2, row(0, text(parameter.Label, textSize, p.look.Text), spacer(), sized(70, 0, input)), problem)
}
