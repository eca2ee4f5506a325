package exhibit

import (
	"image"
	"image/color"
	"slices"

	"kedge/app/view"
	"kedge/render/scene"
)

const (
	// galleryPage is the most shapes that are drawn at once.
	galleryPage = 24
	// CaptionHeight is the room under each shape of the gallery, in units of Layout.Scale.
	CaptionHeight = 22
)

// Cell is a specimen's place in the gallery, with its caption's.
type Cell struct {
	Specimen int
	Rect     image.Rectangle
}

// Page returns which of the gallery's pages has the current specimen, from 0, and how many there are.
func (v *Viewer) Page() (page, pages int) {
	shown := v.Shown()
	return max(slices.Index(shown, v.Current), 0) / galleryPage, (len(shown) + galleryPage - 1) / galleryPage
}

// TurnPage makes the first specimen of a later page the current one, or of an earlier one for a negative count.
func (v *Viewer) TurnPage(count int) {
	page, pages := v.Page()
	v.Current = v.Shown()[min(max(page+count, 0), pages-1)*galleryPage]
}

// Cells returns those of the page on show, in the grid that makes the shapes largest. There are none outside the gallery.
func (v *Viewer) Cells(layout view.Layout) (cells []Cell) {
	if v.Show != Gallery {
		return nil
	}
	shown := v.Shown()
	page, _ := v.Page()
	count, room := min(len(shown), galleryPage), image.Rect(0, layout.Top, layout.Size.X, layout.Size.Y-layout.Bottom)
	var grid image.Point
	var finest float32
	for columns := 1; columns <= count; columns++ {
		rows := (count + columns - 1) / columns
		units := v.home.UnitsPerPixel(float32(room.Dx()/columns), float32(room.Dy()/rows)-CaptionHeight*layout.Scale)
		if columns == 1 || units < finest {
			grid, finest = image.Pt(columns, rows), units
		}
	}
	corner := func(column, row int) image.Point {
		return room.Min.Add(image.Pt(room.Dx()*column/grid.X, room.Dy()*row/grid.Y))
	}
	for i, k := range shown[page*galleryPage : min((page+1)*galleryPage, len(shown))] {
		cells = append(cells, Cell{k, image.Rectangle{corner(i%grid.X, i/grid.X), corner(i%grid.X+1, i/grid.X+1)}})
	}
	return cells
}

// Frame returns the picture of what is on show.
func (v *Viewer) Frame(layout view.Layout) *scene.Frame {
	frame := &scene.Frame{Size: layout.Size, Background: color.RGBA(v.Look.Stage)}
	for _, cell := range v.Cells(layout) {
		body := v.laidBody(cell.Specimen)
		pane := scene.Pane{Rect: cell.Rect, Camera: v.Camera(), Body: body, Colors: v.colours(body, cell.Specimen, nil), Wireframe: v.Wireframe}
		pane.Rect.Max.Y -= int(CaptionHeight * layout.Scale)
		frame.Panes, frame.Marks = append(frame.Panes, pane), append(frame.Marks, v.galleryMarks(&pane, cell.Specimen, layout.Scale)...)
	}
	if v.Show != Gallery {
		pane := v.pane(layout)
		if pane.Body != nil {
			pane.Colors, frame.Marks = v.colours(pane.Body, v.OnStage(), v.ownOnStage()), v.marks(&pane, layout.Scale)
		}
		frame.Panes = []scene.Pane{pane}
	}
	return frame
}

// pane returns that of the mean or of the current specimen, without colours. It has no body if that cannot be shown.
func (v *Viewer) pane(layout view.Layout) scene.Pane {
	pane := scene.Pane{Rect: image.Rectangle{Max: layout.Size}, Top: layout.Top, Bottom: layout.Bottom, Camera: v.Camera(), Wireframe: v.Wireframe}
	switch {
	case v.Show != Shape:
		pane.Body = v.deformedMean().body
	case !v.CanShow(v.Current):
	case v.ownOnStage() != nil:
		pane.Body = v.own.body
	default:
		pane.Body = v.laidBody(v.Current)
	}
	return pane
}

// PaneAt returns the pane under a pixel, without colours, or else the first.
func (v *Viewer) PaneAt(layout view.Layout, at image.Point) scene.Pane {
	cells := v.Cells(layout)
	if cells == nil {
		return v.pane(layout)
	}
	cell := cells[max(slices.IndexFunc(cells, func(c Cell) bool { return at.In(c.Rect) }), 0)]
	cell.Rect.Max.Y -= int(CaptionHeight * layout.Scale)
	return scene.Pane{Rect: cell.Rect, Camera: v.Camera()}
}
