package table

import (
	"regexp"
	"slices"
	"strings"
)

// usualHeading matches what people write above labels, and hardly ever as one.
var usualHeading = regexp.MustCompile(`(?i)(^|[ _.-])(label|name|region|part|segment|segmentation|class|category|group|structure|parcel|parcellation|roi|annotation|tissue|material|type|side|value|zone|anatomy)s?$`)

// headerAboveWords returns the header's row, or -1, in a table without numbers. Nothing sets a heading apart from
// a label there, except that it does not recur, that it is a usual one, and that the rows must come to some count.
func (s *Sheet) headerAboveWords(rows []Row, count int) (int, error) {
	const longestTitle = 8
	counts := map[string]int{}
	for _, row := range rows {
		if !row.IsEmpty() {
			counts[strings.TrimSpace(row.Text)]++
		}
	}
	// Were all labels distinct, any of them could pass for a title.
	labelsRecur := 2*len(counts) <= countFull(rows)+longestTitle/2 && len(counts) < countFull(rows)
	var fitting []int
	if fit(rows, count) != nil {
		fitting = append(fitting, -1)
	}
	usual := -1
	for n := 1; n <= min(longestTitle, countFull(rows)); n++ {
		i := nthFull(rows, n)
		cells := filled(s.Split(rows[i].Text))
		if counts[strings.TrimSpace(rows[i].Text)] > 1 {
			break
		}
		isUsual := slices.ContainsFunc(cells, usualHeading.MatchString)
		if fit(rows[i+1:], count) != nil && (n == 1 || labelsRecur || isUsual) {
			if isUsual {
				return i, nil
			}
			fitting = append(fitting, i)
		}
		if isUsual && n == 1 {
			usual = i
		}
	}
	switch {
	case len(fitting) == 0:
		return usual, nil // and the caller reports the count
	case usual >= 0 && fitting[0] < 0:
		return 0, Doubtf(ChooseHeaderRows, "line %d: %.40q looks like a heading, but then the rows below it are too few for %d vertices", rows[usual].Line, rows[usual].Text, count)
	case len(fitting) > 1:
		row := rows[fitting[1]]
		if labelsRecur {
			return 0, Doubtf(ChooseHeaderRows, "line %d: %.40q may be a label, or a heading above labels whose last is blank", row.Line, row.Text)
		}
		s.Doubts = append(s.Doubts, Doubtf(ChooseHeaderRows, "line %d: %.40q is taken for a label, and not for a heading", row.Line, row.Text))
	case fitting[0] < 0 && labelsRecur && counts[strings.TrimSpace(rows[0].Text)] == 1:
		s.Doubts = append(s.Doubts, Doubtf(ChooseHeaderRows, "line %d: %.40q occurs only once, and is taken for a label, and not for a heading", rows[0].Line, rows[0].Text))
	}
	return fitting[0], nil
}
