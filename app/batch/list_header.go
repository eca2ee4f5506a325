package batch

import (
	"regexp"
	"slices"

	"kedge/meshio/table"
)

// A heading may say what sort of thing is named, as "Source file" does. It has no extension, which tells it from a name.
const headingSuffix = `([ _-]?(file|filename|path|shape|mesh|model|name))*( ?\(.*\))?$`

var (
	sourceHeading = regexp.MustCompile(`^(source|src)` + headingSuffix)
	targetHeading = regexp.MustCompile(`^(target|tgt)` + headingSuffix)
	truthHeading  = regexp.MustCompile(`truth|vts|^gt$`)
	flagsHeading  = regexp.MustCompile(`^(flags|options)$`)
)

// listHeader is a list's row of headings, which says which columns count.
type listHeader struct {
	*table.Header
	source, target int
	// roles has the columns that count.
	roles map[int]table.Role
}

// headerOf returns nil unless a row has a heading for the source and one for the target.
func headerOf(row table.Row) *listHeader {
	header := table.HeaderOf(row, func(names []string) bool {
		return slices.ContainsFunc(names, sourceHeading.MatchString) && slices.ContainsFunc(names, targetHeading.MatchString)
	})
	if header == nil {
		return nil
	}
	h := &listHeader{Header: header, source: slices.IndexFunc(header.Names, sourceHeading.MatchString), target: slices.IndexFunc(header.Names, targetHeading.MatchString)}
	h.roles = map[int]table.Role{h.source: "sources", h.target: "targets"}
	for i, name := range h.Names {
		if truthHeading.MatchString(name) {
			h.roles[i] = "truths"
		} else if flagsHeading.MatchString(name) {
			h.roles[i] = "flags"
		}
	}
	return h
}

func (h *listHeader) reading() table.Reading {
	return table.NewReading(h.Headings, len(h.Names), h.roles)
}

// isUsual reports whether the columns are in the order of a list without headings, whose rows may be of any form.
func (h *listHeader) isUsual() bool {
	return h.source == 0 && h.target == 1 && len(h.roles) == len(h.Names)
}

// fields returns a row's source, target, truth and flags. A flag counts in any column.
func (h *listHeader) fields(row table.Row) []string {
	cells := append(h.Split(row.Text), make([]string, len(h.Names))...)
	fields := []string{cells[h.source], cells[h.target]}
	for i, text := range cells {
		if i != h.source && i != h.target && (h.roles[i] != "" || text == "--partial" || text == "--points") {
			fields = append(fields, text)
		}
	}
	return fields
}
