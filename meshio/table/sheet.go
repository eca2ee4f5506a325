package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"kedge/meshio/internal/text"
)

// Sheet is a table whose headings may be any words, and whose number of rows is known beforehand.
type Sheet struct {
	// Header has no names if the table has none.
	Header
	// IsHeadedByComment is set if the names come from a comment, which may be about anything.
	IsHeadedByComment bool
	Columns           int
	// Body is the rows under the header, the empty ones too.
	Body   []Row
	Doubts []*DoubtError

	// isNumeric says which columns hold mostly numbers.
	isNumeric []bool
}

// Expectation is what is known of a sheet before it is read.
type Expectation struct {
	Rows int
	// HeaderRows, unless it is nil, counts the rows of title and headings, without comments and empty rows.
	HeaderRows *int
	// Knows reports whether lower-case names are surely a header's.
	Knows func(names []string) bool
}

// NewSheet finds the separator, the header and the body among a file's rows.
func NewSheet(all []Row, want Expectation) (*Sheet, error) {
	rows, comments := withoutComments(all, want)
	sample := sampleOf(rows)
	if len(sample) == 0 {
		return nil, errors.New("the file is empty but for blank lines and comments")
	}
	s := &Sheet{}
	layout, doubt := layoutOf(rows, sample)
	if s.Layout = layout; doubt != nil {
		s.Doubts = append(s.Doubts, doubt)
	}
	s.measure(sample)
	if s.Columns > 1 { // where an empty row has separators
		rows = slices.DeleteFunc(rows, func(r Row) bool { return r.IsBlank() && (s.Separator != '\t' || !strings.Contains(r.Text, "\t")) })
	}
	var heading, start int
	switch {
	case want.HeaderRows != nil:
		heading = nthFull(rows, *want.HeaderRows)
		start = heading + 1
	case slices.Contains(s.isNumeric, true):
		heading, start = s.headerAboveNumbers(rows, want)
	default:
		var err error
		if heading, err = s.headerAboveWords(rows, want.Rows); err != nil {
			return nil, err
		}
		start = heading + 1
	}
	s.Body = rows[start:]
	if heading >= 0 {
		s.setHeader(rows[heading])
	} else if first := slices.IndexFunc(s.Body, func(r Row) bool { return !r.IsEmpty() }); first >= 0 {
		if above := slices.DeleteFunc(comments, func(c Row) bool { return c.Line > s.Body[first].Line }); len(above) > 0 {
			s.IsHeadedByComment = true
			s.setHeader(above[len(above)-1])
		}
	}
	return s, nil
}

// withoutComments keeps a row such as "#1" or "%fat" if the rows start with words, as it is then a label.
func withoutComments(all []Row, want Expectation) (rows, comments []Row) {
	mayBeLabel := func(r Row) bool {
		comment, is := r.Comment()
		return !is || strings.IndexAny(r.Text, "#%") == 0 && len(comment) == len(strings.TrimSpace(r.Text))-1 && comment != "" && comment[0] > ' '
	}
	sample, numeric := sampleOf(slices.DeleteFunc(slices.Clone(all), func(r Row) bool { return !mayBeLabel(r) })), 0
	for _, row := range sample {
		if startsWithNumber.MatchString(row) {
			numeric++
		}
	}
	for i, row := range all {
		comment, is := row.Comment()
		if !is || mayBeLabel(row) && (2*numeric < len(sample) || i < longestPreamble && strings.IndexAny(comment, ",;|") == 0 && HeaderOf(row, want.Knows) != nil) {
			rows = append(rows, row)
		} else if i < longestPreamble {
			comments = append(comments, row)
		}
	}
	return rows, comments
}

// measure takes the width that most rows reach, so that a long row is the fault, and not all the others.
func (s *Sheet) measure(sample []string) {
	split := splitOf(sample, s.Layout)
	var widths []int
	used := 0
	for _, cells := range split.rows {
		widths, used = append(widths, len(cells)), max(used, len(filled(cells)))
	}
	slices.Sort(widths)
	s.Columns = max(min(widths[len(widths)/2], used), 1)
	s.isNumeric = make([]bool, s.Columns)
	for c := range s.isNumeric {
		var t tally
		for _, cells := range split.rows {
			if c < len(cells) {
				t[Parse(cells[c]).Kind]++
			}
		}
		s.isNumeric[c] = t.numbers() > t[Word]
	}
}

// nthFull returns the index of the nth row that is not empty, counted from 1: -1 for 0, and the last for too many.
func nthFull(rows []Row, n int) int {
	index := -1
	for n > 0 && index+1 < len(rows) {
		if index++; !rows[index].IsEmpty() {
			n--
		}
	}
	return index
}

// headerAboveNumbers returns the header's row, or -1, and the body's first. Words above a column of numbers are no data.
func (s *Sheet) headerAboveNumbers(rows []Row, want Expectation) (heading, start int) {
	top := rows[:min(len(rows), longestPreamble)]
	known := slices.IndexFunc(top, func(r Row) bool { return want.Knows(newHeader(s.Layout, s.Split(r.Text)).Names) })
	heading, start = known, known+1
	widest, surplus := 0, countFull(rows[start:])-want.Rows
	for i := start; i < len(top); i++ {
		if top[i].IsEmpty() {
			continue
		}
		cells := s.Split(top[i].Text)
		t, isShort := s.underNumbers(cells)
		isUnits := t.numbers() == 0 && t[Word] == tallyOf(cells)[Word]
		if known >= 0 && !isUnits || t.numbers() > t[Word] && !isShort {
			if heading < 0 && isNumbering(cells) && surplus == 1 {
				return i, i + 1
			}
			break
		}
		// A data frame has no heading above its row numbers, which may be the only numbers.
		if surplus--; t[Word] > 0 || isShort || surplus >= 0 && known < 0 {
			start = i + 1
			if width := min(len(cells)-tallyOf(cells)[Missing], s.Columns); known < 0 && width >= widest && (heading < 0 || !unitsRow.MatchString(top[i].Text)) {
				heading, widest = i, width
			}
		}
	}
	return heading, start
}

