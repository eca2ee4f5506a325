package gui

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"kedge/app/chart"
	"kedge/app/picture"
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
