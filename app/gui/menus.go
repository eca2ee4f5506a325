package gui

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/render"
)

// commandSet is all that the user can ask for while the window shows a pair, or an atlas.
type commandSet struct {
	menus []menu
	// undo and redo may be nil.
	undo, redo *command
	// others holds the keys that no menu lists. resize, if set, hears of those for larger, with 1, and smaller.
	others      map[fyne.KeyName]func()
	resize      func(steps float64)
	pointerHelp [][2]string
}

// menuBar holds the commands for a pair, and gives a set of commands its menus and keys.
type menuBar struct {
	*dialogs
	file  *fileMenu
	edit  *editMenu
	view  *viewMenu
	steps *stepMenu
	pairs *pairsMenu
	help  menu

	// commandSet is the one in use, and shortcuts are its keys that the canvas knows of.
	commandSet
	shortcuts []fyne.Shortcut
}

func newMenuBar(d *dialogs, renderer func() *render.Renderer, file *fileMenu, edit *editMenu, view *viewMenu, steps *stepMenu, pairs *pairsMenu) *menuBar {
	b := &menuBar{dialogs: d, file: file, edit: edit, view: view, steps: steps, pairs: pairs}
	b.help = menu{"Help", []*command{
		newCommand("Mouse and shortcuts", func() { d.showShortcuts(b.commandSet) }).on(0, fyne.KeyF1),
		newCommand("About Kedge", func() { d.showAbout(renderer()) }),
	}}
	return b
}

// use puts a set of commands in place of the last.
func (b *menuBar) use(set commandSet) {
	b.commandSet = set
	b.menus = append(slices.Clip(b.menus), b.help)
	b.listenToKeys()
}

// run does a command from a menu or a key. Under a dialog only Quit works.
func (b *menuBar) run(c *command) {
	if input, typing := b.canvas.Focused().(*entry); typing && c == b.undo {
		input.Undo()
		return
	}
	if c.isEnabled() && (!b.anyOpen() || c == b.file.quit) {
		c.do()
		b.Changed()
	}
}

// install sets the menu bar anew when an item's label or state changes.
func (b *menuBar) install(set func(*fyne.MainMenu)) {
	state := func() string {
		var all strings.Builder
		for _, m := range b.menus {
			for _, c := range flattened(m.commands) {
				fmt.Fprintln(&all, c.label, c.isEnabled(), c.checked != nil && c.checked())
			}
		}
		return all.String()
	}
	watch(b.kit, state, func(string) {
		bar := fyne.NewMainMenu()
		for _, m := range b.menus {
			bar.Items = append(bar.Items, b.fyneMenu(m.label, m.commands))
		}
		set(bar)
	})
}

func (b *menuBar) fyneMenu(label string, commands []*command) *fyne.Menu {
	menu := fyne.NewMenu(label)
	for _, c := range commands {
		if c == nil {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
			continue
		}
		item := &fyne.MenuItem{Label: c.label, Disabled: !c.isEnabled(), Checked: c.checked != nil && c.checked(), IsQuit: c == b.file.quit}
		if c.children == nil {
			item.Action = func() { b.run(c) }
		} else if c.isEnabled() {
			item.ChildMenu = b.fyneMenu(c.label, c.children())
		}
		// The menu bar of macOS would take a plain key away from an entry.
		if c.key != "" && (c.modifier != 0 || runtime.GOOS != "darwin") {
			item.Shortcut = c.shortcut()
		}
		menu.Items = append(menu.Items, item)
	}
	return menu
}
