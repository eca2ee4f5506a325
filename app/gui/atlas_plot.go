package gui

import (
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"kedge/app/chart"
	"kedge/app/study/exhibit"
	"kedge/app/view"
)

// The plot's height, and the room for its ticks' labels.
const plotHeight, plotLeft, plotBottom = 204, 38, 16

// scorePlot has a dot for each shape, at its scores on two modes. Both axes have one scale, so distances are true.
type scorePlot struct {
	widget.BaseWidget
	*kit
	viewer *exhibit.Viewer
	// sliding hears of each move of the mean.
	sliding func()
	// modes are those along the two axes. With a single mode in the model, the second is beyond the last.
	modes [2]int

	// centre has the scores in the middle of the plot, and unit is the score for one of Fyne's units.
	centre [2]float64
	unit   float64
	// hovered is the specimen under the pointer, or None.
	hovered int

	fixed, parts *fyne.Container
	ring         *canvas.Circle
	name         *canvas.Text
}

func newScorePlot(k *kit, viewer *exhibit.Viewer, sliding func()) *scorePlot {
	p := &scorePlot{
		kit: k, viewer: viewer, sliding: sliding, modes: [2]int{0, 1}, hovered: exhibit.None, fixed: container.NewWithoutLayout(),
		ring: &canvas.Circle{StrokeColor: k.look.Text, StrokeWidth: 2}, name: text("", 11, k.look.Text),
	}
	p.parts = container.NewWithoutLayout(p.fixed, p.ring, p.name)
	p.ExtendBaseWidget(p)
	if len(viewer.Model.Variances) > 0 {
		watch(k, func() [2]int { return p.modes }, func([2]int) { p.drawDots() })
		watch(k, p.marked, p.placeRing)
		watch(k, func() int { return p.hovered }, p.showName)
	}
	return p
}

func (p *scorePlot) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.parts) }

func (*scorePlot) MinSize() fyne.Size { return fyne.NewSize(modesRoom, plotHeight) }

// choose puts a mode along an axis, and swaps the two if the other has it.
func (p *scorePlot) choose(axis, mode int) {
	if p.modes[1-axis] == mode {
		p.modes[1-axis] = p.modes[axis]
	}
	p.modes[axis] = mode
}

// plotted returns the two of some scores that the plot shows.
func (p *scorePlot) plotted(scores []float64) (two [2]float64) {
	for axis, mode := range p.modes {
		if mode < len(scores) {
			two[axis] = scores[mode]
		}
	}
	return two
}

var plotMiddle = fyne.NewPos((plotLeft+modesRoom)/2, (plotHeight-plotBottom)/2)

func (p *scorePlot) position(scores [2]float64) fyne.Position {
	return plotMiddle.AddXY(float32((scores[0]-p.centre[0])/p.unit), float32((p.centre[1]-scores[1])/p.unit))
}

func (p *scorePlot) scoresAt(at fyne.Position) [2]float64 {
	at = inPlot(at).Subtract(plotMiddle)
	return [2]float64{p.centre[0] + p.unit*float64(at.X), p.centre[1] - p.unit*float64(at.Y)}
}

func inPlot(at fyne.Position) fyne.Position {
	return fyne.NewPos(min(max(at.X, plotLeft), modesRoom), min(max(at.Y, 0), plotHeight-plotBottom))
}

func (p *scorePlot) drawDots() {
	const width, height, margin = modesRoom - plotLeft, plotHeight - plotBottom, 1.2
	var low, high [2]float64
	for _, placement := range p.viewer.Model.Placements {
		for axis, score := range p.plotted(placement.Scores) {
			low[axis], high[axis] = min(low[axis], score), max(high[axis], score)
		}
	}
	p.centre, p.unit = [2]float64{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}, margin*max((high[0]-low[0])/width, (high[1]-low[1])/height)
	ground := &canvas.Rectangle{FillColor: p.look.Stage, CornerRadius: 6}
	place(ground, plotLeft, 0, width, height)
	p.fixed.Objects = append([]fyne.CanvasObject{ground}, p.grid()...)
	var last *fyne.Position
	var dots []fyne.CanvasObject
	for k, placement := range p.viewer.Model.Placements {
		if placement.Scores == nil {
			continue
		}
		at, colour := p.position(p.plotted(placement.Scores)), exhibit.GroupColour(p.viewer.Results, k)
		if last != nil && p.viewer.Settings.Sequence {
			p.fixed.Add(&canvas.Line{Position1: *last, Position2: at, StrokeColor: faint(p.look), StrokeWidth: 1})
		}
		dot := &canvas.Circle{FillColor: translucent(colour, 0xd8)}
		if !placement.InMean {
			dot = &canvas.Circle{FillColor: color.Transparent, StrokeColor: colour, StrokeWidth: 1.5}
		}
		place(dot, at.X-4, at.Y-4, 8, 8)
		dots, last = append(dots, dot), &at
	}
	p.fixed.Objects = append(p.fixed.Objects, dots...)
	p.canvas.Refresh(p.fixed)
}

