package chart

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"kedge/app/view"
	"kedge/meshio"
)

// Extensions lists the formats that Save writes.
var Extensions = []string{".svg", ".pdf", ".csv"}

// Save writes the plot as SVG or PDF, on white for print, or its numbers as CSV, by the name's extension.
func (c *Chart) Save(path string) error {
	extension := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(Extensions, extension) {
		return fmt.Errorf("%s: a plot's name must end in one of %s", path, strings.Join(Extensions, ", "))
	}
	return meshio.WriteFile(path, func(w io.Writer) error { return c.Write(w, extension) })
}

// Write is Save for a stream, in the format of one of [Extensions].
func (c *Chart) Write(w io.Writer, extension string) error {
	if extension == ".csv" {
		return c.writeCSV(w)
	}
	const margin = 8
	p := c.plot(view.Light)
	p.Title.Text = c.Kind.Title()
	p.Legend.TextStyle.Handler = usersText{Handler: p.TextHandler, asText: extension == ".svg"}
	legend := takeLegend(p)
	var room vg.Point
	if c.Curves != nil {
		room = legend.Rectangle(draw.Canvas{}).Size().Add(vg.Point{X: 2 * margin, Y: 5 * margin})
	}
	drawing, err := draw.NewFormattedCanvas(12*vg.Centimeter+room.X, max(8.5*vg.Centimeter, room.Y), strings.TrimPrefix(extension, "."))
	if err != nil {
		return err
	}
	page := draw.Crop(draw.New(drawing), margin, -margin, margin, -margin)
	p.Draw(draw.Crop(page, 0, -room.X, 0, 0))
	legend.Draw(draw.Crop(page, page.Size().X-room.X+margin, 0, 0, -3*margin))
	_, err = drawing.WriteTo(w)
	return err
}

func (c *Chart) writeCSV(w io.Writer) error {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }
	rows := [][]string{{c.XLabel}}
	for _, x := range c.X {
		rows = append(rows, []string{number(x)})
	}
	curves := c.Curves
	if curves == nil {
		curves = []Curve{{Label: c.YLabel, Y: c.Y}}
	}
	for _, curve := range curves {
		rows[0] = append(rows[0], TextCell(curve.Label))
		for i, y := range curve.Y {
			rows[i+1] = append(rows[i+1], number(y))
		}
	}
	if c.Steps != nil {
		rows[0] = append(rows[0], "name")
	}
	for i, name := range c.Steps {
		rows[i+1] = append(rows[i+1], TextCell(name)) // a name comes from a file
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// TextCell keeps a spreadsheet from taking users' text for a formula. A semicolon
// starts a cell too, where the spreadsheet's language makes it the separator.
func TextCell(text string) string {
	parts := strings.Split(text, ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeft(part, ` "`), "=+-@\t\r\n") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// CellText undoes [TextCell].
func CellText(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if bare := strings.TrimPrefix(part, "'"); TextCell(bare) == part {
			parts[i] = bare
		}
	}
	return strings.Join(parts, ";")
}
