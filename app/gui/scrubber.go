package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

const (
	scrubberHeight = 40
	trackY         = 13
	// trackMargin leaves room for half a label at each end.
	trackMargin = 30
)

// scrubber is the line of steps.
type scrubber struct {
	widget.BaseWidget
	*kit
	player *player
	// dragged hears of each move of a drag.
	dragged func()
	parts   *fyne.Container
	places  []float32
}

func newScrubber(k *kit, player *player, dragged func()) *scrubber {
	s := &scrubber{kit: k, player: player, dragged: dragged, parts: container.NewWithoutLayout()}
	s.ExtendBaseWidget(s)
	type state struct {
		run          *session.Run
		steps, shown int
		landing      bool
	}
	watch(k, func() state {
		return state{player.bench.Run(), len(s.steps()), player.bench.Display().At.Step, player.bench.Display().Landing != nil}
	}, func(state) { s.redraw() })
	return s
}

func (s *scrubber) steps() []algo.Step {
	if run := s.player.bench.Run(); run != nil {
		return run.Steps
	}
	return nil
}

func (s *scrubber) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.parts) }

func (*scrubber) MinSize() fyne.Size { return fyne.NewSize(200, scrubberHeight) }

func (s *scrubber) Resize(size fyne.Size) {
	if size != s.Size() {
		s.BaseWidget.Resize(size)
		s.redraw()
	}
}

// stepPlaces spreads steps over a width. However many rounds there are, the other gaps hold a label.
func stepPlaces(steps []algo.Step, width float32) []float32 {
	places := make([]float32, len(steps))
	wide := max(1, float32(len(steps))/10)
	for i := 1; i < len(steps); i++ {
		switch {
		case !view.InOneSeries(&steps[i-1], &steps[i]):
			places[i] = places[i-1] + wide
		case steps[i].Fused != nil: // each is a change of its own
			places[i] = places[i-1] + max(1, wide/3)
		default:
			places[i] = places[i-1] + 1
		}
	}
	if len(steps) > 1 {
		scale := width / places[len(steps)-1]
		for i := range places {
			places[i] *= scale
		}
	}
	return places
}

func (s *scrubber) redraw() {
	look, steps, shown := s.look, s.steps(), s.player.bench.Display().At.Step
	width := s.Size().Width - 2*trackMargin
	s.places, s.parts.Objects = stepPlaces(steps, width), nil
	add := func(object fyne.CanvasObject, x, y, width, height float32) {
		place(object, trackMargin+x, y, width, height)
		s.parts.Objects = append(s.parts.Objects, object)
	}
	dot := func(c *canvas.Rectangle, x, radius float32) {
		c.CornerRadius = radius
		add(c, x-radius, trackY-radius, 2*radius, 2*radius)
	}
	defer s.parts.Refresh()
	add(&canvas.Rectangle{FillColor: look.Rule, CornerRadius: 2}, 0, trackY-2, width, 4)
	if len(steps) == 0 {
		return
	}
	if s.player.bench.Display().Landing != nil { // what is on show is none of these steps
		look.Accent, look.Text = faint(look), look.Muted
	}
	add(&canvas.Rectangle{FillColor: look.Accent, CornerRadius: 2}, 0, trackY-2, s.places[shown], 4)

	// The step on show is always named, then all but the later rounds of a series, then those that still fit.
	var taken [][2]float32
	name := func(i int) {
		label := text(shorten(steps[i].Name, smallSize, 200), smallSize, look.Muted)
		if i == shown {
			label.Color, label.TextStyle.Bold = look.Text, true
		}
		size := label.MinSize()
		left := max(s.places[i]-size.Width/2, -trackMargin+8)
		for _, span := range taken {
			if left < span[1]+14 && span[0] < left+size.Width+14 {
				return
			}
		}
		taken = append(taken, [2]float32{left, left + size.Width})
		add(label, left, trackY+9, size.Width, size.Height)
	}
	name(shown)
	stride := len(steps)/12 + 1
	for _, stageStarts := range []bool{true, false} {
		for i := range steps {
			if starts := i == 0 || !view.InOneSeries(&steps[i-1], &steps[i]); starts == stageStarts && (starts || i%stride == 0) {
				name(i)
			}
		}
	}
	lastDot := float32(-100)
	for i, x := range s.places {
		if x-lastDot >= 12 {
			colour := faint(look)
			if i < shown {
				colour = look.Accent
			}
			dot(&canvas.Rectangle{FillColor: colour}, x, 3.5)
			lastDot = x
		}
	}
	dot(&canvas.Rectangle{FillColor: white, StrokeColor: look.Accent, StrokeWidth: 4}, s.places[shown], 8)
}

func (s *scrubber) Tapped(event *fyne.PointEvent) {
	x, nearest := event.Position.X-trackMargin, 0
	for i := 1; i < len(s.places) && x > (s.places[i-1]+s.places[i])/2; i++ {
		nearest = i
	}
	s.player.seek(nearest)
}

func (s *scrubber) Dragged(event *fyne.DragEvent) {
	s.dragged()
	s.Tapped(&event.PointEvent)
}

func (*scrubber) DragEnd() {}
