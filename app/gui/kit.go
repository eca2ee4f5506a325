package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/view"
)

// kit makes the panels' widgets, in one look, and keeps them in line with the workbench.
type kit struct {
	*loop
	canvas fyne.Canvas
	look   view.Look
	// pointed is the chip that the pointer last came onto, until it leaves.
	pointed *chip
	tooltip *tooltip
	// failed tells the user what was not done and why, and escaped hears of Escape in an entry.
	failed  func(what string, err error)
	escaped func()

	// watchers update the widgets; syncing is set while they run, and while widgets are made.
	watchers []func()
	syncing  bool
}

// reset forgets all widgets, before new ones are made.
func (k *kit) reset() {
	k.watchers, k.pointed, k.syncing = nil, nil, true
	k.tooltip = newTooltip(k)
}

// hint returns the help for the chip under the pointer. A chip that is hidden or removed
// never hears of the pointer leaving, and then has no place in the window.
func (k *kit) hint() string {
	if k.pointed == nil || placeOf(k.pointed).IsZero() {
		return ""
	}
	return k.pointed.face.hint
}

// sync brings all widgets up to date.
func (k *kit) sync() {
	k.syncing = true
	for _, watcher := range k.watchers {
		watcher()
	}
	k.syncing = false
}

// onSync calls update at every sync.
func (k *kit) onSync(update func()) { k.watchers = append(k.watchers, update) }

// watch calls apply whenever get's answer changes, and for the first answer.
func watch[T comparable](k *kit, get func() T, apply func(T)) {
	watchWith(k, get, func(a, b T) bool { return a == b }, apply)
}

func watchWith[T any](k *kit, get func() T, equal func(a, b T) bool, apply func(T)) {
	var last T
	known := false
	k.onSync(func() {
		now := get()
		if !known || !equal(now, last) {
			last, known = now, true
			apply(now)
		}
	})
}

// act returns a widget's callback: it makes the change, unless the widget was set by a
// watcher, and hands the keys back to the window.
func act[T any](k *kit, change func(T)) func(T) {
	return func(value T) {
		if !k.syncing {
			change(value)
			k.canvas.Unfocus()
			k.Changed()
		}
	}
}

// when shows an object only while a condition holds.
func (k *kit) when(condition func() bool, object fyne.CanvasObject) fyne.CanvasObject {
	watch(k, condition, func(shown bool) {
		if shown {
			object.Show()
		} else {
			object.Hide()
		}
	})
	return object
}

func (k *kit) rule() fyne.CanvasObject {
	rule := canvas.NewRectangle(k.look.Rule)
	rule.SetMinSize(fyne.NewSize(1, 1))
	return rule
}

func (k *kit) sidePanel(width float32, content fyne.CanvasObject, onLeft bool) fyne.CanvasObject {
	rule := k.rule()
	sides := edges{left: rule}
	if onLeft {
		sides = edges{right: rule}
	}
	return sized(width, 0, container.New(sides, rule, content))
}
