package gui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render/scene"
)

var themes = []workbench.Theme{workbench.SystemTheme, workbench.LightTheme, workbench.DarkTheme}

var themeNames = []string{"System", "Light", "Dark"}

// displayBench is what the panel uses of the workbench.
type displayBench interface {
	ChooseColormap(name string)
	Display() *session.View
	FitRange()
	GuessedUp(side session.Side) session.Axis
	HasShape() bool
	Mode() session.Mode
	Options() algo.Options
	Preferences() *workbench.Settings
	Range() session.Range
	SetUp(side session.Side, axis session.Axis)
	Subject(side session.Side) *view.Subject
}

func axisName(axis session.Axis) string {
	if axis == session.AutoAxis {
		return "Guess"
	}
	return strings.ToUpper(string(axis))
}

// displayPanel is the inspector's last page.
type displayPanel struct {
	*kit
	bench   displayBench
	content fyne.CanvasObject
}

const displayLabelWidth = 76

// newDisplayPanel tells sliding of each move of a slider.
func newDisplayPanel(k *kit, bench displayBench, menu *viewMenu, sliding func()) *displayPanel {
	p := &displayPanel{kit: k, bench: bench}
	settings := bench.Display
	colormap := p.choice(scene.ColormapNames, func() int { return slices.Index(scene.ColormapNames(), settings().Colormap) },
		func(i int) { bench.ChooseColormap(scene.ColormapNames()[i]) })
	look := p.segments(themeNames, func() int { return slices.Index(themes, bench.Preferences().Theme) },
		func(i int) { bench.Preferences().Theme = themes[i] })
	toggle := func(cmd *command) fyne.CanvasObject { return p.check(cmd.label, cmd.checked, func(bool) { cmd.do() }) }
	p.content = column(5,
		p.heading(titled("Shapes")), p.upAxis(session.Source, "Source up"), p.upAxis(session.Target, "Target up"), p.sliders(sliding),
		column(0, toggle(menu.orthographic), toggle(menu.wireframe), toggle(menu.linked), toggle(menu.faceAlike), toggle(menu.fade)),
		p.rule(), p.heading(titled("Colour bar")), p.labelled("Colour map", displayLabelWidth, colormap),
		p.check("Reversed", func() bool { return settings().Reversed }, func(on bool) { settings().Reversed = on }), p.rangeControls(displayLabelWidth),
		p.rule(), p.heading(titled("Look")), look)
	return p
}

func (p *displayPanel) upAxis(side session.Side, label string) fyne.CanvasObject {
	names := func() (names []string) {
		for _, axis := range session.Axes {
			names = append(names, axisName(axis))
		}
		names[slices.Index(session.Axes, session.AutoAxis)] += " (" + axisName(p.bench.GuessedUp(side)) + ")"
		return names
	}
	chosen := func() int { return slices.Index(session.Axes, p.bench.Display().UpOf(side)) }
	return p.labelled(label, displayLabelWidth, p.choice(names, chosen, func(i int) { p.bench.SetUp(side, session.Axes[i]) }))
}

// sliders set the opacity, the size of points and the clipping plane.
func (p *displayPanel) sliders(sliding func()) fyne.CanvasObject {
	settings := p.bench.Display
	slider := func(label string, enabled func() bool, get func() float64, set func(float64)) fyne.CanvasObject {
		return p.labelled(label, displayLabelWidth, p.slider(enabled, get, func(share float64) {
			sliding()
			set(min(max(share, 0), 1))
		}))
	}
	hasCloud := func() bool {
		isCloud := func(side session.Side) bool {
			return p.bench.Subject(side) != nil && p.bench.Subject(side).Shape.Geometry.IsCloud()
		}
		return p.bench.Options().Points || isCloud(session.Source) || isCloud(session.Target)
	}
	const sizeRatio = session.MostPointSize / session.LeastPointSize
	opacity := slider("Opacity", p.bench.HasShape,
		func() float64 { return 1 - settings().Transparency/session.MostTransparency },
		func(share float64) { settings().Transparency = (1 - share) * session.MostTransparency })
	size := slider("Point size", hasCloud,
		func() float64 {
			return math.Log(cmp.Or(settings().PointSize, 1)/session.LeastPointSize) / math.Log(sizeRatio)
		},
		func(share float64) { settings().PointSize = session.LeastPointSize * math.Pow(sizeRatio, share) })
	cut := slider("Cut away", p.bench.HasShape, func() float64 { return settings().Cut }, func(share float64) { settings().Cut = share })
	from := p.segments([]string{"Eye", "Front", "Side", "Top"},
		func() int { return max(slices.Index(session.CutSides, settings().CutFrom), 0) },
		func(i int) { settings().CutFrom = session.CutSides[i] })
	return column(0, opacity, p.when(hasCloud, size), cut, p.when(func() bool { return settings().Cut > 0 }, from))
}

// rangeControls fix the ends of the colour bar of the view on show.
func (p *displayPanel) rangeControls(labelWidth float32) fyne.CanvasObject {
	end := func(of func(*session.Range) *float64) fyne.CanvasObject {
		return p.boundEntry(func() string {
			span := p.bench.Range()
			return view.Number(*of(&span))
		}, func(typed string) (err error) {
			span := p.bench.Range()
			*of(&span), err = strconv.ParseFloat(strings.TrimSpace(typed), 64)
			if err != nil {
				return fmt.Errorf("%q is not a number", typed)
			}
			err = span.Validate()
			if err == nil {
				p.bench.Display().SetRange(p.bench.Mode(), span)
			}
			return err
		})
	}
	ends := container.NewGridWithRows(1,
		end(func(r *session.Range) *float64 { return &r.Low }), end(func(r *session.Range) *float64 { return &r.High }))
	fit := newChip(p.kit, chipFace{label: "Fit", filled: true, hint: "Fix the range to the values of this step"}, func() { p.bench.FitRange() })
	reset := newChip(p.kit, chipFace{label: "Reset", filled: true, hint: "Go back to this view's usual range"}, func() { delete(p.bench.Display().Ranges, p.bench.Mode()) })
	scalar := func() bool { return view.IsScalar(p.bench.Mode()) }
	return column(0,
		p.when(scalar, column(4, p.labelled("Range", labelWidth, ends), p.labelled("", labelWidth, container.NewGridWithRows(1, fit, reset)))),
		p.when(func() bool { return !scalar() },
			paragraph("Overlay, Distortion, Confidence, Error and Compare have a colour bar, whose range is set here.", smallSize, inspectorRoom, p.look.Muted)))
}
