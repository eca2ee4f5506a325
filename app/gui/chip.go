package gui

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"kedge/icons"
	"kedge/render/scene"
)

// chipFace is how a chip looks at the moment.
type chipFace struct {
	label string
	icon  icons.Icon
	// hint is shown in the status line while the pointer is on the chip.
	hint string
	// on marks a switch that is on; filled gives the chip a ground even at rest, and primary the accent's.
	on, filled, primary bool
	disabled            bool
}

// chip is a flat button or switch. Unlike Fyne's buttons it has a hint, and never takes the keys from the window.
type chip struct {
	widget.BaseWidget
	kit     *kit
	do      func()
	face    chipFace
	hovered bool

	ground *canvas.Rectangle
	text   *canvas.Text
	image  *canvas.Image
	parts  *fyne.Container
}

const (
	chipHeight = 28
	iconSize   = 18
)

func newChip(k *kit, face chipFace, do func()) *chip {
	c := &chip{
		kit: k, do: do,
		ground: &canvas.Rectangle{CornerRadius: 6}, text: &canvas.Text{TextSize: textSize}, image: &canvas.Image{FillMode: canvas.ImageFillContain},
	}
	c.image.SetMinSize(fyne.NewSquareSize(iconSize))
	c.parts = container.NewCenter(row(5, c.image, c.text))
	c.ExtendBaseWidget(c)
	c.set(face)
	return c
}

// chip returns a chip whose face follows the workbench.
func (k *kit) chip(face func() chipFace, do func()) *chip {
	c := newChip(k, face(), do)
	watch(k, face, c.set)
	return c
}

// button returns a chip for a command, with a label, an icon or both.
func (k *kit) button(face chipFace, cmd *command) *chip {
	face.hint = cmd.hint()
	return k.chip(func() chipFace {
		face.on, face.disabled = cmd.checked != nil && cmd.checked(), !cmd.isEnabled()
		return face
	}, cmd.do)
}

func (c *chip) set(face chipFace) {
	c.face = face
	look := c.kit.look
	ground, ink := color.NRGBA{}, look.Text
	switch {
	case face.primary && !face.disabled:
		ground, ink = look.Accent, white
	case face.on:
		ground, ink = scene.Mix(look.Panel, look.Accent, 0.18), scene.Mix(look.Accent, look.Text, 0.2)
	case face.filled || face.primary:
		ground = field(look)
	}
	switch {
	case face.disabled:
		ink = faint(look)
	case c.hovered && ground.A == 0:
		ground = translucent(look.Muted, 0x28)
	case c.hovered:
		ground = scene.Mix(ground, look.Text, 0.08)
	}
	c.ground.FillColor = ground
	c.text.Text, c.text.Color, c.text.TextStyle.Bold, c.text.Hidden = face.label, ink, face.primary, face.label == ""
	c.image.Hidden = face.icon == ""
	if face.icon != "" {
		c.image.Resource = fyne.NewStaticResource(fmt.Sprintf("%s-%x.svg", face.icon, ink), face.icon.SVG(ink))
	}
	c.Refresh()
}

func (c *chip) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(c.ground, c.parts))
}

func (c *chip) MinSize() fyne.Size {
	if c.face.label == "" {
		return fyne.NewSquareSize(chipHeight)
	}
	return fyne.NewSize(c.parts.MinSize().Width+20, chipHeight)
}

func (c *chip) Tapped(*fyne.PointEvent) {
	if !c.face.disabled {
		c.kit.pointed = nil // the status line is now for what the click did
		c.do()
		c.kit.Changed()
	}
}

func (c *chip) MouseIn(*desktop.MouseEvent) { c.hover(true) }

func (*chip) MouseMoved(*desktop.MouseEvent) {}

func (c *chip) MouseOut() { c.hover(false) }

func (c *chip) hover(on bool) {
	c.hovered, c.kit.pointed = on, nil
	if on {
		c.kit.pointed = c
	}
	c.set(c.face)
	c.kit.Changed()
}
