package batch

import (
	"slices"
	"strings"
)

// listHeader is a list's row of headings, which says which columns count.
type listHeader struct {
	separator      rune
	source, target int
	// others are the columns of truths and flags.
	others []int
}

// headerOf returns nil unless a line has a heading for the source and one for the target.
func headerOf(line string) *listHeader {
	for _, separator := range "\t;, " {
		names := splitAt(strings.ToLower(line), separator)
		h := &listHeader{separator: separator, source: slices.Index(names, "source"), target: slices.Index(names, "target")}
		if h.source < 0 || h.target < 0 {
			continue
		}
		for i, name := range names {
			if strings.Contains(name, "truth") || strings.Contains(name, "vts") || slices.Contains([]string{"gt", "flags", "options"}, name) {
				h.others = append(h.others, i)
			}
		}
		return h
	}
	return nil
}

// isUsual reports whether the columns are in the order of a list without headings, whose rows may be of any form.
func (h *listHeader) isUsual(line string) bool {
	return h.source == 0 && h.target == 1 && len(splitAt(strings.TrimRight(line, ",;"), h.separator)) == 2+len(h.others)
}

// fields returns a row's source, target, truth and flags. A flag counts in any column.
func (h *listHeader) fields(line string) []string {
	cells := splitAt(line, h.separator)
	cell := func(i int) string {
		if i < len(cells) {
			return cells[i]
		}
		return ""
	}
	fields := []string{cell(h.source), cell(h.target)}
	for i, text := range cells {
		if slices.Contains(h.others, i) || text == "--partial" || text == "--points" {
			fields = append(fields, text)
		}
	}
	return fields
}
