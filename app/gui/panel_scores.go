package gui

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/chart"
	"kedge/app/session"
	"kedge/app/view"
)

// scoresBench is what the panel uses of the workbench.
type scoresBench interface {
	Display() *session.View
	HasMap() bool
	Scores() []view.Score
	ShowRun(index int)
	Truth() *session.Truth
}

// scoresPanel compares all maps: a table of their figures, and a plot with a curve for each.
type scoresPanel struct {
	*kit
	bench   scoresBench
	table   *fyne.Container
	content fyne.CanvasObject
}

const scoreWidth = 40

func newScoresPanel(k *kit, bench scoresBench, file *fileMenu, plot fyne.CanvasObject, visible func() bool) *scoresPanel {
	p := &scoresPanel{kit: k, bench: bench, table: column(0)}
	type state struct {
		scores []view.Score
		shown  int
	}
	get := func() state {
		if !visible() { // the figures take measuring
			return state{}
		}
		return state{bench.Scores(), bench.Display().At.Run}
	}
	same := func(a, b state) bool { return a.shown == b.shown && slices.Equal(a.scores, b.scores) }
	watchWith(k, get, same, func(now state) { p.fill(now.scores, now.shown) })

	help := p.note(inspectorRoom, p.look.Muted, func() string {
		switch {
		case !bench.HasMap():
			return "Matches and other tools' maps are listed here."
		case bench.Truth() == nil:
			return "Load a truth to see each map's error and curve."
		}
		return "The error is the mean, in " + view.LengthUnit + "."
	})
	buttons := container.NewGridWithRows(1,
		p.button(chipFace{label: "Load a map…", filled: true}, file.importMap), p.button(chipFace{label: "Side by side…", filled: true}, file.figure))
	p.content = column(6, p.table, help, buttons, plot)
	return p
}

func (p *scoresPanel) fill(scores []view.Score, shown int) {
	p.table.Objects = []fyne.CanvasObject{p.line(view.Score{Name: "Map", Error: "Error", Exact: "Exact", Confidence: "Conf."}, color.Transparent, p.look.Muted)}
	for i, score := range scores {
		ground := newChip(p.kit, chipFace{on: i == shown, hint: "Show " + score.Name}, func() { p.bench.ShowRun(i) })
		p.table.Objects = append(p.table.Objects, container.NewStack(ground, p.line(score, chart.CurveColour(i), p.look.Text)))
	}
	p.table.Refresh()
}

func (*scoresPanel) line(score view.Score, curve, ink color.Color) fyne.CanvasObject {
	const nameWidth = inspectorRoom - 3*scoreWidth - 18
	swatch := container.NewCenter(sized(4, 16, &canvas.Rectangle{FillColor: curve, CornerRadius: 2}))
	line := row(0, swatch, inset(0, 2, spacer()), text(shorten(score.Name, smallSize, nameWidth), smallSize, ink), spacer())
	for _, figure := range []string{score.Error, score.Exact, score.Confidence} {
		cell := text(figure, smallSize, ink)
		cell.Alignment = fyne.TextAlignTrailing
		line.Add(sized(scoreWidth, 0, container.New(floating{}, cell)))
	}
	return inset(0, 4, line)
}
