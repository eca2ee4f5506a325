package gui

import (
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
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
}

// chooser is a file dialog. Fyne's own takes no typed path, and for saving it empties
// the chosen file before anything is written, so that a failure would lose it.
type chooser struct {
	request
	*dialogs
	modal *modal

	folder  string
	entries []workbench.Entry
	all     bool

	place, problem *widget.Label
	list           *widget.List
	name           *entry
}

// newChooser shows a dialog that starts in a folder.
func newChooser(d *dialogs, folder string, r request) *chooser {
	c := &chooser{request: r, dialogs: d, name: newEntry(d.kit, "A name, or any path"), place: widget.NewLabel(""), problem: widget.NewLabel("")}
	c.place.Truncation, c.problem.Truncation, c.problem.Importance = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis, widget.DangerImportance
	c.list = widget.NewList(func() int { return len(c.entries) }, c.newRow, c.fillRow)
	c.list.HideSeparators = true
	c.list.OnSelected = c.clicked
	c.name.OnSubmitted = func(string) { c.accept() }

	up := newChip(d.kit, chipFace{icon: icons.Back, filled: true}, func() { c.enter(filepath.Dir(c.folder)) })
	all := widget.NewCheck("All files", func(on bool) {
		c.all = on
		c.enter(c.folder)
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
	c.modal = c.showModal(r.title, body, answer{label: "Cancel"}, answer{label: verb, primary: true, do: c.accept, staysOpen: true})
	c.name.SetText(r.suggested)
	c.canvas.Focus(c.name)
	c.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	return c
}

func (*chooser) newRow() fyne.CanvasObject {
	label := widget.NewLabel("")
	label.Truncation = fyne.TextTruncateEllipsis
	return container.NewBorder(nil, nil, inset(0, 4, widget.NewIcon(nil)), nil, label)
}

func (c *chooser) fillRow(index widget.ListItemID, object fyne.CanvasObject) {
	parts, icon := object.(*fyne.Container).Objects, theme.FileIcon()
	if c.entries[index].IsFolder {
		icon = theme.NewPrimaryThemedResource(theme.FolderIcon())
	}
	parts[0].(*widget.Label).SetText(c.entries[index].Name)
	parts[1].(*fyne.Container).Objects[0].(*widget.Icon).SetResource(icon)
}

func (c *chooser) enter(folder string) {
	filter := c.extensions
	if c.all {
		filter = nil
	}
	entries, err := workbench.ListFolder(folder, filter)
	if err != nil {
		c.problem.SetText(err.Error())
		return
	}
	c.folder, c.entries = folder, entries
	c.place.SetText(shorten(folder, textSize, 450))
	c.problem.SetText("")
	c.list.Refresh()
	c.list.ScrollToOffset(0)
}

// clicked enters a folder. It takes a file's name, and at a second click the file.
func (c *chooser) clicked(index widget.ListItemID) {
	c.list.UnselectAll()
	switch entry := c.entries[index]; {
	case entry.IsFolder:
		c.enter(filepath.Join(c.folder, entry.Name))
	case c.name.Text == entry.Name:
		c.accept()
		return
	default:
		c.name.SetText(entry.Name)
	}
	c.canvas.Focus(c.name)
}

func (c *chooser) accept() {
	if c.name.Text == "" {
		return
	}
	path := workbench.TypedPath(c.folder, c.name.Text)
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		c.enter(path)
		c.name.SetText(c.suggested)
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
	finish := func() {
		c.closeModal(c.modal)
		c.chosen(path)
	}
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
