package gui

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// thumbnail is a button with a picture over a caption.
type thumbnail struct {
	chip    *chip
	image   *canvas.Image
	caption *canvas.Text
	content *fyne.Container
}

const thumbnailCaption = 16

// newThumbnail makes one whose picture has a size.
func newThumbnail(k *kit, size fyne.Size, do func()) *thumbnail {
	t := &thumbnail{
		chip:    newChip(k, chipFace{filled: true}, do),
		image:   &canvas.Image{Image: noPicture, FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest},
		caption: text("", 11, k.look.Text),
	}
	t.image.SetMinSize(size)
	t.caption.Alignment = fyne.TextAlignCenter
	t.content = container.NewStack(t.chip, inset(2, 2, column(0, t.image, sized(0, thumbnailCaption, container.New(floating{}, t.caption)))))
	return t
}

// setPicture takes nil for none.
func (t *thumbnail) setPicture(picture image.Image) {
	if picture == nil {
		picture = noPicture
	}
	if t.image.Image != picture {
		t.image.Image = picture
		t.image.Refresh()
	}
}

func (t *thumbnail) set(caption string, ink color.Color, hint string, chosen bool) {
	if face := (chipFace{filled: true, on: chosen, hint: hint}); face != t.chip.face {
		t.chip.ground.StrokeColor, t.chip.ground.StrokeWidth = t.chip.kit.look.Accent, 1.5*float32(indexOf(chosen))
		t.chip.set(face)
	}
	if caption != t.caption.Text || ink != t.caption.Color {
		t.caption.Text, t.caption.Color = caption, ink
		t.caption.Refresh()
	}
}
