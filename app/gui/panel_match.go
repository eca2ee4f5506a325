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

// matchPanel chooses the preset and how to take the source, and starts and cancels a match.
type matchPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newMatchPanel(k *kit, bench *workbench.Workbench, edit *editMenu) *matchPanel {
	p := &matchPanel{kit: k, bench: bench}
	presets := []algo.Preset{algo.Auto, algo.Paper}
	preset := p.segments([]string{"Auto", "Paper"},
		func() int { return max(slices.Index(presets, p.bench.Session.Options.Preset), 0) },
		editOptions(p.bench, func(o *algo.Options, i int) { session.SetPreset(o, presets[i]) }))
	partial := p.check("Partial", func() bool { return p.bench.Session.Options.Partial }, p.bench.SetPartial)
	points := p.check("As points", func() bool { return p.bench.Session.Options.Points }, editOptions(p.bench, func(o *algo.Options, on bool) { o.Points = on }))

	start := p.chip(func() chipFace {
		if progress := p.bench.Progress(); progress != nil {
			return chipFace{label: "Cancel (" + stageVerb(progress.Stage) + ")", filled: true, hint: edit.cancel.hint()}
		}
		face := chipFace{label: "Match", primary: true, disabled: !p.bench.HasPair(), hint: edit.match.hint()}
		if p.bench.Result() != nil {
			face.label = "Match again"
		}
		return face
	}, func() {
		if p.bench.Matching() {
			p.bench.Cancel()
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
			return chipFace{label: choice.label, hint: choice.hint, filled: true, on: cmp.Or(p.bench.Session.Options.Mirror, algo.MirrorNever) == choice.mirror}
		}, func() {
			p.bench.Session.Options.Mirror = choice.mirror
			p.bench.Edited()
		}))
	}
	return p.labelled("Mirror", optionLabelWidth, grid)
}

// scale is a field for the factor, beside a switch that has it found.
func (p *matchPanel) scale() fyne.CanvasObject {
	isAuto := func() bool { return p.bench.Session.Options.AutoScale }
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

// editOptions returns a callback that changes the options and notes the edit.
func editOptions[T any](bench *workbench.Workbench, change func(*algo.Options, T)) func(T) {
	return func(value T) {
		change(&bench.Session.Options, value)
		bench.Edited()
	}
}
