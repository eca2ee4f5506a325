package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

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

// presentationBar holds the step's figures and the scrubber of a presentation.
type presentationBar struct {
	content fyne.CanvasObject
}

func newPresentationBar(k *kit, figures func() string, steps *transport, leave *command) *presentationBar {
	caption := k.live(text("", 15, k.look.Muted), figures)
	caption.Alignment = fyne.TextAlignCenter
	controls := container.NewBorder(nil, nil, nil, container.NewCenter(k.button(chipFace{icon: icons.Close}, leave)), steps.content)
	return &presentationBar{content: card(k.look.Stage, 0, inset(8, 48, column(4, sized(0, 22, container.New(floating{}, caption)), controls)))}
}
