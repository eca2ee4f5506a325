package gui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/workbench"
	"kedge/icons"
)

// request describes a file dialog.
type request struct {
	title string
	// extensions filter the list. For saving, the first is added to a name that has none of them.
	extensions []string
	// suggested is the name offered for saving; "" asks for a file to open.
	suggested string
	// options lie under the name, and valid may veto the choice.
	options fyne.CanvasObject
	valid   func() error
	// written lists the files that saving under a name writes, if not just that one.
	written func(path string) []string
	chosen  func(path string)
	// takesFolder lets the folder on show be the answer.
	takesFolder bool
}

// chooser is a file dialog. Fyne's own takes no typed path, and for saving it empties
// the chosen file before anything is written, so that a failure would lose it.
type chooser struct {
	request
	*dialogs
	modal *modal

	// folder is where a typed name starts, and listed the one on show: another while a path is typed.
	folder, listed string
	// entries are those of contents that match what is typed, and marked is the one that the arrow keys are on, or -1.
	contents, entries []workbench.Entry
	marked            int
	all               bool
	// quiet is set while the dialog itself writes in the field.
	quiet bool

	place, problem *widget.Label
	list           *widget.List
	name           *entry
}

// newChooser shows a dialog that starts in a folder.
func newChooser(d *dialogs, folder string, r request) *chooser {
	c := &chooser{request: r, dialogs: d, name: newEntry(d.kit, "Type to filter, or any path"), place: widget.NewLabel(""), problem: widget.NewLabel("")}
	c.place.Truncation, c.problem.Truncation, c.problem.Importance = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis, widget.DangerImportance
	c.list = widget.NewList(func() int { return len(c.entries) }, c.newRow, c.fillRow)
	c.list.HideSeparators = true
	c.list.OnSelected = c.clicked
	c.name.OnSubmitted = func(string) { c.submit() }
	c.name.OnChanged = c.typed
	c.name.onKey = c.key

	up := newChip(d.kit, chipFace{icon: icons.Back, filled: true}, c.leave)
	all := widget.NewCheck("All files", func(on bool) {
		c.all = on
		c.show(c.listed)
		c.canvas.Focus(c.name)
	})
	below := column(6, c.labelled("Name", 48, c.name))
	if r.options != nil {
		below.Add(r.options)
	}
	below.Add(c.problem)
	list := card(field(c.look), 6, c.list)
	body := sized(600, min(420, c.canvas.Size().Height-150), container.NewBorder(container.NewBorder(nil, nil, up, all, c.place), below, nil, nil, list))

	verb := "Open"
	if r.suggested != "" {
		verb = "Save"
	}
	c.enter(folder)
	answers := []answer{{label: "Cancel"}, {label: verb, primary: true, do: c.submit, staysOpen: true}}
	if r.takesFolder {
		answers = slices.Insert(answers, 1, answer{label: "Open this folder", do: func() { c.finish(c.listed) }, staysOpen: true})
	}
	c.modal = c.showModal(r.title, body, answers...)
	c.write(r.suggested)
	c.canvas.Focus(c.name)
	c.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	return c
}

// submit takes the marked entry, or else what is typed. For opening, a part of a name will do if it fits one entry.
func (c *chooser) submit() {
	path := workbench.TypedPath(c.folder, c.name.Text)
	_, err := os.Stat(path)
	switch {
	case c.marked >= 0:
		c.accept(c.pathOf(c.marked))
	case c.name.Text == "" && c.takesFolder:
		c.finish(c.listed)
	case c.name.Text == "":
	case err != nil && c.suggested == "" && len(c.entries) == 1:
		c.accept(c.pathOf(0))
	default:
		c.accept(path)
	}
}

func (c *chooser) finish(path string) {
	c.closeModal(c.modal)
	c.chosen(path)
}

func (c *chooser) accept(path string) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		c.enter(path)
		return
	}
	if c.suggested != "" {
		path = workbench.WithExtension(path, c.extensions)
		_, err = os.Stat(filepath.Dir(path))
	}
	if err == nil && c.valid != nil {
		err = c.valid()
	}
	if os.IsNotExist(err) {
		c.problem.SetText("There is no such file or folder.")
		return
	} else if err != nil {
		c.problem.SetText(err.Error())
		return
	}
	finish := func() { c.finish(path) }
	if existing := c.existing(path); existing != "" {
		c.ask("Replace the file?", existing+" is already there.", answer{label: "Cancel"}, answer{label: "Replace", primary: true, do: finish})
		return
	}
	finish()
}

// existing returns a file that saving under a name would replace, or "".
func (c *chooser) existing(path string) string {
	paths := []string{path}
	if c.written != nil {
		paths = c.written(path)
	}
	for _, path := range paths {
		if _, err := os.Stat(path); err == nil && c.suggested != "" {
			return path
		}
	}
	return ""
}

// setEnding gives the name to save under another of the extensions, which a name without one then gets too.
func (c *chooser) setEnding(ending string) {
	name := c.name.Text
	if workbench.HasExtension(name, c.extensions) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	c.extensions = append([]string{ending}, c.extensions...)
	c.write(name + ending)
	c.canvas.Focus(c.name)
}
