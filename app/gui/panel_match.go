package gui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/workbench"
)

// matchBench is what the panel uses of the workbench.
type matchBench interface {
	Options() algo.Options
	Progress() *workbench.Progress
	Remark() string
	Result() *algo.Result
	ScaleField() (string, error)
	SetMirror(mirror algo.Mirror)
	SetPartial(on bool)
	SetPoints(on bool)
	SetPreset(preset algo.Preset)
	TypeScale(text string)
}

// matchPanel chooses the preset and how to take the source, and starts and cancels a match.
type matchPanel struct {
	*kit
	bench   matchBench
	content fyne.CanvasObject
}

func newMatchPanel(k *kit, bench matchBench, edit *editMenu) *matchPanel {
	p := &matchPanel{kit: k, bench: bench}
	presets := []algo.Preset{algo.Auto, algo.Paper}
	preset := p.segments([]string{"Auto", "Paper"},
		func() int { return max(slices.Index(presets, p.bench.Options().Preset), 0) },
		func(i int) { p.bench.SetPreset(presets[i]) })
	partial := p.check("Partial", func() bool { return p.bench.Options().Partial }, p.bench.SetPartial)
	points := p.check("As points", func() bool { return p.bench.Options().Points }, p.bench.SetPoints)

	start := p.chip(func() chipFace {
		if progress := p.bench.Progress(); progress != nil {
			return chipFace{label: "Cancel (" + stageVerb(progress.Stage) + ")", filled: true, hint: edit.cancel.hint()}
		}
		face := chipFace{label: "Match", primary: true, disabled: !edit.match.isEnabled(), hint: edit.match.hint()}
		if p.bench.Result() != nil {
			face.label = "Match again"
		}
		return face
	}, func() {
		if edit.cancel.isEnabled() {
			edit.cancel.do()
		} else {
			edit.match.do()
		}
	})
	remark := p.note(controlsRoom, p.look.Accent, func() string {
		if remark := p.bench.Remark(); remark != "" {
			return "The source was " + remark + "."
		}
		return ""
	})
	p.content = column(4, p.labelled("Preset", optionLabelWidth, preset), p.mirror(), p.scale(), container.NewGridWithRows(1, partial, points),
		sized(0, 34, container.NewStack(start, p.progressBar())), remark)
	return p
}

const optionLabelWidth = 42

func (p *matchPanel) mirror() fyne.CanvasObject {
	grid := container.NewGridWithRows(1)
	for _, choice := range []struct {
		mirror      algo.Mirror
		label, hint string
	}{
		{algo.MirrorNever, "Off", "Match the shapes as they are"},
		{algo.MirrorAuto, "Auto", "Reflect the source if that fits clearly better, as for a left bone and a right one"},
		{algo.MirrorAlways, "On", "Always reflect the source"},
	} {
		grid.Add(p.chip(func() chipFace {
			return chipFace{label: choice.label, hint: choice.hint, filled: true, on: cmp.Or(p.bench.Options().Mirror, algo.MirrorNever) == choice.mirror}
		}, func() { p.bench.SetMirror(choice.mirror) }))
	}
	return p.labelled("Mirror", optionLabelWidth, grid)
}

// scale is a field for the factor, beside a switch that has it found.
func (p *matchPanel) scale() fyne.CanvasObject {
	isAuto := func() bool { return p.bench.Options().AutoScale }
	factor := p.boundEntry(func() string {
		typed, _ := p.bench.ScaleField()
		if typed == session.AutoScale {
			return ""
		}
		return typed
	}, func(typed string) error {
		p.bench.TypeScale(typed)
		return nil
	})
	watch(p.kit, isAuto, func(on bool) { factor.SetPlaceHolder([]string{"× 1", "× ?"}[indexOf(on)]) })
	auto := p.chip(func() chipFace {
		return chipFace{label: "Auto", filled: true, on: isAuto(), hint: "Find the size of a part in other units, or type the factor for the source's lengths. Whole shapes need neither."}
	}, func() {
		p.canvas.Unfocus()
		p.bench.TypeScale([]string{session.AutoScale, ""}[indexOf(isAuto())])
	})
	problem := p.note(controlsRoom, alarm(p.look), func() string {
		if _, err := p.bench.ScaleField(); err != nil {
			return err.Error()
		}
		return ""
	})
	return column(2, p.labelled("Scale", optionLabelWidth, container.NewGridWithRows(1, auto, factor)), problem)
}

// progressBar fills the Match button, an equal part for each stage.
func (p *matchPanel) progressBar() fyne.CanvasObject {
	stages := []algo.Stage{algo.StagePrepare, algo.StageSeed, algo.StageGrow, algo.StageComplete, algo.StageRefine}
	bar := &canvas.Rectangle{FillColor: translucent(p.look.Accent, 0x48), CornerRadius: 6}
	watch(p.kit, func() float64 {
		if p := p.bench.Progress(); p != nil {
			return (float64(max(slices.Index(stages, p.Stage), 0)) + min(p.Done, 1)) / float64(len(stages))
		}
		return 0
	}, func(done float64) {
		bar.Hidden = !(done > 0)
		bar.Resize(fyne.NewSize(max(float32(done)*controlsRoom, 12), 34))
		bar.Refresh()
	})
	return container.NewWithoutLayout(bar)
}

// stageVerb names a stage as work under way: "complete" would read as done.
func stageVerb(stage algo.Stage) string { return strings.TrimSuffix(string(stage), "e") + "ing" }
