package gui

import (
	"image"
	"reflect"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
)

// captions lie over the stage: the legend, an offer to fill an empty pane and, when presenting, the names.
func (w *window) captions() fyne.CanvasObject {
	split := &halves{}
	panes := container.New(split)
	watch(w, func() float32 { return w.bench.Split() }, func(share float32) {
		split.share = share
		split.Layout(panes.Objects, panes.Size())
	})
	for _, side := range session.Sides {
		if w.presenting {
			name := w.live(text("", 18, w.look.Muted), func() string { return w.shapeName(side) })
			name.Alignment = fyne.TextAlignCenter
			panes.Add(column(0, inset(16, 0, name)))
			continue
		}
		offer := container.NewCenter(column(10,
			text("Drop the "+side.String()+" here", 16, w.look.Muted),
			container.NewCenter(w.button(chipFace{label: "Choose a file…", primary: true}, w.cmd.openShape[side]))))
		panes.Add(container.NewStack(w.when(func() bool { return w.hasShape() && w.bench.Subjects[side] == nil }, offer)))
	}
	return container.New(floating{}, panes, column(0, spacer(), inset(8, 0, w.legend())))
}

func (w *window) shapeName(side session.Side) string {
	if shape := w.bench.Session.Shapes[side]; shape != nil {
		return shape.Name
	}
	return ""
}

func (w *window) legend() fyne.CanvasObject {
	const size = 12
	holder := container.NewCenter()
	block := func(width float32, object fyne.CanvasObject) fyne.CanvasObject {
		return container.NewCenter(sized(width, 11, object))
	}
	watchWith(w, func() view.Legend { return w.bench.Legend() }, func(a, b view.Legend) bool { return reflect.DeepEqual(a, b) }, func(legend view.Legend) {
		parts := row(14)
		if bar := legend.Bar; bar != nil {
			strip := image.NewNRGBA(image.Rect(0, 0, 128, 1))
			for x := range 128 {
				strip.SetNRGBA(x, 0, bar.At(float32(x)/127))
			}
			parts.Add(text(legend.Title, size, w.look.Muted))
			parts.Add(row(6, text(view.Number(legend.Range.Low), size, w.look.Text),
				block(150, canvas.NewImageFromImage(strip)), text(view.Number(legend.Range.High), size, w.look.Text)))
		}
		for _, swatch := range legend.Swatches {
			patch := &canvas.Rectangle{FillColor: swatch.Color, CornerRadius: 3, StrokeColor: translucent(w.look.Muted, 0x60), StrokeWidth: 0.5}
			parts.Add(row(5, block(11, patch), text(swatch.Label, size, w.look.Muted)))
		}
		if holder.Objects = nil; len(parts.Objects) > 0 {
			holder.Objects = []fyne.CanvasObject{card(translucent(w.look.Panel, 0xe0), 8, inset(5, 12, parts))}
		}
		holder.Refresh()
	})
	return holder
}

// toolbar floats along the top of the stage.
func (w *window) toolbar() fyne.CanvasObject {
	tool := func(icon icons.Icon, cmd *command) fyne.CanvasObject { return w.button(chipFace{icon: icon}, cmd) }
	group := func(tools ...fyne.CanvasObject) fyne.CanvasObject {
		return card(translucent(w.look.Panel, 0xe0), 8, inset(2, 2, row(2, tools...)))
	}
	c := &w.cmd
	bar := row(8,
		group(tool(icons.Left, c.controls)), spacer(),
		group(tool(icons.Pick, c.tools[pickTool]), tool(icons.Brush, c.tools[brushTool]), tool(icons.Landmark, c.tools[landmarkTool])),
		group(tool(icons.Link, c.linked), tool(icons.Frame, c.frame), tool(icons.Wire, c.wireframe), tool(icons.Present, c.present)),
		spacer(), group(tool(icons.Right, c.inspector)))
	return w.when(w.hasShape, column(0, inset(8, 8, bar)))
}

// welcome fills the window while nothing is open.
func (w *window) welcome() fyne.CanvasObject {
	logo := canvas.NewImageFromResource(w.app.Icon())
	logo.FillMode = canvas.ImageFillContain
	logo.SetMinSize(fyne.NewSquareSize(88))
	centred := func(objects ...fyne.CanvasObject) fyne.CanvasObject { return container.NewCenter(row(8, objects...)) }

	var samples []fyne.CanvasObject
	for i, cmd := range w.cmd.samples {
		samples = append(samples, sized(130, 34, w.button(chipFace{label: cmd.label, filled: true, primary: i == 0}, cmd)))
	}
	recent := column(0)
	watchWith(w, w.recentCommands, sameLabels, func(commands []*command) {
		recent.Objects = nil
		for _, cmd := range commands[:min(len(commands), 3)] {
			recent.Objects = append(recent.Objects, centred(newChip(w, chipFace{label: cmd.label, icon: icons.Open}, cmd.do)))
		}
		recent.Refresh()
	})
	headline := func() string {
		if job := w.bench.Working(); job != "" {
			return job + "…"
		}
		return "Drop two shapes here"
	}
	title := w.live(bold(text("", 24, w.look.Text)), headline)
	title.Alignment = fyne.TextAlignCenter
	content := column(10, logo, title,
		centred(text("Meshes or point clouds as OFF, OBJ, PLY, STL, XYZ, PCD or MAT, or a saved .kedge session", textSize, w.look.Muted)),
		centred(sized(130, 34, w.button(chipFace{label: "Open…", icon: icons.Open, filled: true}, w.cmd.open))),
		recent, inset(8, 0, w.rule()),
		centred(text("or watch a built-in sample being matched", textSize, w.look.Muted)), centred(samples...))
	return w.when(func() bool { return !w.hasShape() }, container.New(floating{}, container.NewCenter(card(w.look.Panel, 16, inset(32, 44, content)))))
}

// notices are bars above the stage.
func (w *window) notices() fyne.CanvasObject {
	type state struct {
		notices []workbench.Notice
		width   float32
	}
	get := func() state { return state{w.bench.Notices(), w.stage.Size().Width} }
	same := func(a, b state) bool {
		return a.width == b.width && slices.EqualFunc(a.notices, b.notices, func(x, y workbench.Notice) bool { return x.Text == y.Text })
	}
	bars := column(0)
	watchWith(w, get, same, func(now state) {
		bars.Objects, bars.Hidden = nil, len(now.notices) == 0
		for _, notice := range now.notices {
			bars.Objects = append(bars.Objects, w.noticeBar(notice, now.width))
		}
		bars.Refresh()
	})
	return bars
}

func (w *window) noticeBar(notice workbench.Notice, width float32) fyne.CanvasObject {
	tint := w.look.Accent
	if notice.Warning {
		tint = warningAmber
	}
	buttons := row(4)
	for i, action := range notice.Actions {
		buttons.Add(newChip(w, chipFace{label: action.Label, primary: i == 0}, action.Do))
	}
	buttons.Add(newChip(w, chipFace{icon: icons.Close, hint: "Hide this notice"}, func() { w.bench.Dismiss(notice) }))
	words := paragraph(notice.Text, 12.5, max(width-buttons.MinSize().Width-36, 200), w.look.Text)
	// The words are wrapped to the window's width, and must not keep it from shrinking.
	body := sized(0, words.MinSize().Height, container.New(floating{}, column(0, spacer(), words, spacer())))
	return card(translucent(tint, 0x38), 0, inset(5, 12, container.NewBorder(nil, nil, nil, container.NewCenter(buttons), body)))
}
