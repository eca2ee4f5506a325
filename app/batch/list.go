package batch

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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

// ReadPairs reads a list with SOURCE TARGET [TRUTH] on each line, or under headings in any order. Given a folder
// of numbered poses, it pairs the first of each class with each of the others.
func ReadPairs(path string) ([]Pair, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return pairPoses(path)
	}
	return ReadList(path, filepath.Dir(path))
}

// ReadList reads a list as [ReadPairs] does, with names that start from a given folder.
func ReadList(path, folder string) ([]Pair, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	var (
		pairs []Pair
		// header is nil while the columns are in the usual order.
		header *listHeader
	)
	for i, row := range strings.Split(text, "\n") {
		line := strings.TrimSpace(row)
		if strings.Trim(line, ",;") == "" || line[0] == '#' || strings.HasPrefix(line, "sep=") {
			continue
		}
		if found := headerOf(row); found != nil {
			header = found
			if found.isUsual(row) {
				header = nil
			}
			continue
		}
		pair := Pair{folder: folder}
		fields := pair.split(line, strings.EqualFold(filepath.Ext(path), ".csv"))
		if header != nil {
			fields = header.fields(row)
		}
		if err := pair.fill(fields); err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", path, i+1, err)
		}
		pairs = append(pairs, pair)
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s: the list has no pairs", path)
	}
	return pairs, nil
}

func readText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())), longestList+1))
	switch {
	case err != nil:
		return "", err
	case len(data) > longestList:
		return "", fmt.Errorf("%s: the list is longer than the limit of %d MiB", path, longestList>>20)
	case slices.Contains(data, 0):
		return "", fmt.Errorf("%s: the list is neither UTF-8 nor UTF-16 with a byte-order mark", path)
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(string(data)), nil
}

// split takes the separator that gives two existing files, as names may hold any
// of them. Where none does, the line's look decides, for the sake of the message.
func (p Pair) split(line string, isCSV bool) []string {
	var likeliest []string
	spaced := splitAt(strings.ReplaceAll(line, "\t", " "), ' ')
	for _, separator := range "\t;," {
		fields := splitAt(line, separator)
		if separator == '\t' { // without headings, several tabs only line the names up
			fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
		}
		if len(fields) < 2 {
			continue
		}
		if exists(p.shapePath(fields[0])) && exists(p.shapePath(fields[1])) {
			return fields
		}
		if likeliest == nil && (separator == '\t' || isCSV || len(spaced) < 2 || strings.ContainsRune(spaced[0], separator)) {
			likeliest = fields
		}
	}
	if likeliest == nil || len(spaced) >= 2 && exists(p.shapePath(spaced[0])) {
		return spaced
	}
	return likeliest
}

func splitAt(line string, separator rune) []string {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t' // an empty cell keeps its column
	fields, _ := reader.Read()                                                                    // with lazy quotes any line is a record
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	return fields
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
