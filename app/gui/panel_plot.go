package gui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"kedge/algo"
	"kedge/app/chart"
	"kedge/app/session"
	"kedge/icons"
)

// plotBench is what the panel uses of the workbench.
type plotBench interface {
	InBackground(work, done func())
	Matching() bool
	Run() *session.Run
	Runs() []*session.Run
	Step() *algo.Step
	Unavailable(mode session.Mode) string
}

// plotPanel draws a chart in the background whenever it changes, always the newest.
type plotPanel struct {
	*kit
	bench plotBench
	kind  chart.Kind
	// plot returns the chart as it is now, or nil.
	plot func(chart.Kind) *chart.Chart
	// run is what the plot was last of.
	run *session.Run
	// counted stands for the distortions that a histogram was last made of.
	counted *float32

	wanted, drawn   *chart.Chart
	size, drawnSize image.Point
	picture         image.Image
	drawing         bool

	raster  *canvas.Raster
	content fyne.CanvasObject
}

// newPlotPanel makes a plot that costs nothing unless it is visible.
func newPlotPanel(k *kit, bench plotBench, plot func(chart.Kind) *chart.Chart, kind chart.Kind, export *command, visible func() bool) *plotPanel {
	p := &plotPanel{kit: k, bench: bench, plot: plot, kind: kind, picture: noPicture}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		if now := image.Pt(width, height); now != p.size {
			p.size = now
			p.Changed()
		}
		return p.picture
	})
	p.raster.SetMinSize(fyne.NewSize(0, 112))
	if kind == chart.AllErrorCurves {
		p.raster.SetMinSize(fyne.NewSize(0, 190))
	}
	p.onSync(func() {
		p.forgetOtherRun()
		if visible() {
			p.update()
		}
	})
	heading := p.heading(titled(kind.Title()), p.chip(func() chipFace {
		return chipFace{icon: icons.Export, hint: "Export this plot as SVG, PDF or CSV", disabled: !export.isEnabled()}
	}, export.do))
	p.content = p.when(func() bool { return p.wanted != nil }, column(0, p.rule(), inset(2, 0, heading), p.raster))
	return p
}

var noPicture = image.NewRGBA(image.Rect(0, 0, 1, 1))

// chart returns what the plot should show. A histogram reads every vertex, so it is made once for a step.
func (p *plotPanel) chart() *chart.Chart {
	var values *float32
	if step := p.bench.Step(); step != nil && len(step.Distortion) > 0 {
		values = &step.Distortion[0]
	}
	if p.kind == chart.Histogram && values == p.counted && p.wanted != nil {
		return p.wanted
	}
	p.counted = values
	return p.plot(p.kind)
}

// forgetOtherRun takes away the plot of a run that is no longer on show, even while no new one is drawn.
func (p *plotPanel) forgetOtherRun() {
	run := p.bench.Run()
	if run != p.run && (p.kind != chart.AllErrorCurves || !slices.Contains(p.bench.Runs(), p.run)) {
		p.wanted, p.drawn, p.picture = nil, nil, noPicture
		p.raster.Refresh()
	}
	p.run = run
}

func (p *plotPanel) update() {
	// The error curve is missing while a step is measured; the run's last one stays until then.
	now := p.chart()
	if now != nil || p.kind != chart.ErrorCurve || p.bench.Unavailable(session.Error) != "" || p.bench.Matching() {
		p.wanted = now
	}
	upToDate := p.wanted.Equal(p.drawn) && p.size == p.drawnSize
	if p.wanted == nil || p.drawing || min(p.size.X, p.size.Y) < 32 || upToDate {
		return
	}
	p.drawing, p.drawn, p.drawnSize = true, p.wanted, p.size
	c, size, look, picture := p.wanted, p.size, p.look, p.picture
	p.bench.InBackground(func() { picture = c.Image(size, float32(size.X)/inspectorRoom, look) }, func() {
		p.drawing = false
		if p.drawn == c {
			p.picture = picture
			p.raster.Refresh()
		}
	})
}
