package gui

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
)

// viewBar chooses what the colours show, and holds the sliders for lines and the morph.
type viewBar struct {
	*kit
	bench *workbench.Workbench
	// sliding hears of each move of a slider.
	sliding func()
	content fyne.CanvasObject
}

func newViewBar(k *kit, bench *workbench.Workbench, commands []*command, sliding func()) *viewBar {
	p := &viewBar{kit: k, bench: bench, sliding: sliding}
	modes := row(2)
	for i, mode := range session.Modes {
		cmd := commands[i]
		modes.Add(p.chip(func() chipFace {
			face := chipFace{label: view.ModeName(mode), on: cmd.checked(), hint: cmd.hint()}
			if reason := p.bench.Unavailable(mode); reason != "" {
				face.disabled, face.hint = true, face.label+": "+reason
			}
			return face
		}, cmd.do))
	}
	settings := func() *session.View { return &p.bench.Session.View }
	morph := p.mapSlider(
		func() string { return fmt.Sprintf("Morph %.0f%%", 100*settings().Morph) },
		func() float64 { return settings().Morph },
		func(share float64) { settings().Morph = min(max(share, 0), 1) })
	// The slider is squared, as a few lines are wanted more often than a thousand.
	lines := p.mapSlider(
		func() string { return fmt.Sprintf("Lines %d", settings().Lines) },
		func() float64 { return lineShare(settings().Lines) },
		func(share float64) { settings().Lines = lineCount(share) })
	p.content = container.NewHScroll(row(0, modes, spacer(), lines, morph))
	return p
}

// mapSlider is a slider with a caption, which needs a map.
func (p *viewBar) mapSlider(label func() string, get func() float64, set func(float64)) fyne.CanvasObject {
	caption := p.live(text("", 12, p.look.Muted), label)
	caption.Alignment = fyne.TextAlignTrailing
	slider := p.slider(p.bench.HasMap, get, func(value float64) {
		p.sliding()
		set(value)
	})
	return row(0, sized(76, 0, caption), sized(130, 0, slider))
}
func lineCount(share float64) int { return int(math.Ceil(min(share*share, 1)*session.MaxLines - 1e-6)) }

func lineShare(count int) float64 { return math.Sqrt(float64(count) / session.MaxLines) }
