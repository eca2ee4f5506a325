package meshio

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
	"kedge/meshio/table"
)

// The roles of the columns in a table of values or labels.
const (
	CarriedRole  table.Role = "carried"
	vertexRole   table.Role = "vertex numbers"
	positionRole table.Role = "positions"
)

var (
	// vertexHeading is sure to head vertex numbers. Under a countingHeading the numbers must show it.
	vertexHeading   = regexp.MustCompile(`^((vertex|vertices|vert|vtx|point|node)[ _.-]?(id|ids|index|idx|number|num|no\.?|nr\.?|#)?|vid|vtkoriginalpointids)$`)
	countingHeading = regexp.MustCompile(`^(|id|index|idx|i|n|v|number|num|no\.?|nr\.?|#|row|\.\.\.1|unnamed: 0)$`)
	remarkHeading   = regexp.MustCompile(`^(remarks?|notes?|comments?|status)$`)
)

// fewestToCount is the rows that it takes to trust a numbering without a heading.
const fewestToCount = 8

func (r *valueReader) doubtf(choice table.Choice, format string, args ...any) {
	r.Doubts = append(r.Doubts, table.Doubtf(choice, format, args...))
}

func (r *valueReader) nameOf(c *valueColumn) string {
	return fmt.Sprintf("column %.40q", table.ColumnName(r.Headings, c.index))
}

// find returns the column with a heading, or else with a number from 1, or -1.
func (r *valueReader) find(column string) int {
	column = strings.TrimSpace(column)
	if index := slices.Index(r.Names, strings.ToLower(column)); index >= 0 && column != "" {
		return index
	}
	if number, err := strconv.Atoi(column); err == nil && number >= 1 && number <= r.Columns {
		return number - 1
	}
	return -1
}

// isChosen reports whether the options name a column as one to carry.
func (r *valueReader) isChosen(column int) bool {
	return slices.ContainsFunc(r.Carried, func(name string) bool { return r.find(name) == column })
}

// namedVertexColumn returns the column that the options or the header give for the vertex numbers, or -1.
func (r *valueReader) namedVertexColumn() int {
	if r.VertexColumn != "" {
		return r.find(r.VertexColumn)
	}
	for c, name := range r.Names {
		if vertexHeading.MatchString(name) && r.Columns > 1 && !r.IsHeadedByComment && !r.isChosen(c) {
			return c
		}
	}
	return -1
}

// free returns the columns that have no role yet, and something in them or above them.
func (r *valueReader) free() []*valueColumn {
	return slices.DeleteFunc(slices.Clone(r.columns), func(c *valueColumn) bool {
		return r.roles[c.index] != "" || c.isEmpty() && c.name == "" && r.Columns > 1
	})
}

// assignRoles finds the columns that say which vertex a row is for, and returns those to carry.
func (r *valueReader) assignRoles() ([]*valueColumn, error) {
	for _, name := range append(slices.Clip(r.Carried), r.VertexColumn) {
		if name != "" && r.find(name) < 0 {
			return nil, fmt.Errorf("the table has no column %.40q, but %d with the headings %.40q", name, r.Columns, r.Headings[:min(len(r.Headings), 20)])
		}
	}
	if named := r.namedVertexColumn(); named >= 0 && (!r.columns[named].isWords() || r.VertexColumn != "") {
		if err := r.takeVertices(r.columns[named]); err != nil {
			return nil, err
		}
	} else if len(r.Body) != r.vertices {
		return nil, r.rowCountError()
	}
	if err := r.takeNumberings(); err != nil {
		return nil, err
	}
	if err := r.takePositions(); err != nil {
		return nil, err
	}
	var carried []*valueColumn
	for _, name := range r.Carried {
		if c := r.find(name); c >= 0 {
			carried = append(carried, r.columns[c])
		}
	}
	if carried == nil {
		carried = r.choose(r.free())
	}
	if len(carried) == 0 {
		return nil, fmt.Errorf("the table has no column besides its %s", vertexRole)
	}
	return carried, nil
}

// takeVertices takes a column's numbers for the rows' vertices, in any order. A vertex without a row has no value.
func (r *valueReader) takeVertices(c *valueColumn) error {
	// The first rows of a table are more likely another shape's, or landmarks, than a choice of vertices.
	if len(r.Body) != r.vertices && (len(r.Body) > r.vertices || isCounting(c.numbers) && r.VertexColumn == "" || placeAxes(r.Names) != nil) {
		return r.rowCountError()
	}
	base := r.Base
	switch {
	case base != BaseAuto:
	case slices.Contains(c.numbers, 0):
		base = BaseZero
	case slices.Contains(c.numbers, float64(r.vertices)):
		base = BaseOne
	default:
		r.doubtf(table.ChooseBase, "%s is taken to count from 0", r.nameOf(c))
	}
	first := map[Base]int{BaseOne: 1}[base]
	lineOf := make([]int, r.vertices)
	r.vertexOf, r.roles[c.index] = make([]int32, len(r.Body)), vertexRole
	for row, number := range c.numbers {
		v, isWhole := text.Whole(number - float64(first))
		switch line := r.Body[row].Line; {
		case !isWhole || v < 0 || v >= r.vertices:
			return table.Doubtf(table.ChooseColumns, "line %d: %s holds no vertex number from %d to %d", line, r.nameOf(c), first, r.vertices-1+first)
		case lineOf[v] != 0:
			return table.Doubtf(table.ChooseColumns, "line %d: vertex %d has a row already, in line %d", line, v+first, lineOf[v])
		default:
			lineOf[v], r.vertexOf[row] = line, int32(v)
		}
	}
	if len(r.Body) < r.vertices {
		r.doubtf(table.ChooseNothing, "it has rows for %d of the %d vertices, and the others get no value", len(r.Body), r.vertices)
	}
	return nil
}

