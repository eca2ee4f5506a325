package gui

import (
	"log"
	"path/filepath"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render"
)

// window is the one window. It hosts the workbench.
type window struct {
	fyne.Window
	app      fyne.App
	bench    *workbench.Workbench
	renderer *render.Renderer
	look     view.Look

	stage  *stage
	player player
	menus  []menu
	cmd    named
	goTo   [2]*entry
	modals []*modal
	// pages are what a rebuild of the widgets must not forget.
	pages struct{ display, advanced bool }

	tool tool
	// hovered is the vertex under the pointer, and hint the help for the control under it.
	hovered *view.Vertex
	hint    string
	// presenting shows only the shapes, full screen.
	presenting bool

	// watchers bring the widgets in line with the workbench; syncing is set while they run.
	watchers        []func()
	syncing, queued bool
	closed          atomic.Bool
	dozer           dozer
}

func newWindow(application fyne.App, settings *workbench.Settings, recovery *workbench.Recovery) *window {
	w := &window{Window: application.NewWindow("Kedge"), app: application}
	w.bench = workbench.New(w, settings, recovery)
	w.player.window = w
	w.stage = newStage(w)
	w.menus = w.commands()
	w.SetPadded(false)
	w.SetMaster()
	w.SetCloseIntercept(w.quit)
	w.SetOnClosed(func() { w.shutDown(false) })
	w.SetOnDropped(w.dropped)
	w.listenToKeys()
	application.Settings().AddListener(func(fyne.Settings) { w.Changed() })
	w.build()
	w.Resize(fyne.NewSize(settings.Size[0], settings.Size[1]))
	return w
}

// Post implements workbench.Host.
func (w *window) Post(f func()) {
	if !w.closed.Load() {
		fyne.Do(func() {
			if !w.closed.Load() {
				f()
			}
		})
		w.dozer.wake()
	}
}

// Changed implements workbench.Host. Many changes in a row cost one pass over the widgets.
func (w *window) Changed() {
	if !w.queued {
		w.queued = true
		w.Post(w.sync)
	}
}

// Failed implements workbench.Host.
func (w *window) Failed(err error) {
	w.ask("That did not work", err.Error(), answer{label: "OK", primary: true})
}

func (w *window) sync() {
	w.queued = false
	if w.wantedLook() != w.look {
		w.build()
		return
	}
	w.syncing = true
	for _, watcher := range w.watchers {
		watcher()
	}
	w.syncing = false
}

// watch calls apply whenever get's answer changes, and for the first answer.
func watch[T comparable](w *window, get func() T, apply func(T)) {
	watchWith(w, get, func(a, b T) bool { return a == b }, apply)
}

func watchWith[T any](w *window, get func() T, equal func(a, b T) bool, apply func(T)) {
	var last T
	known := false
	w.watchers = append(w.watchers, func() {
		if now := get(); !known || !equal(now, last) {
			last, known = now, true
			apply(now)
		}
	})
}

// act returns a widget's callback: it makes the change, unless the widget was set by a
// watcher, and hands the keys back to the window.
func act[T any](w *window, change func(T)) func(T) {
	return func(value T) {
		if !w.syncing {
			change(value)
			w.Canvas().Unfocus()
			w.Changed()
		}
	}
}

// when shows an object only while a condition holds.
func (w *window) when(condition func() bool, object fyne.CanvasObject) fyne.CanvasObject {
	watch(w, condition, func(shown bool) {
		if shown {
			object.Show()
		} else {
			object.Hide()
		}
	})
	return object
}

