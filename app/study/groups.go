package study

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/morphometry"
	"kedge/app/batch"
	"kedge/meshio/table"
)

// Difference is that from one group's mean to another's.
type Difference struct {
	From, To string
	*morphometry.Difference
}

// mostCompared is the number of groups, the largest, of which each two are compared.
const mostCompared = 4

// readGroups takes for names the column that has most of them. The groups are in the one that is so headed, or else in the first other.
func (r *Results) readGroups(path string) error {
	rows, err := readRows(path)
	if err != nil {
		return err
	}
	find := r.finder()
	cells, names := namedColumn(rows, find)
	if cells == nil {
		return fmt.Errorf("%s: each row must have a shape's name, such as %q, and its group, but none does", path, r.Specimens[0].Name)
	}
	groups := 1 - min(names, 1)
	// Titles and headings are the rows above the first name, if the last of them can be one.
	first := slices.IndexFunc(cells, func(row []string) bool { return find(cellOf(row, names)) >= 0 })
	if first > 0 {
		isGroups := func(heading string) bool { return strings.TrimSuffix(strings.ToLower(heading), "s") == "group" }
		if headed := slices.IndexFunc(cells[first-1], isGroups); headed >= 0 && headed != names {
			groups = headed
		} else if len(cells[first]) > 2 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s: no column is headed \"group\", so %s is taken.", path, table.ColumnName(cells[first-1], groups)))
		}
	}
	var unknown []string
	for i, row := range cells[first:] {
		k, group := find(cellOf(row, names)), cellOf(row, groups)
		switch {
		case k < 0:
			unknown = append(unknown, cellOf(row, names))
		case table.Parse(group).Kind == table.Missing:
		case r.Specimens[k].Group != "" && r.Specimens[k].Group != group:
			return fmt.Errorf("%s: line %d: %s is in the group %.40q already", path, rows[first+i].Line, r.Specimens[k].Name, r.Specimens[k].Group)
		default:
			if r.Specimens[k].Group = group; !slices.Contains(r.Groups, group) {
				r.Groups = append(r.Groups, group)
			}
		}
	}
	r.warnOfGroups(path, unknown)
	return nil
}

func (r *Results) warnOfGroups(path string, unknown []string) {
	var ungrouped []string
	for _, s := range r.Specimens {
		if s.Group == "" {
			ungrouped = append(ungrouped, s.Name)
		}
	}
	if len(unknown) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: these are not among the shapes: %s.", path, someOf(unknown)))
	}
	if len(ungrouped) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: these shapes have no group: %s.", path, someOf(ungrouped)))
	}
}

// finder returns what takes a name, or a file's, to its specimen or to -1.
func (r *Results) finder() func(string) int {
	numbers := map[string]int{}
	for k, s := range r.Specimens {
		numbers[strings.ToLower(s.Name)], numbers[strings.ToLower(filepath.ToSlash(s.Path))] = k+1, k+1
	}
	return func(name string) int {
		name = strings.ToLower(strings.ReplaceAll(name, `\`, "/"))
		return cmp.Or(numbers[name], numbers[batch.Stem(name)]) - 1
	}
}

// namedColumn returns the cells under the separator that finds the most names, and their column. It returns nil if none finds any.
func namedColumn(rows []table.Row, find func(string) int) (best [][]string, names int) {
	most := 0
	for _, separator := range []byte{'\t', ';', ',', '|', table.Spaces} {
		var cells [][]string
		var counts []int
		for _, row := range rows {
			split := table.Layout{Separator: separator}.Split(row.Text)
			cells, counts = append(cells, split), append(counts, make([]int, max(len(split)-len(counts), 0))...)
			for column, cell := range split {
				if len(split) > 1 && find(cell) >= 0 {
					counts[column]++
				}
			}
		}
		for column, count := range counts {
			if count > most {
				best, names, most = cells, column, count
			}
		}
	}
	return best, names
}

func cellOf(row []string, column int) string {
	if column < len(row) {
		return row[column]
	}
	return ""
}

// someOf lists the first few of some names.
func someOf(names []string) string {
	const most = 5
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}

func (r *Results) compareGroups(ctx context.Context) error {
	members := map[string][]int{}
	for _, k := range r.Model.Members {
		members[r.Specimens[k].Group] = append(members[r.Specimens[k].Group], k)
	}
	largest := slices.DeleteFunc(slices.Clone(r.Groups), func(group string) bool { return members[group] == nil })
	slices.SortStableFunc(largest, func(a, b string) int { return len(members[b]) - len(members[a]) })
	compared := slices.DeleteFunc(slices.Clone(r.Groups), func(group string) bool { return !slices.Contains(largest[:min(len(largest), mostCompared)], group) })
	for i, from := range compared {
		for _, to := range compared[i+1:] {
			difference, err := r.Model.Compare(ctx, members[from], members[to])
			if err != nil {
				return err
			}
			r.Differences = append(r.Differences, Difference{from, to, difference})
		}
	}
	return nil
}
