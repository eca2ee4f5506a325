package gui

import (
	"image/color"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"kedge/app/workbench"
)

func (*chooser) newRow() fyne.CanvasObject {
	label := widget.NewLabel("")
	label.Truncation = fyne.TextTruncateEllipsis
	return container.NewStack(&canvas.Rectangle{CornerRadius: 6}, container.NewBorder(nil, nil, inset(0, 4, widget.NewIcon(nil)), nil, label))
}

func (c *chooser) fillRow(index widget.ListItemID, object fyne.CanvasObject) {
	layers := object.(*fyne.Container).Objects
	ground, parts, icon := layers[0].(*canvas.Rectangle), layers[1].(*fyne.Container).Objects, theme.FileIcon()
	ground.FillColor = color.Transparent
	if index == c.marked {
		ground.FillColor = translucent(c.look.Accent, 0x40)
	}
	ground.Refresh()
	if c.entries[index].IsFolder {
		icon = theme.NewPrimaryThemedResource(theme.FolderIcon())
	}
	parts[0].(*widget.Label).SetText(c.entries[index].Name)
	parts[1].(*fyne.Container).Objects[0].(*widget.Icon).SetResource(icon)
}

func (c *chooser) pathOf(index int) string { return filepath.Join(c.listed, c.entries[index].Name) }

// show lists a folder, and reports whether it could.
func (c *chooser) show(folder string) bool {
	extensions := c.extensions
	if c.all {
		extensions = nil
	}
	contents, err := workbench.ListFolder(folder, extensions)
	if err != nil {
		c.problem.SetText(err.Error())
		return false
	}
	c.listed, c.contents = folder, contents
	c.place.SetText(shorten(folder, textSize, 450))
	c.narrow(contents)
	return true
}

func (c *chooser) narrow(entries []workbench.Entry) {
	c.entries, c.marked = entries, -1
	c.problem.SetText("")
	c.list.Refresh()
	c.list.ScrollToOffset(0)
}

// enter moves to a folder. A name to save under stays, and a filter or a path goes.
func (c *chooser) enter(folder string) {
	name := c.suggested
	_, err := os.Stat(workbench.TypedPath(c.folder, c.name.Text))
	isFilter := len(c.entries) > 0 && len(c.entries) < len(c.contents)
	if name != "" && err != nil && !isFilter {
		name = filepath.Base(c.name.Text)
	}
	if c.show(folder) {
		c.folder = folder
		c.write(name)
	}
}

func (c *chooser) leave() { c.enter(filepath.Dir(c.listed)) }

// write puts a name in the field without filtering by it.
func (c *chooser) write(name string) {
	c.quiet = true
	c.name.SetText(name)
	c.name.CursorColumn = len([]rune(name))
	c.name.Refresh()
	c.quiet = false
}

// typed lists what matches the last part of a name or a path.
func (c *chooser) typed(text string) {
	if c.quiet {
		return
	}
	parent, part := filepath.Split(text)
	if folder := workbench.TypedPath(c.folder, parent); folder != c.listed && !c.show(folder) {
		c.narrow(nil)
		return
	}
	c.narrow(workbench.Matches(c.contents, part))
}

// key moves through the list, and reports whether the key was for that.
func (c *chooser) key(key fyne.KeyName) bool {
	const page = 8
	moves := map[fyne.KeyName]int{fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: page, fyne.KeyPageUp: -page}
	switch isEmpty := c.name.Text == ""; {
	case moves[key] != 0:
		c.marked = min(max(c.marked+moves[key], -1), len(c.entries)-1)
		c.list.ScrollTo(max(c.marked, 0))
		c.list.Refresh()
	case key == fyne.KeyRight && c.marked >= 0 && c.entries[c.marked].IsFolder:
		c.enter(c.pathOf(c.marked))
	case key == fyne.KeyLeft && isEmpty:
		c.leave()
	default:
		return false
	}
	return true
}

// clicked enters a folder. It takes a file's name, and at a second click the file.
func (c *chooser) clicked(index widget.ListItemID) {
	c.list.UnselectAll()
	c.canvas.Focus(c.name)
	switch entry := c.entries[index]; {
	case entry.IsFolder:
		c.enter(c.pathOf(index))
	case c.marked == index:
		c.accept(c.pathOf(index))
	default:
		c.folder, c.marked = c.listed, index
		c.write(entry.Name)
		c.list.Refresh()
	}
}
