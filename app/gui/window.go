package gui

import (
	"errors"
	"image"
	"log"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render"
	"kedge/render/scene"
)

// window is the one window. It composes the panels, and hosts the workbench.
type window struct {
	fyne.Window
	app   fyne.App
	bench *workbench.Workbench

	kit      *kit
	dialogs  *dialogs
	files    *fileDialogs
	menus    *menuBar
	graphics graphics
	stage    *stage
	player   *player
	// forPair are the commands while a pair is on show.
	forPair commandSet
	// built is what the widgets were made for. atlasDesk is nil unless that is an atlas which has been built.
	built     subject
	atlasDesk *atlasDesk
	// inspector and strip are made anew by each build.
	inspector *inspector
	strip     *strip

	pages pages
	// presenting shows only the shapes, full screen.
	presenting bool
	// restoring is set while the window is on its way back to its own size.
	restoring bool
}

// subject is what the window shows: an atlas, with its viewer once it has been built, or else the pair.
type subject struct {
	atlas  *workbench.Atlas
	viewer *exhibit.Viewer
}

// pages are what a rebuild of the widgets must not forget.
type pages struct {
	inspector            inspectorPage
	advanced, hypotheses bool
}

// host is the window as the workbench sees it.
type host struct {
	*loop
	window *window
}

// Failed implements workbench.Host.
func (h host) Failed(err error) {
	what := "Kedge could not do that"
	if failure, ok := errors.AsType[*workbench.ActionError](err); ok {
		what = failure.What
	}
	h.window.dialogs.refuse(what, err)
}

// AskToSave implements workbench.Host.
func (h host) AskToSave(proceed func()) { h.window.files.askToSave(proceed) }

func newWindow(application fyne.App, settings *workbench.Settings, recovery *workbench.Recovery) *window {
	w := &window{Window: application.NewWindow("Kedge"), app: application}
	w.kit = &kit{loop: &loop{refresh: w.sync}, canvas: w.Canvas()}
	w.dialogs = &dialogs{kit: w.kit}
	w.kit.failed, w.kit.escaped = w.dialogs.refuse, func() { w.dialogs.modalKey(fyne.KeyEscape) }
	w.bench = workbench.New(host{w.kit.loop, w}, settings, recovery)
	w.stage = newStage(w.kit, &w.graphics, w.bench)
	w.bench.DrawThumbnail = w.stage.drawThumbnail
	w.bench.PlaceLandmarks = func() { w.stage.setTool(landmarkTool) }
	w.player = &player{loop: w.kit.loop, bench: w.bench, moving: w.stage.sliding}
	w.bench.Replay = func() { w.player.setPlaying(true) }
	w.files = &fileDialogs{dialogs: w.dialogs, bench: w.bench}
	exports := &exportDialogs{fileDialogs: w.files, renderer: func() *render.Renderer { return w.stage.renderer }}
	w.menus = newMenuBar(w.dialogs, exports.renderer,
		newFileMenu(w.bench, exports, w.player, w.quit), newEditMenu(w.bench, exports, w.stage),
		newViewMenu(w.bench, w.stage, w, &turntable{loop: w.kit.loop, bench: w.bench, moved: w.stage.moved}, func() { editTitles(w.dialogs, w.bench) }), newStepMenu(w.player), newPairsMenu(w.bench, w.files, w.askForNote))
	w.forPair = commandSet{
		menus: []menu{w.menus.file.menu, w.menus.edit.menu, w.menus.view.menu, w.menus.steps.menu, newTransferMenu(w.bench, w.files), w.menus.pairs.menu},
		undo:  w.menus.edit.undo, redo: w.menus.edit.redo, resize: w.stage.resizeBrush, pointerHelp: pointerHelp,
		others: map[fyne.KeyName]func(){fyne.KeyEscape: w.escape, fyne.KeyDelete: w.stage.deleteLandmark},
	}
	w.bench.DrawFrame = func(frame *scene.Frame) (*image.RGBA, error) { return picture.Draw(w.graphics.renderer, frame) }
	w.bench.AskForAtlas = func(s *study.Study) { w.files.askForAtlas(s, false) }
	w.bench.ConfirmLoss = func(words string, proceed func()) {
		w.dialogs.ask("Give up the corrections?", words, answer{label: "Give them up", do: proceed}, answer{label: "Cancel", primary: true})
	}

	w.SetPadded(false)
	w.SetMaster()
	w.SetCloseIntercept(w.quit)
	w.SetOnClosed(func() { w.shutDown(false) })
	w.SetOnDropped(func(at fyne.Position, uris []fyne.URI) {
		onStage := at.Subtract(application.Driver().AbsolutePositionForObject(w.stage))
		w.files.dropped(w.stage.sideAt(onStage), uris)
	})
	application.Settings().AddListener(func(fyne.Settings) { w.kit.Changed() })
	w.build()
	w.Resize(fyne.NewSize(settings.Size[0], settings.Size[1]))
	return w
}

