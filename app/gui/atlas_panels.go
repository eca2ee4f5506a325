package gui

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo/atlas"
	"kedge/app/chart"
	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/icons"
)

// shapesPanel lists the shapes, over the figures of the current one.
func (d *atlasDesk) shapesPanel() fyne.CanvasObject {
	a := d.atlas
	report := d.button(chipFace{label: "Report"}, d.menus.report)
	top := column(4, d.heading(titled(shorten(a.Name(), textSize, controlsRoom-84)), report), paragraph(exhibit.Census(a.Results), smallSize, controlsRoom, d.look.Muted),
		inset(2, 0, d.segments([]string{"As listed", "Suspects"}, func() int { return indexOf(a.SuspectsFirst) }, func(i int) { a.SortShapes(i == 1) })))
	list := d.rowList(controlsRoom, func() (faces []rowFace) {
		for _, k := range a.Order {
			faces = append(faces, d.shapeFace(k))
		}
		return faces
	}, func(i int) {
		d.player.setPlaying(false)
		if a.Current = a.Order[i]; a.Show == exhibit.Mean || !a.CanShow(a.Current) {
			a.Show = exhibit.Shape
		}
	})
	name := d.live(titled(""), func() string { return shorten(a.Specimens[a.Current].Name, textSize, controlsRoom-10) })
	about := column(3, d.rule(), d.heading(name), d.figures(func() []view.Figure { return exhibit.Figures(a.Results, a.Landmarks, a.Current) }),
		d.note(controlsRoom, d.look.Muted, func() string { return exhibit.Ways(a.Results, a.Current) }))
	// One height, or the list would move under the pointer.
	bottom := sized(0, 204, container.NewVScroll(about))
	return container.New(edges{top: top, bottom: bottom}, top, bottom, inset(4, 0, list))
}

func (d *atlasDesk) shapeFace(specimen int) rowFace {
	a := d.atlas
	s, status := &a.Specimens[specimen], a.Atlas.Fits[specimen].Status
	face := rowFace{dot: exhibit.GroupColour(a.Results, specimen), name: s.Name, hint: s.Path, isChosen: specimen == a.Current}
	switch doubtful := a.Landmarks.Doubtful(specimen); {
	case status != atlas.Whole:
		face.figure, face.isAlarming, face.hint = string(status), true, a.Reason(specimen)
	case len(s.Remarks) > 0:
		face.figure, face.isAlarming, face.hint = "see its file", true, s.Remarks[0]
	case doubtful > 0:
		face.figure = fmt.Sprint(doubtful, " doubtful")
	case s.Landmarks != "":
		face.figure = "own file"
	}
	return face
}

// modesPanel has the plot of scores, and a slider for each of the first modes.
func (d *atlasDesk) modesPanel() fyne.CanvasObject {
	const mostPlotted, mostSliders, reach = 10, 4, 3
	a, modes := d.atlas, len(d.atlas.Model.Variances)
	panel := column(2, d.heading(titled("Modes"), d.button(chipFace{label: "Mean"}, d.menus.rest)))
	if modes == 0 {
		panel.Add(paragraph("The shapes are all alike, so there are no modes.", smallSize, modesRoom, d.look.Muted))
		return panel
	}
	var names []string
	for mode := range min(modes, mostPlotted) {
		names = append(names, fmt.Sprintf("Mode %d, %.0f%%", mode+1, 100*a.Model.Share(mode)))
	}
	axes := container.NewGridWithRows(1)
	for axis, sign := range []string{"x", "y"}[:min(modes, 2)] {
		axes.Add(d.labelled(sign, 10, d.choice(func() []string { return names }, func() int { return d.plot.modes[axis] }, func(mode int) { d.plot.choose(axis, mode) })))
	}
	panel.Objects = append(panel.Objects, d.plot, axes)
	var groups view.Legend
	for i, group := range a.Groups[:min(len(a.Groups), 6)] {
		groups.Swatches = append(groups.Swatches, view.Swatch{Color: chart.CurveColour(i), Label: shorten(group, 12, 100)})
	}
	for line := range slices.Chunk(legendParts(d.kit, groups), 2) {
		panel.Add(container.NewGridWithColumns(2, line...))
	}
	sliders := column(-4)
	for mode := range min(modes, mostSliders) {
		value := d.live(text("", 12, d.look.Muted), func() string { return fmt.Sprintf("%+.1f SD", a.Score(mode)) })
		value.Alignment = fyne.TextAlignTrailing
		slider := d.steppedSlider(-reach, reach, 0.05, func() bool { return true }, func() float64 { return a.Score(mode) }, func(deviations float64) {
			d.stage.sliding()
			a.SetScore(mode, deviations)
		})
		sliders.Add(container.NewBorder(nil, nil, text(fmt.Sprint("Mode ", mode+1), 12, d.look.Muted), sized(48, 0, value), slider))
	}
	panel.Objects = append(panel.Objects, sliders, d.rule())
	return panel
}

