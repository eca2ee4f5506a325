package gui

import (
	"image"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render/scene"
)

// captions lie over the stage: the legend, an offer to fill an empty pane and, when presenting, the names.
type captions struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newCaptions(k *kit, bench *workbench.Workbench, stage *stage, open [2]*command, presenting bool) *captions {
	p := &captions{kit: k, bench: bench}
	split := &halves{}
	panes := container.New(split)
	watch(p.kit, func() float32 { return p.bench.Split() }, func(share float32) {
		split.share = share
		split.Layout(panes.Objects, panes.Size())
	})
	for _, side := range session.Sides {
		if presenting {
			name := p.live(text("", 18, p.look.Muted), func() string { return p.bench.NameOnShow(side) })
			name.Alignment = fyne.TextAlignCenter
			panes.Add(column(0, inset(16, 0, name)))
			continue
		}
		offer := container.NewCenter(column(10,
			text("Drop the "+side.String()+" here", 16, p.look.Muted),
			container.NewCenter(p.button(chipFace{label: "Choose a file…", primary: true}, open[side]))))
		panes.Add(container.NewStack(p.when(func() bool { return p.bench.HasShape() && p.bench.Subjects[side] == nil }, offer)))
	}
	layers := container.New(floating{}, panes, column(0, spacer(), p.busySign(stage), inset(8, 0, p.legend(stage))))
	if !presenting {
		layers.Add(p.mirrorSign())
	}
	p.content = layers
	return p
}

// mirrorSign says that the source is not drawn as its file has it.
func (p *captions) mirrorSign() fyne.CanvasObject {
	sign := card(scene.Mix(p.look.Panel, p.look.Accent, 0.18), 11, inset(3, 11, text("Mirror image", 12, scene.Mix(p.look.Accent, p.look.Text, 0.2))))
	holder := container.NewCenter()
	watch(p.kit, func() bool { return p.bench.ShowsMirrorImage() }, func(shown bool) {
		holder.Objects = nil
		if shown {
			holder.Objects = []fyne.CanvasObject{sign}
		}
		holder.Refresh()
		p.canvas.Refresh(holder)
	})
	return column(0, sized(0, stageTop+4, spacer()), row(0, inset(0, 8, sized(104, 24, holder))))
}

func (p *captions) legend(stage *stage) fyne.CanvasObject {
	const size = 12
	holder := container.NewCenter()
	block := func(width float32, object fyne.CanvasObject) fyne.CanvasObject {
		return container.NewCenter(sized(width, 11, object))
	}
	watchWith(p.kit, func() view.Legend { return stage.legend }, func(a, b view.Legend) bool { return reflect.DeepEqual(a, b) }, func(legend view.Legend) {
		parts := row(14)
		if bar := legend.Bar; bar != nil {
			strip := image.NewNRGBA(image.Rect(0, 0, 128, 1))
			for x := range 128 {
				strip.SetNRGBA(x, 0, bar.At(float32(x)/127))
			}
			parts.Add(text(legend.Title, size, p.look.Muted))
			parts.Add(row(6, text(view.Number(legend.Range.Low), size, p.look.Text),
				block(150, canvas.NewImageFromImage(strip)), text(view.Number(legend.Range.High), size, p.look.Text)))
		}
		for _, swatch := range legend.Swatches {
			patch := &canvas.Rectangle{FillColor: swatch.Color, CornerRadius: 3, StrokeColor: translucent(p.look.Muted, 0x60), StrokeWidth: 0.5}
			parts.Add(row(5, block(11, patch), text(swatch.Label, size, p.look.Muted)))
		}
		holder.Objects = nil
		if len(parts.Objects) > 0 {
			holder.Objects = []fyne.CanvasObject{card(translucent(p.look.Panel, 0xe0), 8, inset(5, 12, parts))}
		}
		holder.Refresh()
	})
	return holder
}

func (p *captions) busySign(stage *stage) fyne.CanvasObject {
	holder := container.NewCenter()
	watch(p.kit, stage.busy, func(reason string) {
		holder.Objects = nil
		if reason != "" {
			holder.Objects = []fyne.CanvasObject{card(translucent(p.look.Text, 0xd8), 12, inset(4, 14, text(reason, 12, p.look.Panel)))}
		}
		holder.Refresh()
		p.canvas.Refresh(holder)
	})
	return sized(0, 26, holder)
}
