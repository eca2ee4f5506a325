package gui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/chart"
	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/view"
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

// exportPicture asks for a name and a picture's options. Only a PNG can be transparent.
func (e *exportDialogs) exportPicture(title, ending, size string, write func(context.Context, string, *view.Viewer, picture.Options) error) {
	sizeEntry := newEntry(e.kit, size)
	sizeEntry.SetText(size)
	sizeEntry.OnSubmitted = func(string) { e.modalKey(fyne.KeyReturn) }
	transparent, labels := widget.NewCheck("Transparent background", nil), widget.NewCheck("Caption and legend", nil)
	extension := ending[strings.LastIndex(ending, "."):]
	transparent.Checked, transparent.Hidden, labels.Checked = extension == ".png", extension != ".png", true

	var options picture.Options
	e.choose(request{
		title: title, extensions: []string{extension}, suggested: e.bench.SuggestedName(ending),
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

func (e *exportDialogs) exportGIF(what picture.Animation) {
	e.exportPicture(fmt.Sprintf("Export the %s as an animation", what), fmt.Sprintf("-%s.gif", what), "960x540",
		func(ctx context.Context, path string, v *view.Viewer, options picture.Options) error {
			return picture.SaveGIF(ctx, path, e.renderer(), v, what, options)
		})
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
		e.refuse(errors.New("the figure needs at least one map"))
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
