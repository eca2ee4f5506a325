package gui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/internal/typeface"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render/scene"
)

// captionsBench is what the captions use of the workbench.
type captionsBench interface {
	HasShape() bool
	Narration() string
	ShowsMirrorImage() bool
	Split() float32
	Subject(side session.Side) *view.Subject
	Summary() string
	TitleOnShow(side session.Side) string
	Titles() session.Titles
}

// captions lie over the stage: the step's sentence, the legend, an offer to fill an empty pane and, when presenting, the titles.
type captions struct {
	*kit
	bench   captionsBench
	content fyne.CanvasObject
}

func newCaptions(k *kit, bench captionsBench, stage *stage, open [2]*command, presenting bool) *captions {
	p := &captions{kit: k, bench: bench}
	split := &halves{}
	panes := container.New(split)
	watch(p.kit, p.bench.Split, func(share float32) {
		split.share = share
		split.Layout(panes.Objects, panes.Size())
	})
	for _, side := range session.Sides {
		if presenting {
			panes.Add(column(0, p.centred(20, p.look.Muted, func() string { return p.bench.TitleOnShow(side) })))
			continue
		}
		offer := container.NewCenter(column(10,
			text("Drop the "+side.String()+" here", 16, p.look.Muted),
			container.NewCenter(p.button(chipFace{label: "Choose a file…", primary: true}, open[side]))))
		panes.Add(container.NewStack(p.when(func() bool { return p.bench.HasShape() && p.bench.Subject(side) == nil }, offer)))
	}
	var top, words fyne.CanvasObject
	if presenting {
		heading := func() string { return bench.Titles().Heading }
		line := p.when(func() bool { return heading() != "" }, sized(0, presentedHeading, container.New(floating{}, p.centred(32, p.look.Text, heading))))
		titles := container.New(edges{top: line}, line, panes)
		watch(k, heading, func(string) { titles.Refresh() })
		top = inset(10, 0, titles)
		words = p.sentence(stage, 22, bench.Narration)
	} else {
		top, words = container.New(floating{}, panes, p.mirrorSign()), p.sentence(stage, 14, bench.Summary)
	}
	below := column(2, spacer(), p.busySign(stage), words, inset(6, 0, sized(0, 27, newLegend(k, stage.viewport))))
	// Fyne lays a container out again when its own least size changes, and this one is told its size.
	watch(k, below.MinSize, func(fyne.Size) { below.Layout.Layout(below.Objects, below.Size()) })
	p.content = container.New(floating{}, top, below)
	return p
}

func (p *captions) centred(size float32, ink color.Color, content func() string) fyne.CanvasObject {
	line := p.live(text("", size, ink), content)
	line.Alignment = fyne.TextAlignCenter
	return line
}

// sentence wraps some words to the stage's width. The stage leaves room for two lines, and more lie over the shapes.
func (k *kit) sentence(stage fyne.CanvasObject, size float32, words func() string) fyne.CanvasObject {
	type state struct {
		words string
		width float32
	}
	holder := container.NewCenter()
	watch(k, func() state { return state{words(), stage.Size().Width} }, func(now state) {
		holder.Objects = nil
		if now.words != "" {
			lines := column(0)
			for _, line := range typeface.WrapEvenly(now.words, max(now.width-64, 100), func(line string) float32 { return textWidth(line, size) }) {
				lines.Add(container.NewCenter(k.explained(line, size, k.look.Text)))
			}
			holder.Objects = []fyne.CanvasObject{card(translucent(k.look.Stage, 0xc0), 8, inset(1, 10, lines))}
		}
		holder.Refresh()
		k.canvas.Refresh(holder)
	})
	return holder
}

// mirrorSign says that the source is not drawn as its file has it.
func (p *captions) mirrorSign() fyne.CanvasObject {
	sign := card(scene.Mix(p.look.Panel, p.look.Accent, 0.18), 11, inset(3, 11, text("Mirror image", 12, scene.Mix(p.look.Accent, p.look.Text, 0.2))))
	holder := container.NewCenter()
	watch(p.kit, p.bench.ShowsMirrorImage, func(shown bool) {
		holder.Objects = nil
		if shown {
			holder.Objects = []fyne.CanvasObject{sign}
		}
		holder.Refresh()
		p.canvas.Refresh(holder)
	})
	return column(0, sized(0, stageTop+4, spacer()), row(0, inset(0, 8, sized(104, 24, holder))))
}

func (p *captions) busySign(stage *stage) fyne.CanvasObject {
	holder := container.NewCenter()
	watch(p.kit, stage.busy, func(reason string) {
		holder.Objects = nil
		if reason != "" {
			holder.Objects = []fyne.CanvasObject{card(translucent(p.look.Text, 0xd8), 12, inset(4, 14, text(reason, 12, p.look.Panel)))}
		}
		holder.Refresh()
		p.canvas.Refresh(holder)
	})
	return sized(0, 26, holder)
}
