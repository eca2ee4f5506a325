package gui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render/scene"
)

var themes = []workbench.Theme{workbench.SystemTheme, workbench.LightTheme, workbench.DarkTheme}

var themeNames = []string{"System", "Light", "Dark"}

func (w *window) view() *session.View { return &w.bench.Session.View }

func axisName(axis session.Axis) string {
	if axis == session.AutoAxis {
		return "Guess"
	}
	return strings.ToUpper(string(axis))
}

func (w *window) setUp(axis session.Axis) {
	w.view().Up = axis
	w.bench.ResetCameras()
}

// display is the inspector's second page.
func (w *window) display() fyne.CanvasObject {
	const labelWidth = 76
	var axes []string
	for _, axis := range session.Axes {
		axes = append(axes, axisName(axis))
	}
	up := w.choice(func() []string { return axes }, func() int { return slices.Index(session.Axes, w.view().Up) },
		func(i int) { w.setUp(session.Axes[i]) })
	colormap := w.choice(scene.ColormapNames, func() int { return slices.Index(scene.ColormapNames(), w.view().Colormap) },
		func(i int) { w.view().Colormap = scene.ColormapNames()[i] })
	look := w.segments(themeNames, func() int { return slices.Index(themes, w.bench.Settings.Theme) },
		func(i int) { w.bench.Settings.Theme = themes[i] })
	toggle := func(cmd *command) fyne.CanvasObject { return w.check(cmd.label, cmd.checked, func(bool) { cmd.do() }) }
	c := &w.cmd
	return column(5,
		w.heading(titled("Colour bar")), w.labelled("Colour map", labelWidth, colormap),
		w.check("Reversed", func() bool { return w.view().Reversed }, func(on bool) { w.view().Reversed = on }), w.rangeControls(labelWidth),
		w.rule(), w.heading(titled("Shapes")), w.labelled("Up axis", labelWidth, up),
		column(0, toggle(c.linked), toggle(c.faceAlike), toggle(c.fade), toggle(c.wireframe)),
		w.rule(), w.heading(titled("Look")), look)
}

// rangeControls fix the ends of the colour bar of the view on show.
func (w *window) rangeControls(labelWidth float32) fyne.CanvasObject {
	end := func(of func(*session.Range) *float64) fyne.CanvasObject {
		return w.boundEntry(func() string {
			span := w.bench.Range()
			return view.Number(*of(&span))
		}, func(typed string) (err error) {
			span := w.bench.Range()
			if *of(&span), err = strconv.ParseFloat(strings.TrimSpace(typed), 64); err != nil {
				return fmt.Errorf("%q is not a number", typed)
			}
			if err = span.Validate(); err == nil {
				w.view().SetRange(w.bench.Mode(), span)
			}
			return err
		})
	}
	ends := container.NewGridWithRows(1,
		end(func(r *session.Range) *float64 { return &r.Low }), end(func(r *session.Range) *float64 { return &r.High }))
	fit := newChip(w, chipFace{label: "Fit", filled: true, hint: "Fix the range to the values of this step"}, func() { w.bench.FitRange() })
	reset := newChip(w, chipFace{label: "Reset", filled: true, hint: "Go back to this view's usual range"}, func() { delete(w.view().Ranges, w.bench.Mode()) })
	scalar := func() bool { return view.IsScalar(w.bench.Mode()) }
	return column(0,
		w.when(scalar, column(4, w.labelled("Range", labelWidth, ends), w.labelled("", labelWidth, container.NewGridWithRows(1, fit, reset)))),
		w.when(func() bool { return !scalar() },
			paragraph("Distortion, Confidence, Error and Compare have a colour bar, whose range is set here.", smallSize, inspectorRoom, w.look.Muted)))
}
