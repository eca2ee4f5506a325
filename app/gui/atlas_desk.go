package gui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/study/exhibit"
	"kedge/app/workbench"
	"kedge/icons"
)

const (
	modesWidth = 312
	modesRoom  = modesWidth - 2*panelMargin - 1
)

// atlasDesk fills the window with an atlas that has been built: its shapes, the stage, and its modes over its landmarks.
type atlasDesk struct {
	*kit
	atlas   *workbench.Atlas
	stage   *atlasStage
	player  *atlasPlayer
	menus   *atlasMenus
	plot    *scorePlot
	content fyne.CanvasObject
}

func newAtlasDesk(k *kit, g *graphics, bench *workbench.Workbench, files *fileDialogs, file *fileMenu) *atlasDesk {
	d := &atlasDesk{kit: k, atlas: bench.Atlas(), stage: newAtlasStage(k, g, bench.Atlas(), bench.Fail)}
	d.player = &atlasPlayer{stage: d.stage}
	d.menus, d.plot = newAtlasMenus(bench, files, file, d.stage, d.player), newScorePlot(k, d.atlas.Viewer, d.stage.sliding)
	k.onSync(d.stage.update)

	modes := d.modesPanel()
	left := k.sidePanel(controlsWidth, inset(6, panelMargin, d.shapesPanel()), true)
	right := k.sidePanel(modesWidth, inset(6, panelMargin, container.New(edges{top: modes}, modes, d.landmarksPanel())), false)
	bottom := column(0, k.rule(), inset(5, 10, column(2, d.viewBar(), inset(0, 4, d.statusLine()))))
	notices := newNoticeBars(k, d.atlas, d.stage).content
	words := column(2, spacer(), k.sentence(d.stage, 14, d.atlas.Caption), inset(6, 0, sized(0, 27, newLegend(k, d.stage.viewport))))
	watch(k, words.MinSize, func(fyne.Size) { words.Layout.Layout(words.Objects, words.Size()) })
	scene := container.NewStack(sized(leastStageWidth, leastStageHeight, d.stage), container.New(floating{}, d.galleryCaptions(), words, d.toolbar()))
	middle := container.New(edges{top: notices}, notices, scene)
	watch(k, func() fyne.Size { return leastSize(notices) }, func(fyne.Size) { middle.Layout.Layout(middle.Objects, middle.Size()) })
	d.content = container.New(edges{bottom: bottom, left: left, right: right}, middle, bottom, left, right)
	return d
}

func (d *atlasDesk) toolbar() fyne.CanvasObject {
	tool := func(icon icons.Icon, cmd *command) fyne.CanvasObject { return d.button(chipFace{icon: icon}, cmd) }
	pages := d.when(d.menus.later.isEnabled, d.toolGroup(tool(icons.Back, d.menus.earlier), tool(icons.Next, d.menus.later)))
	bar := row(8, spacer(), d.toolGroup(tool(icons.Landmark, d.menus.place), tool(icons.Frame, d.menus.frame), tool(icons.Wire, d.menus.wireframe)), pages, spacer())
	watch(d.kit, pages.Visible, func(bool) { bar.Refresh() })
	return column(0, inset(8, 8, bar))
}

// galleryCaptions puts each shape's name under it.
func (d *atlasDesk) galleryCaptions() fyne.CanvasObject {
	type state struct {
		cells   []exhibit.Cell
		current int
	}
	a, layer := d.atlas, container.NewWithoutLayout()
	get := func() state { return state{a.Cells(d.stage.layout()), a.Current} }
	watchWith(d.kit, get, func(p, q state) bool { return p.current == q.current && slices.Equal(p.cells, q.cells) }, func(now state) {
		layer.Objects = nil
		scale := max(d.stage.layout().Scale, 0.1)
		for _, cell := range now.cells {
			face, width := d.shapeFace(cell.Specimen), float32(cell.Rect.Dx())/scale
			name := text(shorten(face.name, 12, width-34), 12, d.look.Text)
			words := row(5, container.NewCenter(sized(8, 8, card(face.dot, 4, spacer()))), name)
			if face.isAlarming {
				if name.Color = alarm(d.look); textWidth(face.name+face.figure, 12) < width-40 {
					words.Add(text(face.figure, 12, name.Color))
				}
			}
			ground := translucent(d.look.Accent, 0x38*uint8(indexOf(cell.Specimen == now.current)))
			caption := container.NewCenter(card(ground, 9, inset(1, 8, words)))
			place(caption, float32(cell.Rect.Min.X)/scale, float32(cell.Rect.Max.Y)/scale-exhibit.CaptionHeight, width, exhibit.CaptionHeight)
			layer.Objects = append(layer.Objects, caption)
		}
		d.canvas.Refresh(layer)
	})
	return layer
}

// viewBar chooses the show and the colouring, and goes through the shapes.
func (d *atlasDesk) viewBar() fyne.CanvasObject {
	a, shows, colourings := d.atlas, row(2), row(2)
	for _, cmd := range d.menus.shows {
		shows.Add(d.chip(func() chipFace { return chipFace{label: cmd.label, primary: cmd.checked(), hint: cmd.hint()} }, cmd.do))
	}
	for i, cmd := range d.menus.colourings {
		colourings.Add(d.chip(func() chipFace {
			face := chipFace{label: cmd.label, on: cmd.checked(), hint: cmd.hint() + ": " + exhibit.Colourings[i].Help()}
			if reason := a.Unavailable(exhibit.Colourings[i]); reason != "" {
				face.disabled, face.hint = true, face.label+": "+reason
			}
			return face
		}, cmd.do))
	}
	play := d.playButton(chipFace{filled: true}, d.menus.play, d.player.isPlaying)
	position, last := func() int { return max(slices.Index(a.Shown(), a.Current), 0) }, len(a.Shown())-1
	slider := d.steppedSlider(0, float64(last), 1, func() bool { return true }, func() float64 { return float64(position()) }, func(at float64) {
		d.player.setPlaying(false)
		d.stage.sliding()
		if a.Current = a.Shown()[int(at)]; a.Show == exhibit.Mean {
			a.Show = exhibit.Shape
		}
	})
	count := d.live(text("", 12, d.look.Muted), func() string { return fmt.Sprintf("%d of %d", position()+1, last+1) })
	return container.NewHScroll(row(2, card(field(d.look), 7, shows), sized(10, 0, spacer()), colourings, spacer(),
		d.button(chipFace{icon: icons.Back}, d.menus.back), sized(36, 0, play), d.button(chipFace{icon: icons.Next}, d.menus.next), sized(200, 0, slider), sized(72, 0, count)))
}

// statusLine gives help on the left, and news on the right.
func (d *atlasDesk) statusLine() fyne.CanvasObject {
	help := d.live(text("", 12, d.look.Text), func() string {
		if hint := d.hint(); hint != "" {
			return hint
		}
		return d.stage.instruction()
	})
	news := d.live(text("", 12, d.look.Muted), func() string {
		news := d.atlas.Message
		if d.atlas.Working() != "" {
			news = d.atlas.Working() + "…"
		}
		if d.atlas.Doing() != "" {
			news = d.atlas.Doing()
		}
		return shorten(news, 12, max(d.canvas.Size().Width-60-textWidth(help.Text, 12), 40))
	})
	news.Alignment = fyne.TextAlignTrailing
	return sized(0, 20, container.New(floating{}, help, news))
}
