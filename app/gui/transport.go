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
	play := k.playButton(chipFace{primary: true}, steps.play, func() bool { return player.playing })
	buttons := row(2, k.button(chipFace{icon: icons.First}, steps.first), k.button(chipFace{icon: icons.Back}, steps.back),
		sized(36, 0, play), k.button(chipFace{icon: icons.Next}, steps.next), k.button(chipFace{icon: icons.Last}, steps.last))
	return &transport{content: container.NewBorder(nil, nil, container.NewCenter(buttons), nil, newScrubber(k, player, dragged))}
}

// playButton shows the sign for pausing while something plays.
func (k *kit) playButton(face chipFace, cmd *command, isPlaying func() bool) *chip {
	return k.chip(func() chipFace {
		face.icon, face.hint, face.disabled = icons.Play, cmd.hint(), !cmd.isEnabled()
		if isPlaying() {
			face.icon = icons.Pause
		}
		return face
	}, cmd.do)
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
