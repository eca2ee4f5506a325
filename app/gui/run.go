// Package gui is Kedge's window, and the only importer of Fyne's widgets. The widgets hold
// no state of their own: each change goes to the workbench, and they are then brought in line with it.
package gui

import (
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"golang.org/x/term"

	_ "kedge/app/gui/internal/locale" // for its init
	"kedge/app/workbench"
	"kedge/icons"
	"kedge/render"
)

// Launch says what the window starts with.
type Launch struct {
	// Files are one or two shapes, a session, a data set or an atlas.
	Files []string
	// Run matches the files once they are open.
	Run bool
	// Demo opens and matches the built-in pair instead, and DemoAtlas the built-in collection.
	Demo, DemoAtlas bool
}

// Run shows the window until it is closed. It must be called on the main goroutine.
func Run(launch Launch) error {
	if err := render.CheckDisplay(); err != nil {
		return err
	}
	// With no ID Fyne keeps no preferences, whose file it would race itself for at exit.
	app.SetMetadata(fyne.AppMetadata{Name: "Kedge", Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID("")
	dropStopHook(application)
	application.SetIcon(fyne.NewStaticResource("kedge.png", icons.Application))
	settings, recovery := openState()
	w := newWindow(application, settings, recovery)

	var failure error
	application.Lifecycle().SetOnStarted(func() {
		w.stage.renderer, failure = render.New()
		if failure != nil {
			w.giveUp(failure)
			return
		}
		w.stage.software = w.stage.renderer.IsSoftware()
		w.bench.NewsInterval = w.stage.newsInterval()
		w.fitScreen()
		// Fyne's own handler would end GLFW under the renderer, and lose unsaved work.
		signal.Reset(os.Interrupt, syscall.SIGTERM)
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		go func() {
			<-signals
			signal.Stop(signals) // a second one ends the process at once
			w.kit.Post(func() { w.close(false) })
		}()

		// A focused entry has a cursor to blink.
		w.kit.dozer.start(func() bool { return w.Canvas().Focused() == nil })
		switch {
		case launch.DemoAtlas:
			w.bench.OpenSampleAtlas(workbench.SampleAtlases[0])
		case launch.Demo:
			w.bench.OpenSample(workbench.Samples[0])
		case len(launch.Files) > 0:
			w.bench.Open(launch.Files, launch.Run)
		}
		w.kit.Changed()
	})
	w.ShowAndRun()
	return failure
}

// giveUp ends the program, which then prints why. Started from a menu it has no terminal, so it shows that first.
func (w *window) giveUp(reason error) {
	if term.IsTerminal(int(os.Stderr.Fd())) {
		w.close(false)
		return
	}
	log.Print(reason)
	w.dialogs.ask("Kedge cannot draw here", reason.Error(), answer{label: "Quit", primary: true})
	w.kit.onSync(func() {
		if !w.dialogs.anyOpen() {
			w.close(false)
		}
	})
}

// openState finds the settings and the place for unsaved work. The window does without either.
func openState() (*workbench.Settings, *workbench.Recovery) {
	folder, err := os.UserConfigDir()
	if err != nil {
		log.Printf("settings and unsaved work will not be kept: %v", err)
		return workbench.LoadSettings(""), nil
	}
	recovery, err := workbench.NewRecovery(filepath.Join(folder, "kedge", "recovery"))
	if err != nil {
		log.Printf("unsaved work will not be kept after a crash: %v", err)
	}
	return workbench.LoadSettings(filepath.Join(folder, "kedge", "settings.json")), recovery
}

// dropStopHook removes Fyne's saving of preferences at exit, of which there are none. It is
// posted to a queue that is closing just then, which now and again ends in a panic.
func dropStopHook(application fyne.App) {
	if lifecycle, ok := application.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}