// build makes all widgets anew: at the start, for another look, and for presenting.
func (w *window) build() {
	if look := w.wantedLook(); look != w.look {
		w.look, w.bench.Look = look, look
		w.app.Settings().SetTheme(lookTheme{look})
	}
	w.watchers, w.hint, w.syncing = nil, "", true
	watch(w, w.title, w.SetTitle)
	w.watchers = append(w.watchers, w.stage.update)

	var content *fyne.Container
	if w.presenting {
		w.SetMainMenu(nil)
		bar := card(w.look.Stage, 0, w.presentationBar())
		content = container.New(edges{bottom: bar}, container.NewStack(w.stage, w.captions()), bar)
	} else {
		w.watchMenus()
		settings := w.bench.Settings
		left := w.when(func() bool { return settings.Controls && w.hasShape() }, w.sidePanel(controlsWidth, w.controls(), true))
		right := w.when(func() bool { return settings.Inspector && w.hasShape() }, w.sidePanel(inspectorWidth, w.inspector(), false))
		bottom, notices := w.when(w.hasShape, w.bottomBar()), w.notices()
		middle := container.New(edges{top: notices}, notices, container.NewStack(sized(460, 300, w.stage), w.captions(), w.toolbar(), w.welcome()))
		content = container.New(edges{bottom: bottom, left: left, right: right}, middle, bottom, left, right)
		// Fyne lays a container out again when its least size changes, not when a part is hidden.
		watch(w, func() [4]bool { return [4]bool{left.Visible(), right.Visible(), bottom.Visible(), notices.Visible()} }, func([4]bool) {
			content.Layout.Layout(content.Objects, content.Size())
			middle.Layout.Layout(middle.Objects, middle.Size())
		})
	}
	// The panels have no ground but the window's own: each layer costs frames under software rendering.
	w.SetContent(content)
	w.sync()
}

func (w *window) sidePanel(width float32, content fyne.CanvasObject, onLeft bool) fyne.CanvasObject {
	rule := w.rule()
	sides := edges{left: rule}
	if onLeft {
		sides = edges{right: rule}
	}
	return sized(width, 0, container.New(sides, rule, content))
}

func (w *window) rule() fyne.CanvasObject {
	rule := canvas.NewRectangle(w.look.Rule)
	rule.SetMinSize(fyne.NewSize(1, 1))
	return rule
}

func (w *window) hasShape() bool { return w.bench.Session.Title() != "" }

func (w *window) hasPair() bool { return w.bench.Session.HasPair() }

func (w *window) hasMap() bool { return w.bench.Step() != nil }

func (w *window) matching() bool { return w.bench.Progress() != nil }

func (w *window) title() string {
	name := w.bench.Session.Title()
	if w.bench.Path != "" {
		name = filepath.Base(w.bench.Path)
	}
	switch {
	case name == "":
		return "Kedge"
	case w.matching():
		name += " (matching)"
	case w.bench.Unsaved():
		name += " (unsaved)"
	}
	return name + " - Kedge"
}

func (w *window) setPresenting(on bool) {
	if on == w.presenting {
		return
	}
	if on {
		w.rememberSize()
	}
	w.presenting, w.tool, w.hovered = on, pickTool, nil
	w.build()
	w.SetFullScreen(on)
	w.player.setPlaying(on)
}

func (w *window) rememberSize() {
	if size := w.Canvas().Size(); !w.presenting && !size.IsZero() {
		w.bench.Settings.Size = [2]float32{size.Width, size.Height}
	}
}

// quit asks about unsaved work, and closes.
func (w *window) quit() {
	w.closeModals()
	w.bench.Replacing(func() { w.close(true) })
}

// close ends the program. Unless discarded, unsaved work is offered at the next start.
func (w *window) close(discard bool) {
	w.shutDown(discard)
	w.app.Quit()
}

// shutDown must come before Fyne ends GLFW, which the renderer may be using.
func (w *window) shutDown(discard bool) {
	if w.closed.Swap(true) {
		return
	}
	w.dozer.stop()
	w.rememberSize()
	if err := w.bench.Close(discard); err != nil {
		log.Printf("the settings were not saved: %v", err)
	}
	if w.renderer != nil {
		w.renderer.Close()
	}
}

func spacer() fyne.CanvasObject { return layout.NewSpacer() }
