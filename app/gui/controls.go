package gui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
	"kedge/render/scene"
)

const (
	controlsWidth  = 224
	inspectorWidth = 252
	panelMargin    = 12
	controlsRoom   = controlsWidth - 2*panelMargin - 1
)

// controls is the left panel: what is matched, and how.
func (w *window) controls() fyne.CanvasObject {
	return container.NewVScroll(inset(6, panelMargin, column(6,
		w.heading(titled("Shapes"), w.button(chipFace{icon: icons.Swap}, w.cmd.swap)),
		w.shapeCard(session.Source), w.shapeCard(session.Target),
		inset(3, 0, w.matchSection()), w.hypotheses(),
		w.rule(), w.landmarks(), w.rule(), w.maps(), w.rule(), w.advanced())))
}

func (w *window) shapeCard(side session.Side) fyne.CanvasObject {
	role := []string{"Source", "Target"}[side]
	about := func(describe func(*view.Subject) string, otherwise string) func() string {
		return func() string {
			if subject := w.bench.Subjects[side]; subject != nil {
				return describe(subject)
			}
			return otherwise
		}
	}
	name := w.live(text("", textSize, w.look.Text),
		about(func(s *view.Subject) string { return shorten(s.Shape.Name, textSize, controlsRoom-20) }, "Choose a file…"))
	summary := w.live(text("", smallSize, w.look.Muted), about(func(s *view.Subject) string { return role + ", " + s.Summary() }, role))
	repairs := w.note(controlsRoom, scene.Mix(warningAmber, w.look.Text, 0.3), about(func(s *view.Subject) string {
		if repaired := s.Surface.Repairs().String(); repaired != "" {
			return "Repaired: " + repaired
		}
		return ""
	}, ""))
	return column(3, container.NewStack(w.button(chipFace{filled: true}, w.cmd.openShape[side]), inset(5, 10, column(0, name, summary))), repairs)
}

func (w *window) options() *algo.Options { return &w.bench.Session.Options }

// editOptions returns a callback that changes the options and notes the edit.
func editOptions[T any](w *window, change func(*algo.Options, T)) func(T) {
	return func(value T) {
		change(w.options(), value)
		w.bench.Edited()
	}
}

func (w *window) matchSection() fyne.CanvasObject {
	presets := []algo.Preset{algo.Auto, algo.Paper}
	preset := w.segments([]string{"Auto", "Paper"},
		func() int { return max(slices.Index(presets, w.options().Preset), 0) },
		editOptions(w, func(o *algo.Options, i int) { session.SetPreset(o, presets[i]) }))
	partial := w.check("Partial", func() bool { return w.options().Partial }, editOptions(w, func(o *algo.Options, on bool) { o.Partial = on }))
	points := w.check("As points", func() bool { return w.options().Points }, editOptions(w, func(o *algo.Options, on bool) { o.Points = on }))

	start := w.chip(func() chipFace {
		if progress := w.bench.Progress(); progress != nil {
			return chipFace{label: "Cancel (" + stageVerb(progress.Stage) + ")", filled: true, hint: w.cmd.cancel.hint()}
		}
		face := chipFace{label: "Match", primary: true, disabled: !w.hasPair(), hint: w.cmd.match.hint()}
		if w.bench.Result() != nil {
			face.label = "Match again"
		}
		return face
	}, func() {
		if w.matching() {
			w.bench.Cancel()
		} else {
			w.cmd.match.do()
		}
	})
	return column(4, w.labelled("Preset", 48, preset), container.NewGridWithRows(1, partial, points),
		sized(0, 34, container.NewStack(start, w.progressBar())))
}

// stageVerb names a stage as work under way: "complete" would read as done.
func stageVerb(stage algo.Stage) string { return strings.TrimSuffix(string(stage), "e") + "ing" }

