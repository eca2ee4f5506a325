package gui

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// listenToKeys runs the commands in use by their keys.
func (b *menuBar) listenToKeys() {
	for _, shortcut := range b.shortcuts {
		b.canvas.RemoveShortcut(shortcut)
	}
	b.shortcuts = nil
	listen := func(shortcut fyne.Shortcut, c *command) {
		b.shortcuts = append(b.shortcuts, shortcut)
		b.canvas.AddShortcut(shortcut, func(fyne.Shortcut) { b.run(c) })
	}
	plain, others, resize := map[fyne.KeyName]*command{}, b.others, b.resize
	if resize == nil {
		resize = func(float64) {}
	}
	for _, m := range b.menus {
		for _, c := range flattened(m.commands) {
			if c.modifier != 0 {
				listen(c.shortcut(), c) // for presenting, when there is no menu bar to catch it
			} else if c.key != "" {
				plain[c.key] = c
			}
		}
	}
	if b.redo != nil {
		listen(&fyne.ShortcutRedo{}, b.redo)
	}
	b.canvas.SetOnTypedKey(func(event *fyne.KeyEvent) {
		switch key := keyName(event); {
		case b.anyOpen():
			b.modalKey(key)
		case event.Name == fyne.KeyUnknown && sizeSteps[string(key)] != 0:
			resize(sizeSteps[string(key)])
		case others[key] != nil:
			others[key]()
		case plain[key] != nil:
			b.run(plain[key])
		}
		b.Changed()
	})
	// Signs go by what is typed, as layouts put them behind Shift or AltGr.
	b.canvas.SetOnTypedRune(func(sign rune) {
		if steps := sizeSteps[string(sign)]; steps != 0 && !b.anyOpen() {
			resize(steps)
		}
	})
}

var sizeSteps = map[string]float64{"[": -1, "-": -1, "]": 1, "+": 1, "=": 1}

// keyName names a key that Fyne has no name for, such as any letter of a Russian layout, by its place on a US keyboard.
func keyName(event *fyne.KeyEvent) fyne.KeyName {
	if event.Name != fyne.KeyUnknown {
		return event.Name
	}
	// GLFW's codes for these keys are their letters.
	for _, letter := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ[]" {
		if glfw.GetKeyScancode(glfw.Key(letter)) == event.Physical.ScanCode {
			return fyne.KeyName(letter)
		}
	}
	return fyne.KeyUnknown
}
