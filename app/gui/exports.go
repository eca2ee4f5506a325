package gui

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/chart"
	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render"
)

// exportDialogs ask where and how to write what is on show.
type exportDialogs struct {
	*fileDialogs
	renderer func() *render.Renderer
}

func (e *exportDialogs) saveMap() {
	oneBased := widget.NewCheck("Count vertices from 1, as MATLAB does", nil)
	e.choose(request{
		title: "Save the map of this step as TXT, NPY or MAT", extensions: []string{".txt", ".map", ".npy", ".mat"},
		suggested: e.bench.SuggestedName(".txt"), options: oneBased,
		chosen: func(path string) { e.bench.SaveMap(path, indexOf(oneBased.Checked)) },
	})
}

func (e *exportDialogs) saveLandmarks() {
	e.choose(request{
		title: "Save the landmarks", extensions: []string{".txt"}, suggested: e.bench.SuggestedName("-landmarks.txt"), chosen: e.bench.SaveLandmarks,
	})
}

// exportPicture asks for a name and a picture's options.
func (e *exportDialogs) exportPicture(title, ending, size string, write func(context.Context, string, *view.Viewer, picture.Options) error) {
	sizeEntry := e.sizeEntry(size)
	transparent, labels := widget.NewCheck("Transparent background", nil), widget.NewCheck("Titles and legend", nil)
	transparent.Checked, labels.Checked = true, true

	var options picture.Options
	e.choose(request{
		title: title, extensions: []string{".png"}, suggested: e.bench.SuggestedName(ending),
		options: e.labelled("Size", 48, row(12, sized(120, 0, sizeEntry), transparent, labels)),
		valid: func() (err error) {
			options = picture.Options{Transparent: transparent.Checked, Labels: labels.Checked}
			options.Size, err = picture.ParseSize(sizeEntry.Text)
			return err
		},
		chosen: func(path string) {
			e.bench.Export(path, func(ctx context.Context, v *view.Viewer) error { return write(ctx, path, v, options) })
		},
	})
}

func (e *exportDialogs) exportPNG() {
	e.exportPicture("Export the picture", ".png", "1920x1080", func(_ context.Context, path string, v *view.Viewer, options picture.Options) error {
		if options.Transparent {
			v.Look = view.Light // such a picture is mostly bound for a white page
		}
		return picture.SavePNG(path, e.renderer(), v, options)
	})
}

// exportAnimation asks for a name and a size. The name's ending gives the format, and a row of switches sets that ending.
func (e *exportDialogs) exportAnimation(what picture.Animation) {
	endings, names := []string{".gif", ".png"}, []string{"GIF", "Numbered PNGs"}
	if picture.CheckMP4() == nil {
		endings, names = append([]string{".mp4"}, endings...), append([]string{"MP4"}, names...)
	}
	size, labels := e.sizeEntry("1920x1080"), widget.NewCheck("Titles and legend", nil)
	labels.Checked = true
	var (
		dialog  *chooser
		options picture.Options
	)
	format := widget.NewRadioGroup(names, nil)
	format.Horizontal, format.Required, format.Selected = true, true, names[0]
	format.OnChanged = func(name string) { dialog.setEnding(endings[slices.Index(names, name)]) }
	formats := row(12, format)
	if len(names) == 2 {
		formats.Add(text("MP4 needs ffmpeg.", smallSize, e.look.Muted))
	}
	dialog = e.choose(request{
		title: fmt.Sprintf("Export the %s as an animation", what), extensions: slices.Concat(endings, picture.AnimationExtensions),
		suggested: e.bench.SuggestedName("-" + string(what) + endings[0]),
		options:   column(4, e.labelled("Format", 48, formats), e.labelled("Size", 48, row(12, sized(120, 0, size), labels))),
		valid: func() (err error) {
			options = picture.Options{Labels: labels.Checked}
			options.Size, err = picture.ParseSize(size.Text)
			return err
		},
		written: func(path string) []string {
			if workbench.HasExtension(path, []string{".png"}) {
				path = picture.FramePath(path, 1)
			}
			return []string{path}
		},
		chosen: func(path string) {
			e.bench.ExportLong(path, func(ctx context.Context, v *view.Viewer, progress func(float64)) error {
				options.Progress = progress
				return picture.SaveAnimation(ctx, path, e.renderer(), v, what, options)
			})
		},
	})
}

