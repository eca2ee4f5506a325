package gui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
	"kedge/render/scene"
)

// shapesBench is what the panel uses of the workbench.
type shapesBench interface {
	Subject(side session.Side) *view.Subject
}

// shapesPanel names the two shapes, and opens others.
type shapesPanel struct {
	*kit
	bench   shapesBench
	content fyne.CanvasObject
}

func newShapesPanel(k *kit, bench shapesBench, open [2]*command, swap *command) *shapesPanel {
	p := &shapesPanel{kit: k, bench: bench}
	p.content = column(6, p.heading(titled("Shapes"), p.button(chipFace{icon: icons.Swap}, swap)),
		p.shapeCard(session.Source, open[session.Source]), p.shapeCard(session.Target, open[session.Target]))
	return p
}

func (p *shapesPanel) shapeCard(side session.Side, open *command) fyne.CanvasObject {
	role := []string{"Source", "Target"}[side]
	about := func(describe func(*view.Subject) string, otherwise string) func() string {
		return func() string {
			if subject := p.bench.Subject(side); subject != nil {
				return describe(subject)
			}
			return otherwise
		}
	}
	name := p.live(text("", textSize, p.look.Text),
		about(func(s *view.Subject) string { return shorten(s.Shape.Name, textSize, controlsRoom-20) }, "Choose a file…"))
	summary := p.live(text("", smallSize, p.look.Muted), about(func(s *view.Subject) string { return role + ", " + s.Summary() }, role))
	repairs := p.repairs(about(func(s *view.Subject) string { return s.Surface.Repairs().String() }, ""))
	return column(3, container.NewStack(p.button(chipFace{filled: true}, open), inset(5, 10, column(0, name, summary))), repairs)
}

// repairs is one line that counts the kinds of repair in a list, and unfolds to name them.
func (p *shapesPanel) repairs(list func() string) fyne.CanvasObject {
	ink, unfolded := scene.Mix(warningAmber, p.look.Text, 0.3), false
	watch(p.kit, list, func(string) { unfolded = false })
	brief := p.live(text("", smallSize, ink), func() string {
		switch kinds := strings.Count(list(), ", ") + 1; {
		case unfolded:
			return "Repaired:"
		case kinds == 1:
			return "Repaired in 1 way"
		default:
			return fmt.Sprintf("Repaired in %d ways", kinds)
		}
	})
	verb := p.live(text("", smallSize, p.look.Accent), func() string { return []string{"Show", "Hide"}[indexOf(unfolded)] })
	toggle := newChip(p.kit, chipFace{hint: "Show or hide what was repaired for matching. The file and its vertex numbers stay as they are."}, func() { unfolded = !unfolded })
	line := container.NewStack(container.New(floating{}, toggle), inset(0, 4, row(0, brief, spacer(), verb)))
	details := p.note(controlsRoom-8, ink, func() string {
		if !unfolded {
			return ""
		}
		return strings.ReplaceAll(list(), ", ", "\n")
	})
	return p.when(func() bool { return list() != "" }, column(0, line, inset(0, 4, details)))
}
