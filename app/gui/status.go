package gui

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/workbench"
)

// statusBench is what the status line uses of the workbench.
type statusBench interface {
	Caption() string
	HasMap() bool
	HasPair() bool
	Matching() bool
	News() string
	Progress() *workbench.Progress
	Step() *algo.Step
}

// statusLine gives help on the left, and news on the right.
type statusLine struct {
	*kit
	bench statusBench
	// instruction says what the tool wants next.
	instruction func() string
	content     fyne.CanvasObject
}

func newStatusLine(k *kit, bench statusBench, instruction func() string) *statusLine {
	p := &statusLine{kit: k, bench: bench, instruction: instruction}
	status := p.live(text("", 12, p.look.Text), p.status)
	news := p.live(text("", 12, p.look.Muted), func() string { return p.news(status.Text) })
	news.Alignment = fyne.TextAlignTrailing
	p.content = sized(0, 20, container.New(floating{}, status, news))
	return p
}

// status says what the control under the pointer does, what the tool wants next, or what is on show.
func (p *statusLine) status() string {
	switch hint := p.hint(); {
	case hint != "":
		return hint
	case p.instruction() != "":
		return p.instruction()
	case p.bench.HasMap():
		return p.bench.Caption()
	case p.bench.HasPair() && !p.bench.Matching():
		return "Press Match, or load another tool's map. Drag to orbit, right-drag to pan, scroll to zoom."
	}
	return ""
}

func (p *statusLine) news(beside string) string {
	var parts []string
	switch progress := p.bench.Progress(); {
	case progress != nil:
		parts = append(parts, fmt.Sprintf("Matching: %s, %.0f%%, %.0f s", stageVerb(progress.Stage), 100*progress.Done, time.Since(progress.Started).Seconds()))
	case p.bench.News() != "":
		parts = append(parts, shorten(p.bench.News(), 12, 460))
	}
	if step := p.bench.Step(); step != nil && step.Elapsed > 0 {
		parts = append(parts, fmt.Sprintf("this step %.2f s", step.Elapsed.Seconds()))
	}
	news := strings.Join(parts, "  ·  ")
	if textWidth(beside+news, 12) > p.canvas.Size().Width-60 {
		return ""
	}
	return news
}
