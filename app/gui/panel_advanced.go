package gui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/icons"
)

// advancedPanel holds every parameter. An empty field takes the preset's value, which it shows in grey.
type advancedPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newAdvancedPanel(k *kit, bench *workbench.Workbench, unfolded *bool) *advancedPanel {
	p := &advancedPanel{kit: k, bench: bench}
	help := func(line string) fyne.CanvasObject {
		return paragraph(strings.ToUpper(line[:1])+line[1:]+".", smallSize, controlsRoom, p.look.Muted)
	}
	body := column(10,
		help("Partial: the shapes are in the same units, and either may lack parts of the other"),
		help("As points: ignore the triangles and match both shapes as clouds"))
	for _, parameter := range session.Parameters {
		if parameter.Bool != nil {
			check := p.check(parameter.Label, func() bool { return *parameter.Bool(&p.bench.Session.Options) }, editOptions(p.bench, func(o *algo.Options, on bool) { *parameter.Bool(o) = on }))
			body.Add(column(0, check, help(parameter.Help)))
			continue
		}
		input := p.boundEntry(func() string { return parameter.Text(p.bench.Session.Options) }, func(typed string) error {
			defer p.bench.Edited()
			return parameter.Set(&p.bench.Session.Options, typed)
		})
		watch(p.kit, func() string { return parameter.Text(algo.Defaults(p.bench.Session.Options.Preset)) }, input.SetPlaceHolder)
		body.Add(column(2, row(0, text(parameter.Label, textSize, p.look.Text), spacer(), sized(70, 0, input)), help(parameter.Help)))
	}
	start := p.check("Start from this map", func() bool { return p.bench.Session.Options.Init != nil }, editOptions(p.bench, func(o *algo.Options, on bool) {
		if o.Init = nil; on && p.bench.HasMap() {
			o.Init = p.bench.Step().Map
		}
	}))
	watch(p.kit, p.bench.HasMap, func(on bool) { enable(start, on) })
	body.Add(column(0, start, help("take the map that is on show now in place of the seed")))

	toggle := p.chip(func() chipFace {
		return chipFace{icon: map[bool]icons.Icon{false: icons.Next, true: icons.Down}[*unfolded], hint: "Show or hide all options of the matcher"}
	}, func() { *unfolded = !*unfolded })
	whole := newChip(p.kit, chipFace{hint: toggle.face.hint}, toggle.do)
	p.content = column(4, container.NewStack(whole, p.heading(titled("Advanced"), toggle)), p.when(func() bool { return *unfolded }, body))
	return p
}