// unitsRow matches a row under the headings that has only their units.
var unitsRow = regexp.MustCompile(`^([-\s,;|"%°]|[µumcn]?m[²³23]?|deg|\(.*?\)|\[.*?\])+$`)

// underNumbers counts a row's cells in the numeric columns, and reports whether it ends before the last of those.
func (s *Sheet) underNumbers(cells []string) (t tally, isShort bool) {
	for c, isNumeric := range s.isNumeric {
		if isNumeric && c < len(cells) {
			t[Parse(cells[c]).Kind]++
		}
		isShort = isShort || isNumeric && c >= len(cells)
	}
	return t, isShort
}

// isNumbering recognises "0,1,2" and ",0", which pandas writes above unnamed columns.
func isNumbering(cells []string) bool {
	numbers := cells
	if cells[0] == "" {
		numbers = cells[1:]
	}
	for i, cell := range numbers {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1
}

func countFull(rows []Row) (count int) {
	for _, row := range rows {
		if !row.IsEmpty() {
			count++
		}
	}
	return count
}

// setHeader takes a row for the header if it has a heading for about each column, as a title has not.
func (s *Sheet) setHeader(row Row) {
	h := newHeader(s.Layout, s.Split(row.Text))
	count := len(h.Names)
	isDelimited := s.Separator != Spaces && s.Separator != 0 && count > 1
	switch {
	case s.IsHeadedByComment:
		h = HeaderOf(row, func(names []string) bool { return len(names) == s.Columns })
	case count == s.Columns-1 && (s.Columns > 3 || strings.HasPrefix(row.Text, `"`)) && len(s.Split(row.Text)) == count: // R gives its row names no heading
		h = newHeader(s.Layout, append([]string{""}, h.Headings...))
	case count != s.Columns && !isDelimited:
		h = HeaderOf(row, func(names []string) bool { return len(names) == s.Columns })
	}
	if h != nil {
		s.Headings, s.Names, s.Columns = h.Headings, h.Names, max(s.Columns, len(h.Names))
	}
}

// fit returns the rows of a body that has so many, or nil. An empty row is a row without values
// if that makes the count right, and otherwise only a gap.
func fit(body []Row, count int) []Row {
	end, lead := len(body), 0
	for end > 0 && body[end-1].IsEmpty() {
		end--
	}
	for lead < end && body[lead].IsEmpty() {
		lead++
	}
	switch {
	case end <= count && count <= len(body):
		return body[:count]
	case end > count && end-count <= lead:
		return body[end-count : end]
	case countFull(body) == count:
		return slices.DeleteFunc(slices.Clone(body), Row.IsEmpty)
	}
	return nil
}

// Fit leaves the body so many rows, and reports whether it has them.
func (s *Sheet) Fit(count int) bool {
	rows := fit(s.Body, count)
	if rows == nil {
		return false
	}
	if first := slices.IndexFunc(rows, Row.IsEmpty); first >= 0 && len(rows) < len(s.Body) && countFull(rows[first:]) > 0 {
		s.Doubts = append(s.Doubts, Doubtf(ChooseNothing, "line %d is empty and counts as a row, but other empty lines do not: write NA where there is no value", rows[first].Line))
	}
	s.Body = rows
	return true
}

// DropEmptyRows is for a table whose rows say themselves what they belong to.
func (s *Sheet) DropEmptyRows() { s.Body = slices.DeleteFunc(s.Body, Row.IsEmpty) }

// Each visits the body's rows, with a cell for each column. The cells are valid during the call.
func (s *Sheet) Each(visit func(row int, cells []string) error) error {
	var cells []string
	for i, row := range s.Body {
		cells = cells[:0]
		if !row.IsEmpty() {
			cells = s.appendCells(cells, row.Text)
		}
		err := s.checkWidth(cells, i == len(s.Body)-1)
		if err == nil {
			for len(cells) < s.Columns {
				cells = append(cells, "")
			}
			err = visit(i, cells[:s.Columns])
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", row.Line, err)
		}
	}
	return nil
}

// checkWidth lets a row end before columns of words, as remarks are often left off.
func (s *Sheet) checkWidth(cells []string, isLast bool) error {
	isShort := len(cells) > 0 && slices.Contains(s.isNumeric[min(len(cells), len(s.isNumeric)):], true)
	switch count := len(filled(cells)); {
	case isShort && tallyOf(cells).numbers() == 0:
		return fmt.Errorf("%s is not a row of the table", text.Quote([]byte(strings.Join(cells, " "))))
	case isShort && isLast:
		return fmt.Errorf("the last row has %d of its %d values: the file is cut off", count, s.Columns)
	case isShort || count > s.Columns:
		return fmt.Errorf("the row has %d values, but the others have %d", count, s.Columns)
	}
	return nil
}
