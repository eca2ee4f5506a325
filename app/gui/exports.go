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
)

func (w *window) saveMap() {
	oneBased := widget.NewCheck("Count vertices from 1, as MATLAB does", nil)
	w.choose(request{
		title: "Save the map of this step as TXT, NPY or MAT", extensions: []string{".txt", ".map", ".npy", ".mat"},
		suggested: w.bench.SuggestedName(".txt"), options: oneBased,
		chosen: func(path string) { w.bench.SaveMap(path, indexOf(oneBased.Checked)) },
	})
}

func (w *window) saveLandmarks() {
	w.choose(request{
		title: "Save the landmarks", extensions: []string{".txt"}, suggested: w.bench.SuggestedName("-landmarks.txt"), chosen: w.bench.SaveLandmarks,
	})
}

// exportPicture asks for a name and a picture's options. Only a PNG can be transparent.
func (w *window) exportPicture(title, ending, size string, write func(context.Context, string, *view.Viewer, picture.Options) error) {
	sizeEntry := newEntry(w, size)
	sizeEntry.SetText(size)
	sizeEntry.OnSubmitted = func(string) { w.modalKey(fyne.KeyReturn) }
	transparent, labels := widget.NewCheck("Transparent background", nil), widget.NewCheck("Caption and legend", nil)
	extension := ending[strings.LastIndex(ending, "."):]
	transparent.Checked, transparent.Hidden, labels.Checked = extension == ".png", extension != ".png", true

	var options picture.Options
	w.choose(request{
		title: title, extensions: []string{extension}, suggested: w.bench.SuggestedName(ending),
		options: w.labelled("Size", 48, row(12, sized(120, 0, sizeEntry), transparent, labels)),
		valid: func() (err error) {
			options = picture.Options{Transparent: transparent.Checked, Labels: labels.Checked}
			options.Size, err = picture.ParseSize(sizeEntry.Text)
			return err
		},
		chosen: func(path string) {
			w.bench.Export(path, func(ctx context.Context, v *view.Viewer) error { return write(ctx, path, v, options) })
		},
	})
}

func (w *window) exportPNG() {
	w.exportPicture("Export the picture", ".png", "1920x1080", func(_ context.Context, path string, v *view.Viewer, options picture.Options) error {
		if options.Transparent {
			v.Look = view.Light // such a picture is mostly bound for a white page
		}
		return picture.SavePNG(path, w.renderer, v, options)
	})
}

func (w *window) exportGIF(what picture.Animation) {
	w.exportPicture(fmt.Sprintf("Export the %s as an animation", what), fmt.Sprintf("-%s.gif", what), "960x540",
		func(ctx context.Context, path string, v *view.Viewer, options picture.Options) error {
			return picture.SaveGIF(ctx, path, w.renderer, v, what, options)
		})
}

func (w *window) exportPLY() {
	w.choose(request{
		title: "Export NAME-source.ply and NAME-target.ply", extensions: []string{".ply"}, suggested: w.bench.SuggestedName(".ply"),
		written: func(path string) []string {
			paths := picture.PLYPaths(path)
			return paths[:]
		},
		chosen: func(path string) {
			w.bench.Export(path, func(_ context.Context, v *view.Viewer) error { return picture.SavePLY(path, v) })
		},
	})
}

func (w *window) exportPlot(kind chart.Kind) {
	w.choose(request{
		title: "Export the plot: end the name in .svg, .pdf or .csv", extensions: chart.Extensions, suggested: w.bench.SuggestedName("-" + string(kind) + ".svg"),
		chosen: func(path string) {
			w.bench.Export(path, func(_ context.Context, v *view.Viewer) error {
				if c := chart.Of(v, kind); c != nil {
					return c.Save(path)
				}
				return fmt.Errorf("%s: this map has nothing to plot as %q", path, kind.Title())
			})
		},
	})
}
