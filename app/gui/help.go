package gui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/render"
)

var pointerHelp = [][2]string{
	{"Drag", "Orbit"},
	{"Right-drag", "Pan; also Shift and drag"},
	{"Scroll", "Zoom"},
	{"Hover, click", "Inspect a vertex"},
	{"Double click", "Orbit round that vertex"},
	{"-  +", "Smaller or larger brush; also [ and ]"},
	{"Delete", "Delete the landmark under the pointer"},
	{"Escape", "Clear the pick and the region"},
}

func (d *dialogs) showShortcuts(set commandSet) {
	lines := slices.Clone(set.pointerHelp)
	for _, m := range set.menus {
		for _, c := range flattened(m.commands) {
			if c.key != "" {
				lines = append(lines, [2]string{c.keys(), strings.TrimSuffix(c.label, "…")})
			}
		}
	}
	const columnWidth = 320
	columns := min(max(int(d.canvas.Size().Width/columnWidth), 1), 3)
	table := row(24)
	for part := range slices.Chunk(lines, (len(lines)+columns-1)/columns) {
		keys, meanings := column(4), column(4)
		for _, line := range part {
			key := bold(text(line[0], 12, d.look.Accent))
			key.Alignment = fyne.TextAlignTrailing
			keys.Add(key)
			meanings.Add(text(line[1], 12, d.look.Text))
		}
		table.Add(row(10, keys, meanings))
	}
	d.showModal("Mouse and shortcuts", d.scrolled(table), answer{label: "Close", primary: true})
}

func (d *dialogs) showAbout(renderer *render.Renderer) {
	drawing := "OpenGL did not start."
	if renderer != nil {
		drawing = "Renderer: " + renderer.Name()
	}
	d.ask("About Kedge", "Kedge finds dense correspondences between 3D shapes: meshes, parts of meshes and point clouds.\n\n"+
		"It builds on \"Efficient and Robust Shape Correspondence via Sparsity-Enforced Quadratic Assignment\" by Xiang, Lai and Zhao (CVPR 2020).\n\n"+
		"Copyright The Kedge authors, under the MIT licence.\n\n"+drawing,
		answer{label: "Close", primary: true})
}
