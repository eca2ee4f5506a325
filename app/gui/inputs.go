package gui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/icons"
	"kedge/render/scene"
)

// entry is a line of input that Escape leaves.
type entry struct {
	widget.Entry
	kit *kit
	// onKey, if set, is asked first, and reports whether it took the key.
	onKey func(fyne.KeyName) bool
	// onLeave, if set, hears of the keys going elsewhere.
	onLeave func()
}

func newEntry(k *kit, placeholder string) *entry {
	e := &entry{kit: k}
	e.ExtendBaseWidget(e)
	e.PlaceHolder, e.Wrapping = placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	return e
}

func (e *entry) TypedKey(event *fyne.KeyEvent) {
	if e.onKey != nil && e.onKey(event.Name) {
		return
	}
	if event.Name != fyne.KeyEscape {
		e.Entry.TypedKey(event)
		return
	}
	e.kit.canvas.Unfocus()
	e.kit.escaped()
}

func (e *entry) FocusLost() {
	if e.Entry.FocusLost(); e.onLeave != nil {
		e.onLeave()
	}
}

func (e *entry) focused() bool { return e.kit.canvas.Focused() == e }

// boundEntry is an entry for a value of the workbench, which takes each valid edit at once.
func (k *kit) boundEntry(get func() string, set func(string) error) *entry {
	e := newEntry(k, "")
	e.OnChanged = func(typed string) {
		if !k.syncing {
			_ = set(typed) // half a number is no error yet: Enter says what is wrong
			k.Changed()
		}
	}
	e.OnSubmitted = act(k, func(typed string) {
		if err := set(typed); err != nil {
			k.failed("That value was not taken", err)
		}
	})
	k.onSync(func() {
		if value := get(); !e.focused() && e.Text != value {
			e.SetText(value)
		}
	})
	return e
}

func (k *kit) check(label string, get func() bool, set func(bool)) *widget.Check {
	check := widget.NewCheck(label, act(k, set))
	watch(k, get, check.SetChecked)
	return check
}

// choice is a drop-down list. Its options may repeat a name, so it goes by position.
func (k *kit) choice(options func() []string, get func() int, set func(int)) *widget.Select {
	list := widget.NewSelect(nil, nil)
	list.PlaceHolder = " "
	list.OnChanged = act(k, func(string) { set(list.SelectedIndex()) })
	k.onSync(func() {
		names := slices.Clone(options())
		for i := range names {
			for slices.Contains(names[:i], names[i]) {
				names[i] += " "
			}
		}
		if !slices.Equal(names, list.Options) {
			list.SetOptions(names)
		}
		if index := get(); index >= 0 && index < len(names) && list.Selected != names[index] {
			list.SetSelectedIndex(index)
		}
	})
	return list
}

// slider runs from 0 to 1.
func (k *kit) slider(enabled func() bool, get func() float64, set func(float64)) fyne.CanvasObject {
	return k.steppedSlider(0, 1, 0.01, enabled, get, set)
}

func (k *kit) steppedSlider(low, high, step float64, enabled func() bool, get func() float64, set func(float64)) fyne.CanvasObject {
	slider := widget.NewSlider(low, high)
	slider.Step, slider.OnChanged = step, act(k, set)
	watch(k, get, slider.SetValue)
	watch(k, enabled, func(on bool) { enable(slider, on) })
	// Fyne draws a slider in the text's colour, and its track in the inputs'.
	look := k.look
	look.Text, look.Panel = look.Accent, scene.Mix(look.Rule, look.Muted, 0.2)
	return container.NewThemeOverride(slider, lookTheme{look})
}

// labelled puts a name to the left of a control.
func (k *kit) labelled(name string, width float32, control fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, sized(width, 0, text(name, textSize, k.look.Muted)), nil, control)
}

// segments is a row of chips of which one is on.
func (k *kit) segments(labels []string, get func() int, set func(int)) fyne.CanvasObject {
	grid := container.NewGridWithRows(1)
	for i, label := range labels {
		grid.Add(k.chip(func() chipFace { return chipFace{label: label, on: get() == i, filled: true} }, func() { set(i) }))
	}
	return grid
}

func enable(control fyne.Disableable, on bool) {
	if on {
		control.Enable()
	} else {
		control.Disable()
	}
}

func indexOf(on bool) int {
	if on {
		return 1
	}
	return 0
}

// fold is a section whose heading shows and hides its body.
func (k *kit) fold(title, hint string, unfolded *bool, body fyne.CanvasObject) fyne.CanvasObject {
	toggle := k.chip(func() chipFace {
		if *unfolded {
			return chipFace{icon: icons.Down, hint: hint}
		}
		return chipFace{icon: icons.Next, hint: hint}
	}, func() { *unfolded = !*unfolded })
	whole := newChip(k, chipFace{hint: hint}, toggle.do)
	return column(4, container.NewStack(whole, k.heading(titled(title), toggle)), k.when(func() bool { return *unfolded }, body))
}