func (w *window) wantedLook() view.Look {
	return lookFor(w.bench.Settings.Theme, w.app.Settings().ThemeVariant())
}

func (w *window) wantedSubject() subject {
	if a := w.bench.Atlas(); w.bench.ShowsAtlas {
		return subject{a, a.Viewer}
	}
	return subject{}
}

func (w *window) sync() {
	if w.presenting && w.bench.ShowsAtlas {
		w.setPresenting(false)
	}
	if w.wantedLook() != w.kit.look || w.wantedSubject() != w.built {
		w.build()
		return
	}
	w.kit.sync()
}

// build makes all panels anew: at the start, for another look or subject, and for presenting.
func (w *window) build() {
	k := w.kit
	if look := w.wantedLook(); look != k.look {
		k.look, w.bench.Look = look, look
		w.app.Settings().SetTheme(lookTheme{look})
	}
	k.reset()
	watch(k, w.title, w.SetTitle)
	tuneCollector(k, w.bench)
	if w.atlasDesk != nil {
		w.atlasDesk.player.setPlaying(false)
	}
	w.built, w.atlasDesk = w.wantedSubject(), nil
	var content fyne.CanvasObject
	switch {
	case w.built.viewer != nil:
		w.atlasDesk = newAtlasDesk(k, &w.graphics, w.bench, w.files, w.menus.file)
		content = w.atlasDesk.content
		w.menus.use(w.atlasDesk.menus.commandSet)
	case w.built.atlas != nil:
		content = newAtlasProgress(k, w.bench)
		w.menus.use(commandSet{menus: []menu{atlasFileMenu(w.bench, w.menus.file)}})
	default:
		content = w.pairContent()
		w.menus.use(w.forPair)
	}
	if w.presenting {
		w.SetMainMenu(nil)
	} else {
		w.menus.install(w.SetMainMenu)
	}
	w.SetContent(container.NewStack(content, container.New(floating{}, k.tooltip.layer)))
	k.sync()
}

func (w *window) pairContent() fyne.CanvasObject {
	k := w.kit
	k.onSync(w.stage.update)
	captions := newCaptions(k, w.bench, w.stage, w.menus.file.openShape, w.presenting)
	steps := newTransport(k, w.player, w.menus.steps, w.stage.sliding)
	if !w.presenting {
		return w.desk(captions, steps)
	}
	bar := newPresentationBar(k, func() string { return w.bench.Caption() }, steps, w.menus.view.leave).content
	return container.New(edges{bottom: bar}, container.NewStack(w.stage, captions.content), bar)
}

// desk lays the panels round the stage. They have no ground but the window's own: each
// layer costs frames under software rendering.
func (w *window) desk(captions *captions, steps *transport) fyne.CanvasObject {
	k, bench, menus := w.kit, w.bench, w.menus
	inUse := func() bool { return bench.HasShape() || bench.Walk() != nil }
	controls := newControls(k, bench, w.stage, w.player, menus.file, menus.edit, &w.pages)
	w.inspector = newInspector(k, bench, w.stage, menus.view, menus.file, &w.pages)
	left := k.when(func() bool { return bench.Settings.Controls && bench.HasShape() }, k.sidePanel(controlsWidth, controls.content, true))
	right := k.when(func() bool { return bench.Settings.Inspector && bench.HasShape() }, k.sidePanel(inspectorWidth, w.inspector.content, false))

	views, status := newViewBar(k, bench, menus.view.modes, w.stage.sliding), newStatusLine(k, bench, w.stage.instruction)
	w.strip = newStrip(k, bench, menus.pairs, newFilmstrip(k, bench))
	bottom := k.when(inUse, column(0, w.strip.content, k.rule(), inset(5, 10, column(2, views.content, steps.content, inset(0, 4, status.content)))))

	notices := newNoticeBars(k, bench, w.stage).content
	scene := container.NewStack(sized(leastStageWidth, leastStageHeight, w.stage), captions.content,
		container.New(floating{}, newToolbar(k, bench.HasShape, menus.edit.tools, menus.view).content), k.when(func() bool { return !inUse() }, newWelcome(k, bench.Working, menus.file, menus.pairs.open).content))
	middle := container.New(edges{top: notices}, notices, scene)
	content := container.New(edges{bottom: bottom, left: left, right: right}, middle, bottom, left, right)
	// Fyne lays a container out again when its least size changes, not when a part is hidden.
	visible := func() [5]bool {
		return [5]bool{left.Visible(), right.Visible(), bottom.Visible(), notices.Visible(), w.strip.content.Visible()}
	}
	watch(k, visible, func([5]bool) {
		content.Layout.Layout(content.Objects, content.Size())
		middle.Layout.Layout(middle.Objects, middle.Size())
	})
	return content
}