// isCounting reports whether numbers count up by one, from 0 or from 1.
func isCounting(numbers []float64) bool {
	for i, number := range numbers {
		if number != numbers[0]+float64(i) {
			return false
		}
	}
	return len(numbers) == 0 || numbers[0] == 0 || numbers[0] == 1
}

// takeNumberings finds columns that number the rows, in order or not. The first gives the vertices if no other has.
func (r *valueReader) takeNumberings() error {
	free := r.free()
	left := len(free)
	for _, c := range free {
		if left == 1 || c.hasFraction || r.isChosen(c.index) || !isCounting(slices.Sorted(slices.Values(c.numbers))) {
			continue
		}
		isHeaded := r.Names != nil && (countingHeading.MatchString(c.name) || vertexHeading.MatchString(c.name))
		isFirst := c.index == 0 && (len(r.Body) >= fewestToCount || r.columns[1].isWords())
		isUnheaded := r.Names == nil || r.IsHeadedByComment
		switch {
		case isHeaded && r.vertexOf != nil:
			r.roles[c.index] = table.LeftOut
		case r.vertexOf != nil:
		case isHeaded || isFirst && isUnheaded:
			if !isHeaded && !r.columns[1].isWords() {
				r.doubtf(table.ChooseColumns, "%s has no heading, and is taken for vertex numbers", r.nameOf(c))
			}
			if err := r.takeVertices(c); err != nil {
				return err
			}
		case isFirst && !isCounting(c.numbers):
			return table.Doubtf(table.ChooseColumns, "%s may be vertex numbers, in whose order the rows are to be put, or something to carry", r.nameOf(c))
		case isFirst:
			r.doubtf(table.ChooseColumns, "%s counts the rows, but is carried, as its heading does not say so", r.nameOf(c))
		}
		if r.roles[c.index] != "" {
			left--
		}
	}
	return nil
}

// takePositions finds the columns that only repeat where the vertices are. They give the vertices if no numbers have.
func (r *valueReader) takePositions() error {
	free, axes := r.free(), placeAxes(r.Names)
	isHeaded := axes != nil
	if numeric := slices.DeleteFunc(slices.Clone(free), (*valueColumn).isWords); !isHeaded && len(numeric) >= 3 {
		axes = []int{numeric[0].index, numeric[1].index, numeric[2].index}
	}
	if r.Points == nil || axes == nil || len(free) <= len(axes) {
		return nil
	}
	positions := make([]geom.Vec, len(r.Body))
	for row := range positions {
		positions[row] = geom.Vec{X: r.columns[axes[0]].numbers[row], Y: r.columns[axes[1]].numbers[row], Z: r.columns[axes[2]].numbers[row]}
	}
	agree := liesAtVertices(positions, r.Points, r.vertexAt)
	if !agree && r.vertexOf == nil {
		r.vertexOf = verticesAt(positions, r.Points)
		agree = r.vertexOf != nil
	}
	hasWords := slices.ContainsFunc(free, (*valueColumn).isWords)
	switch {
	case !agree && hasWords && r.Content == AnyContent && r.Carried == nil && r.vertexOf == nil && (isHeaded || r.Names == nil):
		return table.Doubtf(table.ChooseKind, "it has a row for each vertex, but its positions are not the vertices', so it may be landmarks")
	case agree || isHeaded && r.Content == LabelContent:
		for _, axis := range axes {
			r.roles[axis] = positionRole
		}
	case isHeaded && r.Carried == nil:
		r.doubtf(table.ChooseColumns, "its x, y and z are not the vertices' positions, and are carried as values")
	}
	return nil
}

// choose returns the columns to carry. Numbers with fractions are interpolated and labels are not, so it takes only one sort.
func (r *valueReader) choose(free []*valueColumn) []*valueColumn {
	without := func(columns []*valueColumn, drop func(*valueColumn) bool) []*valueColumn {
		if rest := slices.DeleteFunc(slices.Clone(columns), drop); len(rest) > 0 {
			return rest
		}
		return columns
	}
	hasFraction := func(c *valueColumn) bool { return !c.isWords() && (c.hasFraction || c.counts[table.Formatted] > 0) }
	free = without(free, func(c *valueColumn) bool { return remarkHeading.MatchString(c.name) && (c.isWords() || c.isEmpty()) })
	switch words := slices.IndexFunc(free, (*valueColumn).isWords); {
	case words < 0:
	case r.Content == LabelContent:
		return without(free, hasFraction)
	case r.Content == NumberContent:
		return without(free, (*valueColumn).isWords)
	case slices.ContainsFunc(free, hasFraction):
		r.doubtf(table.ChooseKind, "it has both values and labels: the values are carried, and %s is not", r.nameOf(free[words]))
		return without(free, (*valueColumn).isWords)
	}
	return free
}