// landmarksPanel lists the landmarks, over the name of the selected one.
func (d *atlasDesk) landmarksPanel() fyne.CanvasObject {
	a, m := d.atlas, d.menus
	top := d.heading(titled("Landmarks"), d.button(chipFace{icon: icons.Undo}, m.undo), d.button(chipFace{icon: icons.Redo}, m.redo),
		d.button(chipFace{label: "Next doubt"}, m.doubtful), d.button(chipFace{icon: icons.Landmark, filled: true}, m.place))
	list := d.rowList(modesRoom, func() (faces []rowFace) {
		for i := range a.Landmarks.List {
			faces = append(faces, d.landmarkFace(i))
		}
		return faces
	}, func(i int) { a.Select(i) })
	none := d.when(func() bool { return len(a.Landmarks.List) == 0 }, paragraph(
		"No shape has a landmarks file of its own name. Press L and click the mean to place a landmark on all shapes.", smallSize, modesRoom, d.look.Muted))
	bottom := container.NewBorder(nil, nil, nil, d.button(chipFace{label: "Accept", icon: icons.Tick}, m.accept), d.nameField())
	return container.New(edges{top: top, bottom: bottom}, top, bottom, inset(3, 0, container.NewStack(list, none)))
}

// landmarkFace gives the confidence on the shape that is shown alone, or else the number of shapes on which it is doubtful.
func (d *atlasDesk) landmarkFace(index int) rowFace {
	a := d.atlas
	face := rowFace{dot: faint(d.look), name: a.Landmarks.List[index].Name(index), isChosen: index == a.Selected}
	if a.Show != exhibit.Shape {
		if doubtful := a.Landmarks.DoubtfulOn(index); doubtful > 0 {
			face.dot, face.figure = exhibit.Doubtful.Color, fmt.Sprint("doubtful on ", doubtful)
		}
		return face
	}
	mark := a.Landmarks.On[a.Current][index]
	switch swatch := exhibit.MarkSwatch(mark); {
	case !mark.At.IsFinite():
		face.figure = "missing"
	case mark.Origin == study.FromConsensus:
		face.dot, face.figure, face.isAlarming = swatch.Color, fmt.Sprintf("%.2f", mark.Confidence), mark.IsDoubtful()
		face.hint = fmt.Sprintf("Confidence %.2f. The templates' places spread by %s, in the shape's units.", mark.Confidence, view.Number(mark.Spread))
	default:
		face.dot, face.figure = swatch.Color, swatch.Label
	}
	return face
}

// nameField renames the selected landmark when it is left, so that a new name is one step to undo.
func (d *atlasDesk) nameField() fyne.CanvasObject {
	a, name := d.atlas, newEntry(d.kit, "The selected landmark's name")
	label := func() string {
		if !a.HasSelection() {
			return ""
		}
		return a.Landmarks.List[a.Selected].Label
	}
	name.OnSubmitted = func(string) { d.canvas.Unfocus() }
	name.onKey = func(key fyne.KeyName) bool {
		if key == fyne.KeyEscape {
			name.SetText(label())
		}
		return false
	}
	name.onLeave = func() {
		if err := a.RenameLandmark(cmp.Or(name.Text, label())); err != nil {
			d.Post(func() { d.failed("The landmark was not renamed", err) }) // a dialog cannot open while the focus changes
		}
		d.Changed()
	}
	d.onSync(func() {
		if !name.focused() && name.Text != label() {
			name.SetText(label())
		}
	})
	watch(d.kit, a.HasSelection, func(on bool) { enable(name, on) })
	return name
}
