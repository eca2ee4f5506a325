package batch

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/meshio"
	"kedge/meshio/table"
)

// longestList bounds a list's size, at some 500,000 pairs.
const longestList = 64 << 20

// Pair is a line of a list.
type Pair struct {
	// Source and Target are as the list spells them.
	Source, Target string
	// Truth is empty, "identity", one file, or two lists of samples.
	Truth []string
	// Partial and Points add to the run's options.
	Partial, Points bool

	// folder is where relative names start.
	folder string
}

// List is the pairs of a list, and what its columns were taken for if it has a header.
type List struct {
	Pairs   []Pair
	Reading table.Reading
}

// ReadPairs reads a list with SOURCE TARGET [TRUTH] on each line, or under headings in any order. Given a folder
// of numbered poses, it pairs the first of each class with each of the others.
func ReadPairs(path string) ([]Pair, error) { return ReadList(path, filepath.Dir(path)) }

// ReadList reads a list as [ReadPairs] does, with names that start from a given folder.
func ReadList(path, folder string) ([]Pair, error) {
	list, err := OpenList(path, folder)
	return list.Pairs, err
}

// OpenList is [ReadList], and also says how the list was read.
func OpenList(path, folder string) (list List, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		list.Pairs, err = pairPoses(path)
		return list, err
	}
	rows, err := listRows(path)
	if err != nil {
		return List{}, err
	}
	var header *listHeader
	isCSV, firstHeader := strings.EqualFold(filepath.Ext(path), ".csv"), slices.IndexFunc(rows, func(r table.Row) bool { return headerOf(r) != nil })
	for i, row := range rows {
		if found := headerOf(row); found != nil {
			header, list.Reading = found, found.reading()
			continue
		}
		pair := Pair{folder: folder}
		fields := pair.split(strings.TrimSpace(row.Text), isCSV)
		if len(list.Pairs) == 0 && header == nil && pair.isTitle(fields, i < firstHeader) {
			continue
		}
		if header != nil && !header.isUsual() {
			fields = header.fields(row)
		}
		if err := pair.fill(fields); err != nil {
			return List{}, fmt.Errorf("%s: line %d: %w", path, row.Line, err)
		}
		list.Pairs = append(list.Pairs, pair)
	}
	if len(list.Pairs) == 0 {
		return List{}, fmt.Errorf("%s: the list has no pairs", path)
	}
	return list, nil
}

// listRows returns a list's rows without the empty ones and the comments.
func listRows(path string) ([]table.Row, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(file, longestList+1))
	if err != nil {
		return nil, err
	}
	if len(data) > longestList {
		return nil, fmt.Errorf("%s: the list is longer than the limit of %d MiB", path, longestList>>20)
	}
	rows, err := table.Rows(data)
	if err != nil || slices.ContainsFunc(rows, func(r table.Row) bool { return strings.ContainsAny(r.Text, "\x00\x01\x02\x03") }) {
		return nil, fmt.Errorf("%s: the list is neither UTF-8 nor UTF-16", path)
	}
	return slices.DeleteFunc(rows, func(r table.Row) bool {
		line := strings.TrimSpace(r.Text)
		return r.IsEmpty() || line[0] == '#' && !isNumberedHeader(r) || strings.HasPrefix(line, "```")
	}), nil
}

// isNumberedHeader tells a header whose first column is headed "#" from a comment.
func isNumberedHeader(r table.Row) bool {
	return strings.IndexAny(r.Text, ",;") == 1 && headerOf(r) != nil
}

// isTitle reports whether a row at the top names no shape. Without a header below it, it must be
// a spreadsheet's one filled cell, as a pair whose files are missing is to be reported.
func (p Pair) isTitle(fields []string, isAboveHeader bool) bool {
	isName := func(field string) bool {
		return field != "" && (isFile(p.shapePath(field)) || slices.Contains(meshio.ShapeExtensions(), strings.ToLower(filepath.Ext(field))))
	}
	return !slices.ContainsFunc(fields[:min(len(fields), 2)], isName) && (isAboveHeader || len(fields) > 1 && strings.Join(fields[1:], "") == "")
}

// split takes the separator that gives two existing files, as names may hold any
// of them. Where none does, the line's look decides, for the sake of the message.
func (p Pair) split(line string, isCSV bool) []string {
	var likeliest []string
	spaced := table.Layout{Separator: table.Spaces}.Split(line)
	for _, separator := range []byte("\t;,") {
		fields := table.Layout{Separator: separator}.Split(line)
		if separator == '\t' { // without headings, several tabs only line the names up
			fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
		}
		if len(fields) < 2 {
			continue
		}
		if exists(p.shapePath(fields[0])) && exists(p.shapePath(fields[1])) {
			return fields
		}
		if likeliest == nil && (separator == '\t' || isCSV || len(spaced) < 2 || strings.IndexByte(spaced[0], separator) >= 0) {
			likeliest = fields
		}
	}
	if likeliest == nil || len(spaced) >= 2 && exists(p.shapePath(spaced[0])) {
		return spaced
	}
	return likeliest
}

func (p *Pair) fill(fields []string) error {
	if len(fields) < 2 || fields[0] == "" || fields[1] == "" {
		return fmt.Errorf("a pair is SOURCE TARGET [TRUTH], but the line has only %.60q", strings.Join(fields, " "))
	}
	p.Source, p.Target = fields[0], fields[1]
	for _, field := range fields[2:] {
		switch {
		case field == "":
		case field[0] == '#' && !exists(p.path(field)):
			return nil
		case field == "--partial":
			p.Partial = true
		case field == "--points":
			p.Points = true
		case strings.HasPrefix(field, "--"):
			return fmt.Errorf("a line takes --partial and --points, but not %.60q", field)
		case strings.Count(field, ",") == 1 && !exists(p.path(field)):
			p.Truth = append(p.Truth, strings.Split(field, ",")...)
		default:
			p.Truth = append(p.Truth, field)
		}
		if len(p.Truth) > 2 {
			return fmt.Errorf("a pair is SOURCE TARGET [TRUTH], but the line has %d fields: put names with spaces in double quotes", len(fields))
		}
	}
	return nil
}
