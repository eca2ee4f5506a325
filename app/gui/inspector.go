package gui

import (
	"cmp"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/chart"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
)

const inspectorRoom = inspectorWidth - 2*panelMargin - 1

// inspector is the right panel: figures and plots, or the display's settings.
func (w *window) inspector() fyne.CanvasObject {
	tabs := w.segments([]string{"Inspect", "Display"}, func() int { return indexOf(w.pages.display) }, func(i int) { w.pages.display = i == 1 })
	sections := column(6, w.comparison(), w.pickSection(), w.regionSection(),
		w.when(func() bool { return !w.hasMap() }, paragraph(
			"Point at a shape to see a vertex's number. Its counterpart, the figures and the plots appear here once there is a map.",
			smallSize, inspectorRoom, w.look.Muted)),
		w.when(w.hasMap, column(2, w.rule(), w.heading(titled("This step")), w.figures(func() []view.Figure { return w.bench.Figures() }))))
	for _, kind := range chart.Kinds {
		sections.Add(w.plot(kind))
	}
	page := func(display bool, content fyne.CanvasObject) fyne.CanvasObject {
		return w.when(func() bool { return w.pages.display == display }, container.NewVScroll(inset(2, panelMargin, content)))
	}
	top := inset(8, panelMargin, tabs)
	pages := container.NewStack(page(false, sections), page(true, w.display()))
	watch(w, func() bool { return w.pages.display }, func(bool) { pages.Refresh() })
	return container.New(edges{top: top}, top, pages)
}

// inspection is of the vertex under the pointer, or else of the pick.
func (w *window) inspection() view.Inspection {
	return w.bench.Inspect(cmp.Or(w.hovered, w.bench.Picked))
}

func (w *window) pickSection() fyne.CanvasObject {
	goTo := container.NewGridWithRows(1)
	for _, side := range session.Sides {
		input := newEntry(w, "Go to "+side.String())
		input.OnSubmitted = act(w, func(typed string) {
			if err := w.bench.GoTo(side, typed); err != nil {
				w.Failed(err)
				return
			}
			w.hovered = nil
			input.SetText("")
		})
		w.goTo[side] = input
		goTo.Add(input)
	}
	// Candidates follow only the pick, or the panel would jump as the pointer moves.
	picked := func() view.Inspection { return w.bench.Inspect(w.bench.Picked) }
	return column(4, w.heading(titled("Vertex"), w.button(chipFace{icon: icons.Orbit}, w.cmd.orbitPick)), goTo,
		w.figures(func() []view.Figure { return w.inspection().Figures }),
		w.note(inspectorRoom, w.look.Accent, func() string { return picked().CandidateNote }),
		w.figures(func() []view.Figure { return picked().Candidates }))
}

func (w *window) regionSection() fyne.CanvasObject {
	var (
		title   string
		figures []view.Figure
	)
	w.watchers = append(w.watchers, func() { title, figures = w.bench.RegionFigures() })
	forget := newChip(w, chipFace{icon: icons.Close, hint: "Clear the region (Escape)"}, func() { w.bench.ClearRegion() })
	return column(4,
		w.when(func() bool { return title != "" }, column(2, w.rule(),
			w.heading(w.live(titled(""), func() string { return title }), forget),
			w.figures(func() []view.Figure { return figures }))),
		w.when(w.hasMap, w.button(chipFace{label: "Next worst region", filled: true}, w.cmd.worst)))
}

// comparison chooses what the Compare view measures the step on show against.
func (w *window) comparison() fyne.CanvasObject {
	against := func() *session.StepRef { return &w.bench.Session.View.Against }
	runs := w.choice(w.runNames, func() int { return against().Run }, func(i int) {
		*against() = session.StepRef{Run: i, Step: len(w.bench.Session.Runs[i].Steps) - 1}
	})
	steps := w.choice(func() (names []string) {
		if runs := w.bench.Session.Runs; w.bench.Mode() == session.Difference {
			for _, step := range runs[against().Run].Steps {
				names = append(names, step.Name)
			}
		}
		return names
	}, func() int { return against().Step }, func(i int) { against().Step = i })
	flip := newChip(w, chipFace{icon: icons.Swap, hint: "Show the other map, and compare it with this one"}, func() {
		settings := &w.bench.Session.View
		settings.At, settings.Against = settings.Against, settings.At
	})
	return w.when(func() bool { return w.bench.Mode() == session.Difference },
		column(4, w.heading(titled("Compare with"), flip), container.NewGridWithRows(1, runs, steps), inset(2, 0, w.rule())))
}

// plot draws a chart in the background whenever it changes, always the newest.
func (w *window) plot(kind chart.Kind) fyne.CanvasObject {
	var (
		wanted, drawn   *chart.Chart
		size, drawnSize image.Point
		picture         image.Image = image.NewRGBA(image.Rect(0, 0, 1, 1))
		drawing         bool
	)
	raster := canvas.NewRaster(func(width, height int) image.Image {
		if now := image.Pt(width, height); now != size {
			size = now
			w.Changed()
		}
		return picture
	})
	raster.SetMinSize(fyne.NewSize(0, 112))
	w.watchers = append(w.watchers, func() {
		if !w.bench.Settings.Inspector || w.pages.display {
			return
		}
		// The error curve is missing while a step is measured; the last one stays until then.
		if now := chart.Of(w.bench.Viewer, kind); now != nil || kind != chart.ErrorCurve || w.bench.Unavailable(session.Error) != "" {
			wanted = now
		}
		if wanted == nil || drawing || min(size.X, size.Y) < 32 || wanted.Equal(drawn) && size == drawnSize {
			return
		}
		drawing, drawn, drawnSize = true, wanted, size
		go func(c *chart.Chart, size image.Point, scale float32, look view.Look) {
			fresh := c.Image(size, scale, look)
			w.Post(func() {
				picture, drawing = fresh, false
				raster.Refresh()
				w.Changed()
			})
		}(wanted, size, float32(size.X)/inspectorRoom, w.look)
	})
	export := w.button(chipFace{icon: icons.Export}, w.cmd.exportPlots[slices.Index(chart.Kinds, kind)])
	return w.when(func() bool { return wanted != nil }, column(0, w.rule(), inset(2, 0, w.heading(titled(kind.Title()), export)), raster))
}
