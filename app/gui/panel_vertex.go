package gui

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
)

// vertexBench is what the panel uses of the workbench.
type vertexBench interface {
	GoTo(side session.Side, typed string) error
	Has(vertex view.Vertex) bool
	Inspect(vertex *view.Vertex) (in view.Inspection)
	Pick() *view.Vertex
}

// vertexPanel describes a vertex and its counterpart, and goes to one by its number.
type vertexPanel struct {
	*kit
	bench vertexBench
	stage *stage
	// last is the vertex that the pointer was last on.
	last    *view.Vertex
	goTo    [2]*entry
	content fyne.CanvasObject
}

func newVertexPanel(k *kit, bench vertexBench, stage *stage, orbit *command) *vertexPanel {
	p := &vertexPanel{kit: k, bench: bench, stage: stage}
	goTo := container.NewGridWithRows(1)
	for _, side := range session.Sides {
		input := newEntry(p.kit, "Go to "+side.String())
		input.OnSubmitted = act(p.kit, func(typed string) {
			if err := p.bench.GoTo(side, typed); err != nil {
				p.failed("There is no such vertex", err)
				return
			}
			p.stage.hovered = nil
			input.SetText("")
		})
		p.goTo[side] = input
		goTo.Add(input)
	}
	// Candidates follow only the pick, or the panel would jump as the pointer moves.
	picked := func() view.Inspection { return p.bench.Inspect(p.bench.Pick()) }
	p.content = column(4, p.heading(titled("Vertex"), p.button(chipFace{icon: icons.Orbit}, orbit)), goTo,
		p.figures(func() []view.Figure { return p.inspection().Figures }),
		p.note(inspectorRoom, p.look.Accent, func() string { return picked().CandidateNote }),
		p.figures(func() []view.Figure { return picked().Candidates }))
	return p
}

// inspection is of the vertex under the pointer, or else of the pick. With neither it is of the
// last one pointed at, or what lies below would jump each time the pointer leaves a shape.
func (p *vertexPanel) inspection() view.Inspection {
	if p.last = cmp.Or(p.stage.hovered, p.last); p.last != nil && !p.bench.Has(*p.last) {
		p.last = nil
	}
	return p.bench.Inspect(cmp.Or(p.stage.hovered, p.bench.Pick(), p.last))
}
