package gui

import (
	"fyne.io/fyne/v2"

	"kedge/icons"
)

// toolbar floats along the top of the stage.
type toolbar struct {
	*kit
	content fyne.CanvasObject
}

func newToolbar(k *kit, hasShape func() bool, tools [3]*command, menu *viewMenu) *toolbar {
	p := &toolbar{kit: k}
	tool := func(icon icons.Icon, cmd *command) fyne.CanvasObject { return p.button(chipFace{icon: icon}, cmd) }
	group := func(tools ...fyne.CanvasObject) fyne.CanvasObject {
		return card(translucent(p.look.Panel, 0xe0), 8, inset(2, 2, row(2, tools...)))
	}
	bar := row(8,
		group(tool(icons.Left, menu.controls)), spacer(),
		group(tool(icons.Pick, tools[pickTool]), tool(icons.Brush, tools[brushTool]), tool(icons.Landmark, tools[landmarkTool])),
		group(tool(icons.Link, menu.linked), tool(icons.Frame, menu.frame), tool(icons.Wire, menu.wireframe), tool(icons.Present, menu.present)),
		spacer(), group(tool(icons.Right, menu.inspector)))
	p.content = p.when(hasShape, column(0, inset(8, 8, bar)))
	return p
}
