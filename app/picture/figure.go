package picture

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"kedge/app/view"
	"kedge/render"
	"kedge/render/scene"
)

// The room for text under each shape of a figure, and under them all for a legend, at a scale of 1.
const (
	captionHeight = 64
	legendHeight  = 40
	// columnSide is the least side of a shape's cell at that scale, give or take.
	columnSide = 400
)

// FigureSize returns a size at which a figure of some methods fills its picture.
func FigureSize(v *view.Viewer, methods int) image.Point {
	const mostInARow, height = 7, 900
	columns, aspect := methods+1, float32(0.55)
	if v.Session.Truth != nil {
		columns++
	}
	for _, camera := range v.Cameras() {
		aspect = max(aspect, camera.Extent[0]/camera.Extent[1])
	}
	rows := (columns + mostInARow - 1) / mostInARow
	columns = (columns + rows - 1) / rows
	width := min(int(height*aspect), height)
	return image.Pt(columns*width, rows*(int(float32(width)/aspect)+2*captionHeight)+legendHeight)
}

// Figure returns the picture of a [view.Viewer.Lineup].
func Figure(renderer *render.Renderer, v *view.Viewer, entrants []view.Entrant, options Options) (*image.RGBA, error) {
	columns, legend, err := v.Lineup(entrants)
	if err != nil {
		return nil, err
	}
	size := options.Size
	cells := tile(size, columns)
	scale := max(float32(math.Sqrt(float64(cells[0].Dx()*cells[0].Dy())))/columnSide, 0.6)
	if options.Labels && legend.Bar != nil {
		cells = tile(size.Sub(image.Pt(0, min(int(legendHeight*scale), size.Y/4))), columns)
	}
	frame := &scene.Frame{Size: size}
	if !options.Transparent {
		frame.Background = color.RGBA(v.Look.Stage)
	}
	for i, column := range columns {
		column.Pane.Rect = cells[i]
		if options.Labels {
			column.Pane.Bottom = int(captionHeight * scale)
		}
		frame.Panes = append(frame.Panes, column.Pane)
	}
	picture, err := renderer.Draw(frame)
	if err != nil || !options.Labels {
		return picture, err
	}
	large, small := newPen(picture, 21, scale), newPen(picture, 16, scale)
	for i, column := range columns {
		middle, room := (cells[i].Min.X+cells[i].Max.X)/2, cells[i].Dx()-large.pixels(12)
		large.centred(middle, cells[i].Max.Y-large.pixels(38), func(p *pen) { p.write(p.fitted(column.Caption, room), v.Look.Text) })
		small.centred(middle, cells[i].Max.Y-small.pixels(15), func(p *pen) { p.write(column.Detail, v.Look.Muted) })
	}
	small.centred(size.X/2, size.Y-small.pixels(14), func(p *pen) { p.legend(legend, v.Look) })
	return picture, nil
}

// tile returns equal cells for the columns, in one row unless more rows show them clearly larger.
func tile(size image.Point, columns []view.Column) []image.Rectangle {
	const worthARow = 1.25
	extent := columns[len(columns)-1].Pane.Camera.Extent
	var cell image.Point
	inARow, best := 0, float32(-1)
	for rows := 1; rows <= len(columns); rows++ {
		across := (len(columns) + rows - 1) / rows
		trial := image.Pt(size.X/across, size.Y/rows)
		if magnification := min(float32(trial.X)/extent[0], float32(trial.Y)/extent[1]); magnification > worthARow*best {
			cell, inARow, best = trial, across, magnification
		}
	}
	cells := make([]image.Rectangle, len(columns))
	for i := range cells {
		cells[i] = image.Rectangle{Max: cell}.Add(image.Pt(i%inARow*cell.X, i/inARow*cell.Y))
	}
	return cells
}

// SaveFigure writes a [Figure] as PNG.
func SaveFigure(path string, renderer *render.Renderer, v *view.Viewer, entrants []view.Entrant, options Options) error {
	picture, err := Figure(renderer, v, entrants, options)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return writePNG(path, picture)
}
