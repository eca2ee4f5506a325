package gui

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

func (c *command) isEnabled() bool { return c.enabled == nil || c.enabled() }

// keys returns the command's shortcut as it is printed, or "".
func (c *command) keys() string {
	prefix := ""
	if c.modifier&ctrl != 0 {
		prefix = "Ctrl+"
		if runtime.GOOS == "darwin" {
			prefix = "Cmd+"
		}
	}
	if c.modifier&fyne.KeyModifierShift != 0 {
		prefix += "Shift+"
	}
	return prefix + string(c.key)
}

func (c *command) hint() string {
	label := strings.TrimSuffix(c.label, "…")
	if c.key == "" {
		return label
	}
	return label + " (" + c.keys() + ")"
}

func (c *command) shortcut() fyne.Shortcut {
	if c.modifier == ctrl && c.key == fyne.KeyZ {
		return &fyne.ShortcutUndo{} // which is what the driver sends for these keys
	}
	return &desktop.CustomShortcut{KeyName: c.key, Modifier: c.modifier}
}

func sameLabels(a, b []*command) bool {
	return slices.EqualFunc(a, b, func(x, y *command) bool { return x.label == y.label })
}

// flattened lists commands and all below them.
func flattened(commands []*command) []*command {
	var all []*command
	for _, c := range commands {
		if c == nil {
			continue
		}
		if all = append(all, c); c.children != nil {
			all = append(all, flattened(c.children())...)
		}
	}
	return all
}

// run does a command from a menu or a key. Under a dialog only Quit works.
func (w *window) run(c *command) {
	if input, typing := w.Canvas().Focused().(*entry); typing && c == w.cmd.undo {
		input.Undo()
		return
	}
	if c.isEnabled() && (len(w.modals) == 0 || c == w.cmd.quit) {
		c.do()
		w.Changed()
	}
}

// watchMenus sets the menu bar anew when an item's label or state changes.
func (w *window) watchMenus() {
	state := func() string {
		var all strings.Builder
		for _, m := range w.menus {
			for _, c := range flattened(m.commands) {
				fmt.Fprintln(&all, c.label, c.isEnabled(), c.checked != nil && c.checked())
			}
		}
		return all.String()
	}
	watch(w, state, func(string) {
		bar := fyne.NewMainMenu()
		for _, m := range w.menus {
			bar.Items = append(bar.Items, w.fyneMenu(m.label, m.commands))
		}
		w.SetMainMenu(bar)
	})
}

func (w *window) fyneMenu(label string, commands []*command) *fyne.Menu {
	menu := fyne.NewMenu(label)
	for _, c := range commands {
		if c == nil {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
			continue
		}
		item := &fyne.MenuItem{Label: c.label, Disabled: !c.isEnabled(), Checked: c.checked != nil && c.checked(), IsQuit: c == w.cmd.quit}
		if c.children == nil {
			item.Action = func() { w.run(c) }
		} else if c.isEnabled() {
			item.ChildMenu = w.fyneMenu(c.label, c.children())
		}
		// The menu bar of macOS would take a plain key away from an entry.
		if c.key != "" && (c.modifier != 0 || runtime.GOOS != "darwin") {
			item.Shortcut = c.shortcut()
		}
		menu.Items = append(menu.Items, item)
	}
	return menu
}

func (w *window) listenToKeys() {
	plain := map[fyne.KeyName]*command{}
	for _, m := range w.menus {
		for _, c := range flattened(m.commands) {
			if c.modifier != 0 {
				// For presenting, when there is no menu bar to catch it.
				w.Canvas().AddShortcut(c.shortcut(), func(fyne.Shortcut) { w.run(c) })
			} else if c.key != "" {
				plain[c.key] = c
			}
		}
	}
	w.Canvas().AddShortcut(&fyne.ShortcutRedo{}, func(fyne.Shortcut) { w.run(w.cmd.redo) })
	w.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		switch key, brush := event.Name, &w.stage.pointer.brushSteps; {
		case len(w.modals) > 0:
			w.modalKey(key)
		case key == fyne.KeyEscape:
			w.escape()
		case key == fyne.KeyLeftBracket:
			*brush = max(*brush-1, -5)
		case key == fyne.KeyRightBracket:
			*brush = min(*brush+1, 7)
		case plain[key] != nil:
			w.run(plain[key])
		}
		w.Changed()
	})
}

// escape backs out of one thing at a time.
func (w *window) escape() {
	switch {
	case w.presenting:
		w.setPresenting(false)
	case w.bench.Pending != nil:
		w.bench.Pending = nil
	default:
		w.bench.ClearSelection()
		w.setTool(pickTool)
	}
}