// fitScreen shrinks a window that is too large, and folds the inspector away if that leaves the shapes no room.
func (w *window) fitScreen() {
	settings := w.bench.Settings
	wanted := fyne.NewSize(settings.Size[0], settings.Size[1])
	if size := fitted(wanted, largestScreen(), w.Canvas().Scale()); size != wanted {
		settings.Inspector = settings.Inspector && size.Width >= roomyWidth
		w.Resize(size)
		w.CenterOnScreen()
	}
}

func (w *window) isPresenting() bool { return w.presenting }

func (w *window) setPresenting(on bool) {
	if on == w.presenting {
		return
	}
	if on {
		w.rememberSize()
	}
	w.presenting, w.player.repeats, w.stage.tool, w.stage.hovered = on, on, pickTool, nil
	w.stage.presenting = on
	w.build()
	w.SetFullScreen(on)
	w.player.setPlaying(on)
	if !on {
		w.restoreSize()
	}
}

// restoreSize gives the window its size again after a presentation. Fyne leaves it as large as the screen, and
// the window manager takes a moment to let it go, so the size is set once more after that.
func (w *window) restoreSize() {
	const moment = 400 * time.Millisecond
	size := fyne.NewSize(w.bench.Settings.Size[0], w.bench.Settings.Size[1])
	w.restoring = true
	w.Resize(size)
	w.kit.after(moment, func() {
		if w.restoring = false; !w.presenting {
			w.Resize(size)
			w.CenterOnScreen()
		}
	})
}

// askForVertex gives the keys to the inspector's field for a source vertex.
func (w *window) askForVertex() {
	w.bench.Settings.Inspector, w.pages.inspector = true, inspectPage
	w.sync()
	w.Canvas().Focus(w.inspector.vertex.goTo[session.Source])
}

// askForNote gives the keys to the field for the current pair's note.
func (w *window) askForNote() {
	if !w.presenting {
		w.Canvas().Focus(w.strip.note)
	}
}

// escape backs out of one thing at a time.
func (w *window) escape() {
	switch {
	case w.presenting:
		w.setPresenting(false)
	case w.bench.PendingEnd() != nil:
		w.bench.DropPendingEnd()
	case w.bench.Display().Landing != nil:
		w.bench.Display().Landing = nil
	default:
		w.bench.ClearSelection()
		w.stage.setTool(pickTool)
	}
}

func (w *window) title() string {
	if a := w.built.atlas; a != nil {
		return a.Name() + a.State() + " - Kedge"
	}
	name := w.bench.Session.Title()
	if w.bench.Path != "" {
		name = filepath.Base(w.bench.Path)
	}
	switch {
	case name == "":
		return "Kedge"
	case w.bench.Matching():
		name += " (matching)"
	case w.bench.Unsaved():
		name += " (unsaved)"
	}
	return name + " - Kedge"
}

func (w *window) rememberSize() {
	if size := w.Canvas().Size(); !w.presenting && !w.restoring && !size.IsZero() {
		w.bench.Settings.Size = [2]float32{size.Width, size.Height}
	}
}

// quit waits for the files that are being written, asks about unsaved work, and closes.
func (w *window) quit() {
	w.dialogs.closeModals()
	w.bench.Quitting(func() { w.close(true) })
}

// close ends the program. Unless discarded, unsaved work is offered at the next start.
func (w *window) close(discard bool) {
	w.shutDown(discard)
	w.app.Quit()
}

// shutDown must come before Fyne ends GLFW, which the renderer may be using.
func (w *window) shutDown(discard bool) {
	if w.kit.closed.Swap(true) {
		return
	}
	w.kit.dozer.stop()
	w.rememberSize()
	if err := w.bench.Close(discard); err != nil {
		log.Printf("not all was written: %v", err)
	}
	if w.stage.renderer != nil {
		w.stage.renderer.Close()
	}
}
