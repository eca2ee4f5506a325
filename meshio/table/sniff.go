package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// longestPreamble is the most rows of title and header above a table.
const longestPreamble = 100

// sampleOf returns some rows from the lower half, which is well below any title.
func sampleOf(rows []Row) (sample []string) {
	const size = 64
	full := slices.DeleteFunc(slices.Clone(rows), Row.IsEmpty)
	if len(full) > 1 {
		full = full[(len(full)+1)/2:]
	}
	for i := range min(size, len(full)) {
		sample = append(sample, full[i*len(full)/min(size, len(full))].Text)
	}
	return sample
}

// split is a sample as one layout divides it.
type split struct {
	tally
	rows [][]string
	// divided counts the rows with several cells. Fewest and most are of the cells in a row.
	divided, fewest, most int
}

func splitOf(sample []string, layout Layout) split {
	s := split{fewest: math.MaxInt}
	for _, row := range sample {
		cells := layout.Split(row)
		s.rows, s.fewest, s.most = append(s.rows, cells), min(s.fewest, len(cells)), max(s.most, len(cells))
		if len(cells) > 1 {
			s.divided++
		}
		for kind, count := range tallyOf(cells) {
			s.tally[kind] += count
		}
	}
	return s
}

func (s split) isAllNumbers() bool {
	return s.tally[Word]+s.tally[Formatted] == 0 && s.fewest == s.most
}

// layoutOf finds the one separator of a table's rows. Labels may hold any other, and spaces above all.
func layoutOf(rows []Row, sample []string) (Layout, *DoubtError) {
	spaced, heading := splitOf(sample, Layout{Separator: Spaces}), headingAboveNumbers(rows)
	for _, separator := range []byte(separators) {
		if separator == Spaces {
			break
		}
		layout := Layout{Separator: separator}
		s := splitOf(sample, layout)
		switch {
		case 2*s.divided <= len(sample) || s.divided < len(sample) && s.numbers() == 0:
		case separator == ',' && s.numbers() == 0 && arePhrases(rows, sample):
		case spaced.isAllNumbers() && spaced.most > 1 && !s.isAllNumbers():
			return Layout{Separator: Spaces}, nil
		case separator == ',' && spaced.isAllNumbers() && spaced.most == 1:
			return commaLayout(rows, heading)
		default:
			return layout, nil
		}
	}
	return spacedLayout(spaced, Layout{Separator: Spaces}.Split(heading), strings.HasPrefix(strings.TrimSpace(sample[0]), `"`)), nil
}

// arePhrases tells labels such as "tibia, left" from columns: each comma has a space after it, and no header has any.
func arePhrases(rows []Row, sample []string) bool {
	top := Layout{Separator: ','}.Split(rows[nthFull(rows, 1)].Text)
	return (len(top) == 1 || !slices.ContainsFunc(top, usualHeading.MatchString)) &&
		!slices.ContainsFunc(sample, func(row string) bool {
			return strings.Count(row, ",") != strings.Count(row, ", ") || strings.Contains(row, `"`)
		})
}

// headingAboveNumbers returns the row above the first that starts with a number, or "".
func headingAboveNumbers(rows []Row) (heading string) {
	for _, row := range rows[:min(len(rows), longestPreamble)] {
		if startsWithNumber.MatchString(row.Text) {
			return heading
		}
		if !row.IsEmpty() {
			heading = row.Text
		}
	}
	return ""
}

var (
	startsWithNumber = regexp.MustCompile(`^\s*"?[-+]?\.?\d`)
	// onlyADecimal matches what a spreadsheet does not write for two whole numbers.
	onlyADecimal = regexp.MustCompile(`^\s*(-?\d+|-0,\d+|-?\d+,0\d+|-?\d+,\d+[eE].*)\s*$`)
)

// commaLayout decides whether rows such as "1,5" are one number or two.
func commaLayout(rows []Row, heading string) (Layout, *DoubtError) {
	pairs := Layout{Separator: ','}
	switch {
	case len(pairs.Split(heading)) == 2:
		return pairs, nil
	case slices.ContainsFunc(rows, func(r Row) bool { return onlyADecimal.MatchString(r.Text) }), heading != "":
		return Layout{}, nil
	}
	return pairs, Doubtf(ChooseNothing, "its commas are taken to part two whole numbers: if they are decimal commas, put one heading above the column")
}

// spacedLayout tells columns that spaces part from labels of several words, such as "rib 7" and "7 rib".
func spacedLayout(s split, headings []string, isQuoted bool) Layout {
	leading, hasFraction, firsts := s.fewest, false, map[string]bool{}
	for _, cells := range s.rows {
		if word := slices.IndexFunc(cells, func(cell string) bool { return Parse(cell).Kind == Word }); word >= 0 {
			leading = min(leading, word)
		}
		hasFraction = hasFraction || slices.ContainsFunc(cells, func(cell string) bool { c := Parse(cell); return c.Kind == Number && c.Value != math.Trunc(c.Value) })
		firsts[strings.Join(cells[:min(len(cells), 1)], "")] = true
	}
	switch {
	case 2*s.divided <= len(s.rows):
		return Layout{}
	case s.tally[Word] == 0 && s.tally[Formatted] == 0, isQuoted:
		return Layout{Separator: Spaces}
	case leading > 0 && len(headings) > leading && len(headings) <= s.most:
		return Layout{Spaces, len(headings)}
	case leading > 1 || leading == 1 && (hasFraction || len(firsts) == len(s.rows)):
		return Layout{Spaces, leading + 1}
	case hasFraction || s.numbers() > s.tally[Word]:
		return Layout{Separator: Spaces}
	}
	return Layout{}
}
