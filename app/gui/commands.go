package gui

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// command is something that the user can ask for. Menus, keys, buttons and the list of shortcuts all come from these.
type command struct {
	label    string
	key      fyne.KeyName
	modifier fyne.KeyModifier
	do       func()
	// enabled and checked may be nil.
	enabled, checked func() bool
	// children make the command a sub-menu.
	children func() []*command
}

// menu lists commands, with nil for a separator.
type menu struct {
	label    string
	commands []*command
}

const (
	ctrl      = fyne.KeyModifierShortcutDefault
	ctrlShift = ctrl | fyne.KeyModifierShift
)

func newCommand(label string, do func()) *command { return &command{label: label, do: do} }

func (c *command) on(modifier fyne.KeyModifier, key fyne.KeyName) *command {
	c.modifier, c.key = modifier, key
	return c
}

func (c *command) when(enabled func() bool) *command {
	c.enabled = enabled
	return c
}

func (c *command) ticked(checked func() bool) *command {
	c.checked = checked
	return c
}

// toggle returns the command that flips a setting.
func toggle(label string, setting func() *bool) *command {
	return newCommand(label, func() { *setting() = !*setting() }).ticked(func() bool { return *setting() })
}

func submenu(label string, children ...*command) *command {
	return &command{label: label, children: func() []*command { return children }}
}

func (c *command) isEnabled() bool { return c.enabled == nil || c.enabled() }

// keyLabels holds the keys that Fyne has X11's names for.
var keyLabels = map[fyne.KeyName]string{fyne.KeyPageUp: "PageUp", fyne.KeyPageDown: "PageDown", fyne.KeyReturn: "Enter"}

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
	return prefix + cmp.Or(keyLabels[c.key], string(c.key))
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
		all = append(all, c)
		if c.children != nil {
			all = append(all, flattened(c.children())...)
		}
	}
	return all
}
