package gui

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
)

// vertexPanel describes a vertex and its counterpart, and goes to one by its number.
type vertexPanel struct {
	*kit
	bench   *workbench.Workbench
	stage   *stage
	goTo    [2]*entry
	content fyne.CanvasObject
}

func newVertexPanel(k *kit, bench *workbench.Workbench, stage *stage, orbit *command) *vertexPanel {
	p := &vertexPanel{kit: k, bench: bench, stage: stage}
	goTo := container.NewGridWithRows(1)
	for _, side := range session.Sides {
		input := newEntry(p.kit, "Go to "+side.String())
		input.OnSubmitted = act(p.kit, func(typed string) {
			if err := p.bench.GoTo(side, typed); err != nil {
				p.failed(err)
				return
			}
			p.stage.hovered = nil
			input.SetText("")
		})
		p.goTo[side] = input
		goTo.Add(input)
	}
	// Candidates follow only the pick, or the panel would jump as the pointer moves.
	picked := func() view.Inspection { return p.bench.Inspect(p.bench.Picked) }
	p.content = column(4, p.heading(titled("Vertex"), p.button(chipFace{icon: icons.Orbit}, orbit)), goTo,
		p.figures(func() []view.Figure { return p.inspection().Figures }),
		p.note(inspectorRoom, p.look.Accent, func() string { return picked().CandidateNote }),
		p.figures(func() []view.Figure { return picked().Candidates }))
	return p
}

// inspection is of the vertex under the pointer, or else of the pick.
func (p *vertexPanel) inspection() view.Inspection {
	return p.bench.Inspect(cmp.Or(p.stage.hovered, p.bench.Picked))
}
