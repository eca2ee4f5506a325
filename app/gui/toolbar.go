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
	bar := row(8,
		p.toolGroup(tool(icons.Left, menu.controls)), spacer(),
		p.toolGroup(tool(icons.Pick, tools[pickTool]), tool(icons.Brush, tools[brushTool]), tool(icons.Landmark, tools[landmarkTool])),
		p.toolGroup(tool(icons.Link, menu.linked), tool(icons.Frame, menu.frame), tool(icons.Wire, menu.wireframe), tool(icons.Present, menu.present)),
		spacer(), p.toolGroup(tool(icons.Right, menu.inspector)))
	p.content = p.when(hasShape, column(0, inset(8, 8, bar)))
	return p
}

func (k *kit) toolGroup(tools ...fyne.CanvasObject) fyne.CanvasObject {
	return card(translucent(k.look.Panel, 0xe0), 8, inset(2, 2, row(2, tools...)))
}
