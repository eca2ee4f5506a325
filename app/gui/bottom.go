package gui

import (
	"fmt"
	"math"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
)

// bottomBar holds the views, the scrubber and the status line.
func (w *window) bottomBar() fyne.CanvasObject {
	modes := row(2)
	for i, mode := range session.Modes {
		cmd := w.cmd.modes[i]
		modes.Add(w.chip(func() chipFace {
			face := chipFace{label: view.ModeName(mode), on: cmd.checked(), hint: cmd.hint()}
			if reason := w.bench.Unavailable(mode); reason != "" {
				face.disabled, face.hint = true, face.label+": "+reason
			}
			return face
		}, cmd.do))
	}
	settings := func() *session.View { return &w.bench.Session.View }
	morph := w.slider(
		func() string { return fmt.Sprintf("Morph %.0f%%", 100*settings().Morph) },
		func() float64 { return settings().Morph },
		func(share float64) { settings().Morph = min(max(share, 0), 1) })
	// The slider is squared, as a few lines are wanted more often than a thousand.
	lines := w.slider(
		func() string { return fmt.Sprintf("Lines %d", settings().Lines) },
		func() float64 { return lineShare(settings().Lines) },
		func(share float64) { settings().Lines = lineCount(share) })
	views := container.NewHScroll(row(0, modes, spacer(), lines, morph))

	status := w.live(text("", 12, w.look.Text), w.status)
	news := w.live(text("", 12, w.look.Muted), w.news)
	news.Alignment = fyne.TextAlignTrailing
	line := sized(0, 20, container.New(floating{}, status, news))
	return column(0, w.rule(), inset(5, 10, column(2, views, w.transport(), inset(0, 4, line))))
}

func (w *window) transport() fyne.CanvasObject {
	c := &w.cmd
	play := w.chip(func() chipFace {
		face := chipFace{icon: icons.Play, primary: true, hint: c.play.hint(), disabled: !c.play.isEnabled()}
		if w.player.playing {
			face.icon = icons.Pause
		}
		return face
	}, c.play.do)
	buttons := row(2, w.button(chipFace{icon: icons.First}, c.first), w.button(chipFace{icon: icons.Back}, c.back),
		sized(36, 0, play), w.button(chipFace{icon: icons.Next}, c.next), w.button(chipFace{icon: icons.Last}, c.last))
	return container.NewBorder(nil, nil, container.NewCenter(buttons), nil, newScrubber(w))
}

func (w *window) presentationBar() fyne.CanvasObject {
	caption := w.live(text("", 22, w.look.Text), func() string { return w.bench.Caption() })
	caption.Alignment = fyne.TextAlignCenter
	leave := container.NewCenter(w.button(chipFace{icon: icons.Close}, w.cmd.leave))
	return inset(14, 48, column(10, sized(0, 32, container.New(floating{}, caption)), container.NewBorder(nil, nil, nil, leave, w.transport())))
}

// status says what the control under the pointer does, what the tool wants next, or what is on show.
func (w *window) status() string {
	switch pending := w.bench.Pending; {
	case w.hint != "":
		return w.hint
	case w.tool == landmarkTool && pending != nil:
		return "Now click the same place on the " + pending.Side.Other().String() + "."
	case w.tool == landmarkTool:
		return "Click a place on one shape, then the same place on the other. Match again to use the landmarks."
	case w.tool == brushTool:
		return "Drag over a shape to see where that region lands. [ and ] change the brush's size; Escape clears the region."
	case w.hasMap():
		return w.bench.Caption()
	case w.hasPair() && !w.matching():
		return "Press Match, or load another tool's map. Drag to orbit, right-drag to pan, scroll to zoom."
	}
	return ""
}

func (w *window) news() string {
	var parts []string
	switch progress := w.bench.Progress(); {
	case w.bench.Working() != "":
		parts = append(parts, w.bench.Working()+"…")
	case progress != nil:
		parts = append(parts, fmt.Sprintf("Matching: %s, %.0f%%, %.0f s", stageVerb(progress.Stage), 100*progress.Done, time.Since(progress.Started).Seconds()))
	case w.bench.Measured() < 1:
		parts = append(parts, fmt.Sprintf("Measuring, %.0f%%", 100*w.bench.Measured()))
	case w.bench.Message != "":
		parts = append(parts, shorten(w.bench.Message, 12, 460))
	}
	if step := w.bench.Step(); step != nil && step.Elapsed > 0 {
		parts = append(parts, fmt.Sprintf("this step %.2f s", step.Elapsed.Seconds()))
	}
	news := strings.Join(parts, "  ·  ")
	if textWidth(w.status()+news, 12) > w.Canvas().Size().Width-60 {
		return ""
	}
	return news
}

func lineCount(share float64) int { return int(math.Ceil(min(share*share, 1)*session.MaxLines - 1e-6)) }

func lineShare(count int) float64 { return math.Sqrt(float64(count) / session.MaxLines) }