func (e *exportDialogs) sizeEntry(size string) *entry {
	input := newEntry(e.kit, size)
	input.SetText(size)
	input.OnSubmitted = func(string) { e.modalKey(fyne.KeyReturn) }
	return input
}

func (e *exportDialogs) exportPLY() {
	e.choose(request{
		title: "Export NAME-source.ply and NAME-target.ply", extensions: []string{".ply"}, suggested: e.bench.SuggestedName(".ply"),
		written: func(path string) []string {
			paths := picture.PLYPaths(path)
			return paths[:]
		},
		chosen: func(path string) {
			e.bench.Export(path, func(_ context.Context, v *view.Viewer) error { return picture.SavePLY(path, v) })
		},
	})
}

func (e *exportDialogs) exportPlot(kind chart.Kind) {
	e.choose(request{
		title: "Export the plot: end the name in .svg, .pdf or .csv", extensions: chart.Extensions, suggested: e.bench.SuggestedName("-" + string(kind) + ".svg"),
		chosen: func(path string) {
			e.bench.Export(path, func(_ context.Context, v *view.Viewer) error {
				if c := chart.Of(v, kind); c != nil {
					return c.Save(path)
				}
				return fmt.Errorf("%s: this map has nothing to plot as %q", path, kind.Title())
			})
		},
	})
}

// exportFigure asks which maps to line up, under which captions, and in which colours.
func (e *exportDialogs) exportFigure() {
	entrants, rows := e.bench.Entrants(), column(4)
	wanted, captions := make([]*widget.Check, len(entrants)), make([]*entry, len(entrants))
	for i, entrant := range entrants {
		wanted[i], captions[i] = widget.NewCheck("", func(bool) { e.canvas.Unfocus() }), newEntry(e.kit, entrant.Caption)
		wanted[i].Checked, captions[i].Text = true, entrant.Caption
		captions[i].OnSubmitted = func(string) { e.modalKey(fyne.KeyReturn) }
		rows.Add(container.NewBorder(nil, nil, wanted[i], nil, captions[i]))
	}
	var modes []session.Mode
	var names []string
	for _, mode := range view.LineupModes {
		if e.bench.Unavailable(mode) == "" {
			modes, names = append(modes, mode), append(names, view.ModeName(mode))
		}
	}
	show := widget.NewSelect(names, func(string) { e.canvas.Unfocus() })
	show.SetSelectedIndex(max(slices.Index(modes, e.bench.Mode()), 0))

	next := func() {
		var chosen []view.Entrant
		for i, entrant := range entrants {
			if wanted[i].Checked {
				chosen = append(chosen, view.Entrant{Run: entrant.Run, Caption: captions[i].Text})
			}
		}
		e.saveFigure(chosen, modes[show.SelectedIndex()])
	}
	help := paragraph("The source comes first, then the truth if one is loaded, then these maps under these captions, all seen as the shapes are now.",
		textSize, dialogWidth, e.look.Muted)
	e.showModal("Maps side by side", e.scrolled(sized(dialogWidth, 0, column(10, help, rows, e.labelled("Show", 48, show)))),
		answer{label: "Cancel"}, answer{label: "Next", primary: true, do: next})
}

func (e *exportDialogs) saveFigure(entrants []view.Entrant, mode session.Mode) {
	if len(entrants) == 0 {
		e.refuse("The figure was not made", errors.New("the figure needs at least one map"))
		return
	}
	// A match may add or drop runs while the next dialog is open.
	shown, size := e.bench.Snapshot(), picture.FigureSize(e.bench.Viewer, len(entrants))
	shown.Session.View.Mode = mode
	e.exportPicture("Export the figure", "-figure.png", fmt.Sprintf("%dx%d", size.X, size.Y),
		func(_ context.Context, path string, _ *view.Viewer, options picture.Options) error {
			if options.Transparent {
				shown.Look = view.Light
			}
			return picture.SaveFigure(path, e.renderer(), shown, entrants, options)
		})
}
