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

func axisName(axis session.Axis) string {
	if axis == session.AutoAxis {
		return "Guess"
	}
	return strings.ToUpper(string(axis))
}

func setUp(bench *workbench.Workbench, axis session.Axis) {
	bench.Session.View.Up = axis
	bench.ResetCameras()
}

// displayPanel is the inspector's second page.
type displayPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newDisplayPanel(k *kit, bench *workbench.Workbench, menu *viewMenu) *displayPanel {
	p := &displayPanel{kit: k, bench: bench}
	const labelWidth = 76
	var axes []string
	for _, axis := range session.Axes {
		axes = append(axes, axisName(axis))
	}
	up := p.choice(func() []string { return axes }, func() int { return slices.Index(session.Axes, p.bench.Session.View.Up) },
		func(i int) { setUp(p.bench, session.Axes[i]) })
	colormap := p.choice(scene.ColormapNames, func() int { return slices.Index(scene.ColormapNames(), p.bench.Session.View.Colormap) },
		func(i int) { p.bench.Session.View.Colormap = scene.ColormapNames()[i] })
	look := p.segments(themeNames, func() int { return slices.Index(themes, p.bench.Settings.Theme) },
		func(i int) { p.bench.Settings.Theme = themes[i] })
	toggle := func(cmd *command) fyne.CanvasObject { return p.check(cmd.label, cmd.checked, func(bool) { cmd.do() }) }
	p.content = column(5,
		p.heading(titled("Colour bar")), p.labelled("Colour map", labelWidth, colormap),
		p.check("Reversed", func() bool { return p.bench.Session.View.Reversed }, func(on bool) { p.bench.Session.View.Reversed = on }), p.rangeControls(labelWidth),
		p.rule(), p.heading(titled("Shapes")), p.labelled("Up axis", labelWidth, up),
		column(0, toggle(menu.linked), toggle(menu.faceAlike), toggle(menu.fade), toggle(menu.wireframe)),
		p.rule(), p.heading(titled("Look")), look)
	return p
}

// rangeControls fix the ends of the colour bar of the view on show.
func (p *displayPanel) rangeControls(labelWidth float32) fyne.CanvasObject {
	end := func(of func(*session.Range) *float64) fyne.CanvasObject {
		return p.boundEntry(func() string {
			span := p.bench.Range()
			return view.Number(*of(&span))
		}, func(typed string) (err error) {
			span := p.bench.Range()
			if *of(&span), err = strconv.ParseFloat(strings.TrimSpace(typed), 64); err != nil {
				return fmt.Errorf("%q is not a number", typed)
			}
			if err = span.Validate(); err == nil {
				p.bench.Session.View.SetRange(p.bench.Mode(), span)
			}
			return err
		})
	}
	ends := container.NewGridWithRows(1,
		end(func(r *session.Range) *float64 { return &r.Low }), end(func(r *session.Range) *float64 { return &r.High }))
	fit := newChip(p.kit, chipFace{label: "Fit", filled: true, hint: "Fix the range to the values of this step"}, func() { p.bench.FitRange() })
	reset := newChip(p.kit, chipFace{label: "Reset", filled: true, hint: "Go back to this view's usual range"}, func() { delete(p.bench.Session.View.Ranges, p.bench.Mode()) })
	scalar := func() bool { return view.IsScalar(p.bench.Mode()) }
	return column(0,
		p.when(scalar, column(4, p.labelled("Range", labelWidth, ends), p.labelled("", labelWidth, container.NewGridWithRows(1, fit, reset)))),
		p.when(func() bool { return !scalar() },
			paragraph("Distortion, Confidence, Error and Compare have a colour bar, whose range is set here.", smallSize, inspectorRoom, p.look.Muted)))
}
