package gui

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/algo/atlas"
	"kedge/app/dataset"
	"kedge/app/study"
	"kedge/app/workbench"
	"kedge/icons"
)

func (f *fileDialogs) chooseCollection() {
	f.choose(request{
		title: "Open a folder of shapes, a list of files or an atlas's results", extensions: dataset.ListExtensions,
		takesFolder: true, chosen: f.bench.OfferAtlas,
	})
}

// askForAtlas lets the user settle a study, and builds it. The one that is open keeps its folder.
func (f *fileDialogs) askForAtlas(offered *study.Study, isOpen bool) {
	const labelWidth = 76
	s := *offered
	folder, groups := newEntry(f.kit, ""), newEntry(f.kit, "A table of names and groups, or nothing")
	folder.SetText(s.Folder)
	groups.SetText(s.Groups)
	enable(folder, !isOpen)
	browse := newChip(f.kit, chipFace{icon: icons.Open}, func() {
		f.choose(request{title: "Open a table of names and groups", extensions: []string{".csv", ".tsv", ".txt"}, chosen: groups.SetText})
	})
	names := []string{"The most central shape"}
	for _, file := range s.Files {
		names = append(names, filepath.Base(file))
	}
	template := widget.NewSelect(names, nil)
	chosen := 1 + slices.IndexFunc(s.Files, func(file string) bool { return file == s.Template || filepath.Base(file) == s.Template })
	if chosen == 0 && s.Template != "" { // as the command line has named it
		template.Options, chosen = append(template.Options, s.Template), len(names)
	}
	template.SetSelectedIndex(chosen)
	template.OnChanged = func(string) {
		s.Template = slices.Concat([]string{""}, s.Files, []string{offered.Template})[template.SelectedIndex()]
		f.canvas.Unfocus()
	}
	check := func(label string, setting *bool) fyne.CanvasObject {
		box := widget.NewCheck(label, func(on bool) {
			*setting = on
			f.canvas.Unfocus()
		})
		box.Checked = *setting
		return box
	}
	body := column(6,
		paragraph("Kedge lays one mesh on every shape, and finds their mean and its modes. A shape with a landmarks file of its own name "+
			"gives its landmarks to all. This runs in the background, and goes on from where it was if you stop it.", textSize, dialogWidth, f.look.Text),
		f.labelled("Results in", labelWidth, folder), f.labelled("Template", labelWidth, template),
		f.labelled("Groups", labelWidth, container.NewBorder(nil, nil, nil, browse, groups)),
		check("The files are the frames of a sequence", &s.Sequence), check("Any shape may lack parts", &s.Options.Partial),
		check("Keep size in the statistics", &s.KeepSize))
	build := answer{label: "Build", primary: true, do: func() {
		if s.Folder, s.Groups = folder.Text, groups.Text; isOpen {
			f.bench.Atlas().Rebuild(s.Settings)
		} else {
			f.bench.BuildAtlas(&s)
		}
	}}
	m := f.showModal(fmt.Sprintf("An atlas of %d shapes", len(s.Files)), sized(dialogWidth, 0, body), answer{label: "Cancel"}, build)
	folder.OnSubmitted = func(string) { f.give(m, build) }
	groups.OnSubmitted = folder.OnSubmitted
}

// newAtlasProgress fills the window until an atlas has been built for the first time.
func newAtlasProgress(k *kit, bench *workbench.Workbench) fyne.CanvasObject {
	const width, mostNamed = 420, 6
	a := bench.Atlas()
	isBuilding := func() bool { return a.Progress() != nil }
	doing := k.live(text("", textSize, k.look.Muted), func() string {
		if isBuilding() {
			return a.Doing()
		}
		return "Stopped. What is finished is kept."
	})
	done := card(k.look.Accent, 3, spacer())
	watch(k, func() float32 {
		if p := a.Progress(); p != nil {
			return float32(p.Done)
		}
		return 0
	}, func(share float32) { place(done, 0, 0, share*width, 6) })
	latest := column(2)
	watch(k, func() int { return len(a.Finished()) }, func(count int) {
		latest.Objects = nil
		for _, shape := range a.Finished()[:min(count, mostNamed)] {
			status := text(string(shape.Status), 12, k.look.Muted)
			if status.Alignment = fyne.TextAlignTrailing; shape.Status != atlas.Whole {
				status.Color = alarm(k.look)
			}
			latest.Add(container.NewStack(text(shorten(shape.Name, 12, width-80), 12, k.look.Text), status))
		}
		latest.Refresh()
	})
	stop := k.chip(func() chipFace {
		if isBuilding() {
			return chipFace{label: "Stop", filled: true}
		}
		return chipFace{label: "Go on", primary: true}
	}, func() {
		if isBuilding() {
			a.Stop()
		} else {
			a.Rebuild(a.Study.Settings)
		}
	})
	buttons := row(8, spacer(), sized(84, 32, newChip(k, chipFace{label: "Close", filled: true}, bench.CloseAtlas)), sized(84, 32, stop))
	content := column(10, bold(text(shorten(a.Name(), 20, width-30), 20, k.look.Text)), doing,
		sized(width, 6, card(field(k.look), 3, container.NewWithoutLayout(done))), sized(0, 19*mostNamed, latest), buttons)
	return card(k.look.Stage, 0, container.NewCenter(card(k.look.Panel, 16, inset(28, 36, content))))
}
