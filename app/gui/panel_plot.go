package gui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"kedge/algo"
	"kedge/app/chart"
	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/icons"
)

// plotPanel draws a chart in the background whenever it changes, always the newest.
type plotPanel struct {
	*kit
	bench *workbench.Workbench
	kind  chart.Kind
	// run is what the plot was last of.
	run *session.Run
	// counted is the step that a histogram was last made of.
	counted *algo.Step

	wanted, drawn   *chart.Chart
	size, drawnSize image.Point
	picture         image.Image
	drawing         bool

	raster  *canvas.Raster
	content fyne.CanvasObject
}

// newPlotPanel makes a plot that costs nothing unless it is visible.
func newPlotPanel(k *kit, bench *workbench.Workbench, kind chart.Kind, export *command, visible func() bool) *plotPanel {
	p := &plotPanel{kit: k, bench: bench, kind: kind, picture: noPicture}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		if now := image.Pt(width, height); now != p.size {
			p.size = now
			p.Changed()
		}
		return p.picture
	})
	p.raster.SetMinSize(fyne.NewSize(0, 112))
	if kind == chart.AllErrorCurves {
		p.raster.SetMinSize(fyne.NewSize(0, 220))
	}
	p.onSync(func() {
		if visible() {
			p.update()
		}
	})
	heading := p.heading(titled(kind.Title()), p.button(chipFace{icon: icons.Export}, export))
	p.content = p.when(func() bool { return p.wanted != nil }, column(0, p.rule(), inset(2, 0, heading), p.raster))
	return p
}

var noPicture = image.NewRGBA(image.Rect(0, 0, 1, 1))

// chart returns what the plot should show. A histogram reads every vertex, so it is made once for a step.
func (p *plotPanel) chart() *chart.Chart {
	step := p.bench.Step()
	if p.kind == chart.Histogram && step == p.counted && p.wanted != nil {
		return p.wanted
	}
	p.counted = step
	return chart.Of(p.bench.Viewer, p.kind)
}

func (p *plotPanel) update() {
	run := p.bench.Session.Run()
	if run != p.run && (p.kind != chart.AllErrorCurves || !slices.Contains(p.bench.Session.Runs, p.run)) {
		p.wanted, p.drawn, p.picture = nil, nil, noPicture
		p.raster.Refresh()
	}
	p.run = run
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
