package gui

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
)

// viewBarBench is what the view bar uses of the workbench.
type viewBarBench interface {
	Display() *session.View
	HasMap() bool
	Mode() session.Mode
	Unavailable(mode session.Mode) string
}

// viewBar chooses a group of views and one of its views, and holds the sliders for lines and the morph.
type viewBar struct {
	*kit
	bench viewBarBench
	// sliding hears of each move of a slider.
	sliding func()
	content fyne.CanvasObject
}

func newViewBar(k *kit, bench viewBarBench, commands []*command, sliding func()) *viewBar {
	p := &viewBar{kit: k, bench: bench, sliding: sliding}
	groups, modes := row(2), row(0)
	for _, group := range view.Groups {
		isOpen := func() bool { return slices.Contains(group.Modes, bench.Mode()) }
		groups.Add(p.groupChip(group, isOpen))
		members := row(2)
		for _, mode := range group.Modes {
			members.Add(p.modeChip(mode, commands[slices.Index(session.Modes, mode)]))
		}
		modes.Add(p.when(isOpen, members))
	}
	settings := bench.Display
	morph := p.mapSlider(
		func() string { return fmt.Sprintf("Morph %.0f%%", 100*settings().Morph) },
		func() float64 { return settings().Morph },
		func(share float64) { settings().Morph = min(max(share, 0), 1) })
	// The slider is squared, as a few lines are wanted more often than a thousand.
	lines := p.mapSlider(
		func() string { return fmt.Sprintf("Lines %d", settings().Lines) },
		func() float64 { return lineShare(settings().Lines) },
		func(share float64) { settings().Lines = lineCount(share) })
	p.content = container.NewHScroll(row(0, card(field(p.look), 7, groups), sized(14, 0, canvas.NewRectangle(color.Transparent)), modes, spacer(), lines, morph))
	watch(k, bench.Mode, func(session.Mode) { p.content.Refresh() })
	return p
}

// groupChip opens a group of views, at the one that was last on show there or else the first that has something to show.
func (p *viewBar) groupChip(group view.Group, isOpen func() bool) fyne.CanvasObject {
	last := group.Modes[0]
	wanted := func() session.Mode {
		for _, mode := range append([]session.Mode{last}, group.Modes...) {
			if p.bench.Unavailable(mode) == "" {
				return mode
			}
		}
		return ""
	}
	return p.chip(func() chipFace {
		face := chipFace{label: group.Name, primary: isOpen(), hint: group.Question}
		switch {
		case isOpen():
			last = p.bench.Mode()
		case wanted() == "":
			face.disabled, face.hint = true, group.Name+": "+p.bench.Unavailable(last)
		}
		return face
	}, func() { p.bench.Display().Mode = wanted() })
}

func (p *viewBar) modeChip(mode session.Mode, cmd *command) fyne.CanvasObject {
	return p.chip(func() chipFace {
		face := chipFace{label: view.ModeName(mode), on: cmd.checked(), hint: cmd.hint() + ": " + view.ModeHelp(mode)}
		if reason := p.bench.Unavailable(mode); reason != "" {
			face.disabled, face.hint = true, face.label+": "+reason
		}
		return face
	}, cmd.do)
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
