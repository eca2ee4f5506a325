package meshio

import (
	"bufio"
	"fmt"
	"math"
	"regexp"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// readXYZ reads a cloud with a row for each point: XYZ, PTS, TXT and CSV.
func readXYZ(data []byte) (*model, error) {
	table, err := text.ReadTable(data)
	if err != nil {
		return nil, err
	}
	var b builder
	if err := b.addRows(table); err != nil {
		return nil, err
	}
	return b.finish()
}

// addRows adds a vertex for each row of a table.
func (b *builder) addRows(table *text.Table) error {
	if table.Columns < 3 {
		return fmt.Errorf("line %d: a point needs 3 coordinates, but the row has %d", table.Line(0), table.Columns)
	}
	if err := checkCounts(table); err != nil {
		return err
	}
	if err := checkLimit(table.Rows, "vertices", maxVertices); err != nil {
		return err
	}
	axes, channels := pointColumns(table)
	b.Points = make([]geom.Vec, 0, table.Rows)
	for row := range table.Rows {
		p := geom.Vec{X: table.At(row, axes[0]), Y: table.At(row, axes[1]), Z: table.At(row, axes[2])}
		isBlank := func(column int) bool { return table.IsBlank(row, column) }
		// A row without any coordinate is a point without a position, which keeps its number.
		if !p.IsFinite() && (!isBlank(axes[0]) || !isBlank(axes[1]) || !isBlank(axes[2])) {
			for _, column := range axes {
				if _, err := table.Number(row, column); err != nil {
					return err
				}
			}
		}
		b.addPoint(p)
		if channels != nil {
			b.setColor([]float64{table.At(row, channels[0]), table.At(row, channels[1]), table.At(row, channels[2])})
		}
	}
	return nil
}

// checkCounts holds a PTS file to the number of points that it announces for each scan.
func checkCounts(table *text.Table) error {
	for i, count := range table.Counts {
		end := table.Rows
		if i+1 < len(table.Counts) {
			end = table.Counts[i+1].Row
		}
		if found := end - count.Row; found != count.Rows {
			return fmt.Errorf("line %d: the header claims %d points, but %d follow: the file is cut off or the header is wrong", count.Line, count.Rows, found)
		}
	}
	return nil
}

// Headings of columns, perhaps with a unit: "X (mm)", "pos_x", ParaView's "Points:0".
var (
	axisHeadings    = headings(`^((pos|position|point|coord|vertex)[ ._]?)?(%s|points[:_]%s)($|[^a-z0-9])`, "x", "0", "y", "1", "z", "2")
	channelHeadings = headings(`^(%s|%s)$`, "r", "red", "g", "green", "b", "blue")
)

func headings(pattern string, words ...string) (patterns []*regexp.Regexp) {
	for pair := range slices.Chunk(words, 2) {
		patterns = append(patterns, regexp.MustCompile(fmt.Sprintf(pattern, pair[0], pair[1])))
	}
	return patterns
}

// findColumns returns a column for each pattern, or nil if one has none.
func findColumns(names []string, patterns []*regexp.Regexp) (columns []int) {
	for _, pattern := range patterns {
		column := slices.IndexFunc(names, pattern.MatchString)
		if column < 0 {
			return nil
		}
		columns = append(columns, column)
	}
	return columns
}

// pointColumns returns the columns of the coordinates and, if there is one, of the colour.
func pointColumns(table *text.Table) (axes, channels []int) {
	axes = findColumns(table.Names, axisHeadings)
	if axes != nil {
		return axes, findColumns(table.Names, channelHeadings)
	}
	first := 0
	if table.Columns > 3 && (table.IsLabels(0) || (table.Rows >= 8 || table.Names != nil) && table.CountsRows(0)) {
		first = 1
	}
	axes = []int{first, first + 1, first + 2}
	// The colour follows the position, PTS's intensity, or a normal.
	starts := []int{first + 3, first + 4, first + 6}
	endsInAlpha := table.At(0, table.Columns-1) == 255 && table.At(table.Rows-1, table.Columns-1) == 255
	if table.Columns-first == 7 && (len(table.Counts) > 0 || !endsInAlpha) {
		starts = []int{first + 4, first + 3}
	}
	for _, start := range starts {
		if holdsColors(table, start) {
			return axes, []int{start, start + 1, start + 2}
		}
	}
	return axes, nil
}

// holdsColors reports whether three columns hold bytes, and more than a normal's 0 and 1.
func holdsColors(table *text.Table, start int) bool {
	if start+3 > table.Columns {
		return false
	}
	brightest := 0.0
	for row := range table.Rows {
		for column := start; column < start+3; column++ {
			value := table.At(row, column)
			if table.IsBlank(row, column) && table.IsBlank(row, 1) {
				continue
			}
			if value < 0 || value > 255 || value != math.Trunc(value) {
				return false
			}
			brightest = max(brightest, value)
		}
	}
	return brightest > 1
}

// writeXYZ writes the points and their colours; the format has no triangles.
func writeXYZ(w *bufio.Writer, shape *geom.Shape) {
	out := lineWriter{w: w}
	for v, p := range shape.Points {
		out.floats(p.X, p.Y, p.Z)
		if len(shape.Colors) > 0 {
			c := shape.Colors[v]
			out.ints(int(c.R), int(c.G), int(c.B))
		}
		out.end()
	}
}
