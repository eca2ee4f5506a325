package table

import "strings"

// Header is a row of headings, whose separator is that of the rows below it.
type Header struct {
	Layout
	// Headings are as the file spells them, and Names in lower case.
	Headings, Names []string
}

func newHeader(layout Layout, headings []string) *Header {
	h := &Header{Layout: layout}
	for _, heading := range filled(headings) {
		if last := len(h.Headings) - 1; layout.Separator == Spaces && last >= 0 && strings.IndexAny(heading, "([") == 0 { // a unit
			h.Headings[last] += " " + heading
		} else {
			h.Headings = append(h.Headings, heading)
		}
	}
	for _, heading := range h.Headings {
		h.Names = append(h.Names, strings.ToLower(strings.Join(strings.Fields(heading), " ")))
	}
	return h
}

// HeaderOf returns a row as a header, if some separator gives it names that the caller knows, and otherwise nil.
// A comment may be the header, as NumPy writes it.
func HeaderOf(row Row, knows func(names []string) bool) *Header {
	line := row.Text
	if comment, is := row.Comment(); is && strings.IndexAny(comment, ",;|") != 0 { // "#," heads a column of numbers
		line = strings.TrimSpace(comment)
	}
	for _, separator := range []byte(separators) {
		if separator != Spaces && strings.IndexByte(line, separator) < 0 {
			continue
		}
		layout := Layout{Separator: separator}
		if h := newHeader(layout, layout.Split(line)); knows(h.Names) {
			return h
		}
	}
	return nil
}
