package gui

import "fyne.io/fyne/v2"

// listenToKeys runs the commands by their keys. others holds the keys that no menu lists.
func (b *menuBar) listenToKeys(others map[fyne.KeyName]func()) {
	plain := map[fyne.KeyName]*command{}
	for _, m := range b.menus {
		for _, c := range flattened(m.commands) {
			if c.modifier != 0 {
				// For presenting, when there is no menu bar to catch it.
				b.canvas.AddShortcut(c.shortcut(), func(fyne.Shortcut) { b.run(c) })
			} else if c.key != "" {
				plain[c.key] = c
			}
		}
	}
	b.canvas.AddShortcut(&fyne.ShortcutRedo{}, func(fyne.Shortcut) { b.run(b.edit.redo) })
	b.canvas.SetOnTypedKey(func(event *fyne.KeyEvent) {
		switch key := event.Name; {
		case b.anyOpen():
			b.modalKey(key)
		case others[key] != nil:
			others[key]()
		case plain[key] != nil:
			b.run(plain[key])
		}
		b.Changed()
	})
}
