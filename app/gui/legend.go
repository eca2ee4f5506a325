package gui

import (
	"image"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/view"
)

// newLegend explains the colours of the picture on the stage, in as many rows as the stage's width needs.
func newLegend(k *kit, stage *viewport) fyne.CanvasObject {
	const gap = 14
	type state struct {
		legend view.Legend
		width  float32
	}
	holder := container.NewCenter()
	watchWith(k, func() state { return state{stage.legend, stage.raster.Size().Width} }, func(a, b state) bool { return reflect.DeepEqual(a, b) }, func(now state) {
		rows, line := column(3), row(gap)
		for _, part := range legendParts(k, now.legend) {
			if len(line.Objects) > 0 && line.MinSize().Width+gap+part.MinSize().Width > now.width-32 {
				rows.Add(container.NewCenter(line))
				line = row(gap)
			}
			line.Add(part)
		}
		rows.Add(container.NewCenter(line))
		holder.Objects = nil
		if len(line.Objects) > 0 {
			holder.Objects = []fyne.CanvasObject{card(translucent(k.look.Panel, 0xe0), 8, inset(5, 12, rows))}
		}
		holder.Refresh()
		k.canvas.Refresh(holder)
	})
	return holder
}

func legendParts(k *kit, legend view.Legend) (parts []fyne.CanvasObject) {
	const size = 12
	block := func(width float32, object fyne.CanvasObject) fyne.CanvasObject {
		return container.NewCenter(sized(width, 11, object))
	}
	if legend.Title != "" {
		parts = append(parts, k.term(text(shorten(legend.Title, size, 340), size, k.look.Muted)))
	}
	if bar := legend.Bar; bar != nil {
		strip := image.NewNRGBA(image.Rect(0, 0, 128, 1))
		for x := range 128 {
			strip.SetNRGBA(x, 0, bar.At(float32(x)/127))
		}
		parts = append(parts, row(6, text(view.Number(legend.Range.Low), size, k.look.Text),
			block(150, canvas.NewImageFromImage(strip)), text(view.Number(legend.Range.High), size, k.look.Text)))
	}
	for _, swatch := range legend.Swatches {
		patch := &canvas.Rectangle{FillColor: swatch.Color, CornerRadius: 3, StrokeColor: translucent(k.look.Muted, 0x60), StrokeWidth: 0.5}
		parts = append(parts, row(5, block(11, patch), k.term(text(swatch.Label, size, k.look.Muted))))
	}
	return parts
}
