package gui

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/dataset"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
	"kedge/render/scene"
)

var thumbnailSize = fyne.NewSize(136, 68)

const (
	tileWidth = 146
	// trackHeight is that of the line under the tiles, which shows and sets the part in sight.
	trackHeight = 9
)

// filmstripBench is what the filmstrip uses of the workbench.
type filmstripBench interface {
	GoToPair(stop *workbench.Stop)
	ShowThumbnails(stops []*workbench.Stop)
	Walk() *workbench.Walk
}

// filmstrip is a row of thumbnails of a data set. It has only the tiles that fit, whatever the number of pairs.
type filmstrip struct {
	widget.BaseWidget
	*kit
	bench filmstripBench

	tiles []*tile
	thumb *canvas.Rectangle
	parts *fyne.Container
	// first is the index of the leftmost pair, and followed the current one's when the strip last moved to it.
	first    float32
	followed int
}

// tile is a pair's thumbnail with its mark.
type tile struct {
	*thumbnail
	stop  *workbench.Stop
	mark  dataset.Mark
	badge *fyne.Container
}

func newFilmstrip(k *kit, bench filmstripBench) *filmstrip {
	f := &filmstrip{kit: k, bench: bench, thumb: &canvas.Rectangle{FillColor: faint(k.look), CornerRadius: 2}, followed: -1}
	f.parts = container.NewWithoutLayout(f.thumb)
	f.ExtendBaseWidget(f)
	k.onSync(f.update)
	return f
}

func (f *filmstrip) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.parts) }

func (*filmstrip) MinSize() fyne.Size {
	return fyne.NewSize(tileWidth, thumbnailSize.Height+thumbnailCaption+8+trackHeight)
}

func (f *filmstrip) Resize(size fyne.Size) {
	if size != f.Size() {
		f.BaseWidget.Resize(size)
		f.followed = -1
		f.Changed()
	}
}

func (f *filmstrip) Scrolled(event *fyne.ScrollEvent) {
	const unitsPerTile = 25 // a notch of the wheel
	f.first -= (event.Scrolled.DX + event.Scrolled.DY) / unitsPerTile
	f.Changed()
}

// Tapped is for the track, as the tiles take their own clicks.
func (f *filmstrip) Tapped(event *fyne.PointEvent) {
	if walk := f.bench.Walk(); walk != nil && event.Position.Y > f.Size().Height-trackHeight {
		f.first = event.Position.X/f.Size().Width*float32(len(walk.Stops)) - f.Size().Width/tileWidth/2
		f.Changed()
	}
}

func (f *filmstrip) Dragged(event *fyne.DragEvent) { f.Tapped(&event.PointEvent) }

func (*filmstrip) DragEnd() {}

func (f *filmstrip) update() {
	walk, size := f.bench.Walk(), f.Size()
	if walk == nil || size.Width < tileWidth {
		f.followed = -1
		return
	}
	room, total := int(size.Width/tileWidth), len(walk.Stops)
	count := min(room, total)
	if position := walk.Position(); position != f.followed {
		f.first, f.followed = float32(position-(count-1)/2), position
	}
	f.first = min(max(f.first, 0), float32(total-count))
	stops := walk.Stops[int(f.first):][:count]
	f.bench.ShowThumbnails(stops)
	for len(f.tiles) < count {
		f.addTile()
	}
	pitch := size.Width / float32(room)
	for i, t := range f.tiles {
		if i >= count {
			t.content.Hide()
			continue
		}
		t.content.Show()
		place(t.content, float32(i)*pitch, 4, pitch-5, size.Height-4-trackHeight)
		f.fill(t, walk, stops[i], pitch-13)
	}
	f.thumb.Hidden = count == total
	width := max(size.Width*float32(count)/float32(total), 16)
	place(f.thumb, (size.Width-5-width)*f.first/float32(max(total-count, 1)), size.Height-6.5, width, 4)
}

func (f *filmstrip) addTile() {
	t := &tile{badge: container.NewWithoutLayout()}
	t.thumbnail = newThumbnail(f.kit, thumbnailSize, func() {
		if walk := f.bench.Walk(); walk != nil && slices.Contains(walk.Stops, t.stop) {
			f.followed = slices.Index(walk.Stops, t.stop) // the tile stays under the pointer
			f.bench.GoToPair(t.stop)
		}
	})
	t.content.Add(t.badge)
	f.tiles = append(f.tiles, t)
	f.parts.Add(t.content)
}

var markColours = map[dataset.Mark]color.NRGBA{dataset.Right: scene.Hex(0x1a9850), dataset.Wrong: scene.Hex(0xe5383b)}

func (f *filmstrip) fill(t *tile, walk *workbench.Walk, stop *workbench.Stop, width float32) {
	t.stop = stop
	t.setPicture(stop.Thumbnail)
	brief, details, isBad := describeStop(walk, stop)
	ink := f.look.Text
	if isBad {
		ink = alarm(f.look)
	}
	t.set(shorten(stop.Label, 11, width-textWidth(brief, 11))+brief, ink, details, stop == walk.Current)
	if t.mark == stop.Mark {
		return
	}
	t.mark, t.badge.Objects = stop.Mark, nil
	if colour, marked := markColours[stop.Mark]; marked {
		icon := icons.Tick
		if stop.Mark == dataset.Wrong {
			icon = icons.Close
		}
		badge := card(colour, 9, inset(2, 2, canvas.NewImageFromResource(fyne.NewStaticResource(string(icon)+"-mark.svg", icon.SVG(white)))))
		place(badge, 4, 4, 18, 18)
		t.badge.Objects = []fyne.CanvasObject{badge}
	}
	t.content.Refresh()
}

// describeStop returns the end of a tile's caption, a line about the pair, and whether it is in trouble.
func describeStop(walk *workbench.Walk, stop *workbench.Stop) (brief, details string, isBad bool) {
	var facts []string
	figures := cmp.Or(stop.Figures, &dataset.Figures{})
	if figures.Confidence != nil {
		brief = fmt.Sprintf(" · %.2f", *figures.Confidence)
		facts = append(facts, fmt.Sprintf("confidence %.2f", *figures.Confidence))
	}
	isBad = figures.Doubtful
	if figures.Error != nil {
		facts = slices.Insert(facts, 0, fmt.Sprintf("error %.2f%s", 100**figures.Error, view.LengthUnit))
		if walk.Order != dataset.ByConfidence {
			brief, isBad = fmt.Sprintf(" · %.1f%%", 100**figures.Error), 100**figures.Error > view.DoubtfulError
		}
	}
	switch {
	case stop.Failure != "":
		brief, facts, isBad = " · failed", append(facts, stop.Failure), true
	case walk.IsMatching(stop):
		brief, facts = " · matching", append(facts, "being matched")
	}
	if stop.Mark == dataset.Unmarked && stop.EarlierMark != dataset.Unmarked {
		facts = append(facts, "an earlier map was marked "+string(stop.EarlierMark))
	}
	if stop.Note != "" {
		facts = append(facts, "note: "+stop.Note)
	}
	return brief, strings.TrimSuffix(stop.Name()+": "+strings.Join(facts, ", "), ": "), isBad
}