// progressBar fills the Match button, an equal part for each stage.
func (w *window) progressBar() fyne.CanvasObject {
	stages := []algo.Stage{algo.StagePrepare, algo.StageSeed, algo.StageGrow, algo.StageComplete, algo.StageRefine}
	bar := &canvas.Rectangle{FillColor: translucent(w.look.Accent, 0x48), CornerRadius: 6}
	watch(w, func() float64 {
		if p := w.bench.Progress(); p != nil {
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

// hypotheses offers each seed that the match on show weighed.
func (w *window) hypotheses() fyne.CanvasObject {
	const most = 4
	seeds := func() []algo.Hypothesis {
		if result := w.bench.Result(); result != nil {
			return result.Hypotheses
		}
		return nil
	}
	choices := container.NewGridWithRows(1)
	for i := range most {
		choices.Add(w.when(func() bool { return i < len(seeds()) }, w.chip(func() chipFace {
			if i >= len(seeds()) {
				return chipFace{}
			}
			face := chipFace{label: fmt.Sprint(i), filled: true, on: w.bench.Session.Run().Hypothesis == i}
			face.hint = fmt.Sprintf("Match from hypothesis %d, whose cost is %.2f times the best one's", i, seeds()[i].Cost)
			return face
		}, func() { w.bench.Match(i) })))
	}
	watch(w, func() int { return len(seeds()) }, func(int) { choices.Refresh() })
	return w.when(func() bool { return len(seeds()) > 1 }, w.labelled("Hypothesis", 72, choices))
}

func (w *window) landmarks() fyne.CanvasObject {
	const mostListed = 12
	list := column(0)
	watchWith(w, func() []algo.Landmark { return w.options().Landmarks }, slices.Equal, func(landmarks []algo.Landmark) {
		list.Objects, list.Hidden = nil, len(landmarks) == 0
		for i, l := range landmarks[:min(len(landmarks), mostListed)] {
			dot := container.NewCenter(sized(11, 11, &canvas.Rectangle{FillColor: view.LandmarkColour(i), CornerRadius: 5.5}))
			remove := newChip(w, chipFace{icon: icons.Close, hint: "Remove this landmark"}, func() {
				if at := slices.Index(w.options().Landmarks, l); at >= 0 {
					w.bench.Session.RemoveLandmark(at)
					w.bench.Edited()
				}
			})
			list.Objects = append(list.Objects, row(8, dot, text(fmt.Sprintf("%d to %d", l.Source, l.Target), 12, w.look.Text), spacer(), remove))
		}
		if more := len(landmarks) - mostListed; more > 0 {
			list.Objects = append(list.Objects, text("and "+view.Count(more)+" more", smallSize, w.look.Muted))
		}
		list.Refresh()
	})
	c := &w.cmd
	return column(0, w.heading(titled("Landmarks"), w.button(chipFace{icon: icons.Undo}, c.undo), w.button(chipFace{icon: icons.Redo}, c.redo),
		w.button(chipFace{icon: icons.Landmark, filled: true}, c.tools[landmarkTool])), list)
}

// advanced holds every parameter. An empty field takes the preset's value, which it shows in grey.
func (w *window) advanced() fyne.CanvasObject {
	help := func(line string) fyne.CanvasObject {
		return paragraph(strings.ToUpper(line[:1])+line[1:]+".", smallSize, controlsRoom, w.look.Muted)
	}
	body := column(10,
		help("Partial: the shapes are in the same units, and either may lack parts of the other"),
		help("As points: ignore the triangles and match both shapes as clouds"))
	for _, p := range session.Parameters {
		if p.Bool != nil {
			check := w.check(p.Label, func() bool { return *p.Bool(w.options()) }, editOptions(w, func(o *algo.Options, on bool) { *p.Bool(o) = on }))
			body.Add(column(0, check, help(p.Help)))
			continue
		}
		input := w.boundEntry(func() string { return p.Text(*w.options()) }, func(typed string) error {
			defer w.bench.Edited()
			return p.Set(w.options(), typed)
		})
		watch(w, func() string { return p.Text(algo.Defaults(w.options().Preset)) }, input.SetPlaceHolder)
		body.Add(column(2, row(0, text(p.Label, textSize, w.look.Text), spacer(), sized(70, 0, input)), help(p.Help)))
	}
	start := w.check("Start from this map", func() bool { return w.options().Init != nil }, editOptions(w, func(o *algo.Options, on bool) {
		if o.Init = nil; on && w.hasMap() {
			o.Init = w.bench.Step().Map
		}
	}))
	watch(w, w.hasMap, func(on bool) { enable(start, on) })
	body.Add(column(0, start, help("take the map that is on show now in place of the seed")))

	toggle := w.chip(func() chipFace {
		return chipFace{icon: map[bool]icons.Icon{false: icons.Next, true: icons.Down}[w.pages.advanced], hint: "Show or hide all options of the matcher"}
	}, func() { w.pages.advanced = !w.pages.advanced })
	whole := newChip(w, chipFace{hint: toggle.face.hint}, toggle.do)
	return column(4, container.NewStack(whole, w.heading(titled("Advanced"), toggle)), w.when(func() bool { return w.pages.advanced }, body))
}
