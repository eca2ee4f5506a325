package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
	"kedge/render/scene"
)

// shapesPanel names the two shapes, and opens others.
type shapesPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newShapesPanel(k *kit, bench *workbench.Workbench, open [2]*command, swap *command) *shapesPanel {
	p := &shapesPanel{kit: k, bench: bench}
	p.content = column(6, p.heading(titled("Shapes"), p.button(chipFace{icon: icons.Swap}, swap)),
		p.shapeCard(session.Source, open[session.Source]), p.shapeCard(session.Target, open[session.Target]))
	return p
}

func (p *shapesPanel) shapeCard(side session.Side, open *command) fyne.CanvasObject {
	role := []string{"Source", "Target"}[side]
	about := func(describe func(*view.Subject) string, otherwise string) func() string {
		return func() string {
			if subject := p.bench.Subjects[side]; subject != nil {
				return describe(subject)
			}
			return otherwise
		}
	}
	name := p.live(text("", textSize, p.look.Text),
		about(func(s *view.Subject) string { return shorten(s.Shape.Name, textSize, controlsRoom-20) }, "Choose a file…"))
	summary := p.live(text("", smallSize, p.look.Muted), about(func(s *view.Subject) string { return role + ", " + s.Summary() }, role))
	repairs := p.note(controlsRoom, scene.Mix(warningAmber, p.look.Text, 0.3), about(func(s *view.Subject) string {
		if repaired := s.Surface.Repairs().String(); repaired != "" {
			return "Repaired: " + repaired
		}
		return ""
	}, ""))
	return column(3, container.NewStack(p.button(chipFace{filled: true}, open), inset(5, 10, column(0, name, summary))), repairs)
}
