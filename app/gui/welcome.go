package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/icons"
)

// welcome fills the window while nothing is open.
type welcome struct {
	*kit
	content fyne.CanvasObject
}

func newWelcome(k *kit, working func() string, file *fileMenu, dataSet *command) *welcome {
	p := &welcome{kit: k}
	logo := canvas.NewImageFromResource(fyne.CurrentApp().Icon())
	logo.FillMode = canvas.ImageFillContain
	logo.SetMinSize(fyne.NewSquareSize(88))
	centred := func(objects ...fyne.CanvasObject) fyne.CanvasObject { return container.NewCenter(row(8, objects...)) }

	var samples []fyne.CanvasObject
	for i, cmd := range file.samples {
		samples = append(samples, sized(130, 34, p.button(chipFace{label: cmd.label, filled: true, primary: i == 0}, cmd)))
	}
	var atlases []fyne.CanvasObject
	for _, cmd := range file.sampleAtlases {
		atlases = append(atlases, sized(130, 34, p.button(chipFace{label: cmd.label, filled: true}, cmd)))
	}
	recent := column(0)
	watchWith(p.kit, file.recent, sameLabels, func(commands []*command) {
		recent.Objects = nil
		for _, cmd := range commands[:min(len(commands), 3)] {
			recent.Objects = append(recent.Objects, centred(newChip(p.kit, chipFace{label: cmd.label, icon: icons.Open}, cmd.do)))
		}
		recent.Refresh()
	})
	headline := func() string {
		if job := working(); job != "" {
			return job + "…"
		}
		return "Drop two shapes or a folder here"
	}
	title := p.live(bold(text("", 24, p.look.Text)), headline)
	title.Alignment = fyne.TextAlignCenter
	content := column(10, logo, title,
		centred(text("Meshes or point clouds as OFF, OBJ, PLY, STL, XYZ, PCD or MAT, or a saved .kedge session", textSize, p.look.Muted)),
		centred(sized(130, 34, p.button(chipFace{label: "Open…", icon: icons.Open, filled: true}, file.open)),
			sized(130, 34, p.button(chipFace{label: "Data set…", icon: icons.Open, filled: true}, dataSet)),
			sized(130, 34, p.button(chipFace{label: "Atlas…", icon: icons.Open, filled: true}, file.atlas))),
		recent, inset(8, 0, p.rule()),
		centred(text("or watch a built-in sample being matched", textSize, p.look.Muted)), centred(samples...), centred(atlases...))
	p.content = container.New(floating{}, container.NewCenter(card(p.look.Panel, 16, inset(32, 44, content))))
	return p
}