// grid returns the ticks' lines and labels.
func (p *scorePlot) grid() (objects []fyne.CanvasObject) {
	const size, bottom = 10, plotHeight - plotBottom
	low, high := p.scoresAt(fyne.NewPos(plotLeft, bottom)), p.scoresAt(fyne.NewPos(modesRoom, 0))
	for axis := range min(len(p.viewer.Model.Variances), 2) {
		for _, tick := range chart.Ticks(low[axis], high[axis]) {
			at, label := p.position([2]float64{tick.Value, tick.Value}), text(tick.Label, size, p.look.Muted)
			line := &canvas.Line{Position1: fyne.NewPos(at.X, 0), Position2: fyne.NewPos(at.X, bottom), StrokeColor: p.look.Rule, StrokeWidth: 1}
			label.Move(fyne.NewPos(min(at.X-textWidth(tick.Label, size)/2, modesRoom-textWidth(tick.Label, size)), bottom+1))
			if axis == 1 {
				line.Position1, line.Position2 = fyne.NewPos(plotLeft, at.Y), fyne.NewPos(modesRoom, at.Y)
				label.Move(fyne.NewPos(plotLeft-4-textWidth(tick.Label, size), at.Y-7))
			}
			if tick.Value == 0 {
				line.StrokeColor = faint(p.look)
			}
			objects = append(objects, line, label)
		}
	}
	return objects
}

// marked returns where the ring belongs: on the mean as it is deformed, or on the current shape. It is zero for no ring.
func (p *scorePlot) marked() fyne.Position {
	scores := p.viewer.Scores
	if p.viewer.Show != exhibit.Mean {
		if scores = p.viewer.Model.Placements[p.viewer.Current].Scores; scores == nil {
			return fyne.Position{}
		}
	}
	if at := p.position(p.plotted(scores)); distance(at, inPlot(at)) < 1 {
		return at
	}
	return fyne.Position{}
}

func (p *scorePlot) placeRing(at fyne.Position) {
	const radius = 7.5
	p.ring.Hidden, p.ring.FillColor = at.IsZero(), translucent(view.PickColour, 0x30)
	place(p.ring, at.X-radius, at.Y-radius, 2*radius, 2*radius)
	p.canvas.Refresh(p.ring)
}

func (p *scorePlot) showName(specimen int) {
	if p.name.Text = ""; specimen != exhibit.None {
		p.name.Text = shorten(p.viewer.Specimens[specimen].Name, 11, modesRoom-plotLeft-12)
		at, width := p.position(p.plotted(p.viewer.Model.Placements[specimen].Scores)), textWidth(p.name.Text, 11)
		p.name.Move(fyne.NewPos(min(max(at.X-width/2, plotLeft+2), modesRoom-width-2), max(at.Y-23, 0)))
	}
	p.canvas.Refresh(p.name)
}

// dotAt returns the specimen whose dot is under the pointer, or None.
func (p *scorePlot) dotAt(at fyne.Position) int {
	const reach = 8
	var gaps []float64
	for _, placement := range p.viewer.Model.Placements {
		gap := math.Inf(1)
		if placement.Scores != nil {
			gap = distance(at, p.position(p.plotted(placement.Scores)))
		}
		gaps = append(gaps, gap)
	}
	if least := slices.Min(gaps); least <= reach {
		return slices.Index(gaps, least)
	}
	return exhibit.None
}

func (p *scorePlot) Tapped(event *fyne.PointEvent) {
	if specimen := p.dotAt(event.Position); specimen != exhibit.None {
		p.viewer.Show, p.viewer.Current = exhibit.Shape, specimen
		p.Changed()
		return
	}
	p.Dragged(&fyne.DragEvent{PointEvent: *event})
}

func (p *scorePlot) Dragged(event *fyne.DragEvent) {
	for axis, score := range p.scoresAt(event.Position) {
		if mode := p.modes[axis]; mode < len(p.viewer.Model.Variances) {
			p.viewer.SetScore(mode, score/p.viewer.Model.Deviation(mode))
		}
	}
	p.hovered = exhibit.None
	p.sliding()
	p.Changed()
}

func (*scorePlot) DragEnd() {}

func (p *scorePlot) MouseIn(event *desktop.MouseEvent) { p.MouseMoved(event) }

func (p *scorePlot) MouseMoved(event *desktop.MouseEvent) {
	if specimen := p.dotAt(event.Position); specimen != p.hovered {
		p.hovered = specimen
		p.Changed()
	}
}

func (p *scorePlot) MouseOut() {
	p.hovered = exhibit.None
	p.Changed()
}
