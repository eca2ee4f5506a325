package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/workbench"
	"kedge/icons"
)

// transport is the scrubber with its buttons.
type transport struct {
	content fyne.CanvasObject
}

func newTransport(k *kit, player *player, steps *stepMenu, dragged func()) *transport {
	play := k.chip(func() chipFace {
		face := chipFace{icon: icons.Play, primary: true, hint: steps.play.hint(), disabled: !steps.play.isEnabled()}
		if player.playing {
			face.icon = icons.Pause
		}
		return face
	}, steps.play.do)
	buttons := row(2, k.button(chipFace{icon: icons.First}, steps.first), k.button(chipFace{icon: icons.Back}, steps.back),
		sized(36, 0, play), k.button(chipFace{icon: icons.Next}, steps.next), k.button(chipFace{icon: icons.Last}, steps.last))
	return &transport{content: container.NewBorder(nil, nil, container.NewCenter(buttons), nil, newScrubber(k, player, dragged))}
}

// presentationBar is all that a presentation shows below the shapes.
type presentationBar struct {
	content fyne.CanvasObject
}

func newPresentationBar(k *kit, bench *workbench.Workbench, steps *transport, leave *command) *presentationBar {
	caption := k.live(text("", 22, k.look.Text), func() string { return bench.Caption() })
	caption.Alignment = fyne.TextAlignCenter
	controls := container.NewBorder(nil, nil, nil, container.NewCenter(k.button(chipFace{icon: icons.Close}, leave)), steps.content)
	return &presentationBar{content: card(k.look.Stage, 0, inset(14, 48, column(10, sized(0, 32, container.New(floating{}, caption)), controls)))}
}
