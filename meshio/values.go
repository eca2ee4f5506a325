package meshio

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
)

// Values is a table with a row for each vertex of a shape: numbers, or else one word.
type Values struct {
	// Names is empty, or heads each column.
	Names   []string
	Columns int
	// Numbers runs row after row, with NaN for no value. It is empty if there are Words.
	Numbers []float64
	// Words has a label for each vertex, or "" for none.
	Words []string
}

// RowCountError is ReadValues's answer to a table that has not a row for each vertex.
type RowCountError struct{ Rows, Vertices int }

func (e *RowCountError) Error() string {
	return fmt.Sprintf("the file has %d rows, but the shape has %d vertices, and each needs one", e.Rows, e.Vertices)
}

// ValueExtensions lists the extensions of the files that WriteValues writes.
func ValueExtensions() []string { return []string{".txt", ".csv", ".npy"} }

// ReadValues reads a row for each of so many vertices: numbers from a table of text, .npy,
// .npz or a MAT-file, or a word on each line. A matrix may be transposed.
func ReadValues(path string, vertices int) (*Values, error) {
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	values, err := parseValues(data, vertices)
	return values, inFile(path, err)
}

func parseValues(data []byte, vertices int) (*Values, error) {
	var (
		variables matVariables
		err       error
	)
	switch {
	case npy.Is(data):
		variables = make(matVariables, 1)
		variables[0].Matrix, err = npy.Read(data)
	case matfile.Is(data):
		variables, err = matfile.Read(data)
	case isZIP(data):
		variables, err = npzVariables(data)
	default:
		return textValues(data, vertices)
	}
	if err != nil {
		return nil, err
	}
	fitting := variables.where(func(v matfile.Variable) bool { return v.Rows == vertices || v.Columns == vertices })
	switch {
	case len(fitting) == 1:
		return matrixValues(fitting[0].Matrix, vertices), nil
	case len(variables) == 1:
		return nil, &RowCountError{variables[0].Rows, vertices}
	}
	return nil, fmt.Errorf("the file needs a single matrix with a row for each of %d vertices, but holds %v", vertices, variables)
}

func matrixValues(m scalar.Matrix, vertices int) *Values {
	if m.Rows != vertices {
		m = m.WithColumns(m.Rows)
	}
	values := &Values{Columns: m.Columns, Numbers: make([]float64, m.Rows*m.Columns)}
	for i := range values.Numbers {
		values.Numbers[i] = m.At(i/m.Columns, i%m.Columns)
	}
	return values
}

func textValues(data []byte, vertices int) (*Values, error) {
	if err := foreignFormat(data); err != nil {
		return nil, err
	}
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	if words := wordValues(data, vertices); words != nil {
		return words, nil
	}
	table, err := text.ReadTable(data)
	if errors.Is(err, text.ErrNoRows) {
		return nil, &RowCountError{bytes.Count(bytes.TrimSpace(data), []byte("\n")) + 1, vertices}
	}
	if err != nil {
		return nil, err
	}
	if table.Rows == 1 && table.Columns == vertices {
		return tableValues(table, 0, &Values{Columns: 1})
	}
	if table.Rows != vertices {
		return nil, &RowCountError{table.Rows, vertices}
	}
	first := 0
	if table.Columns > 1 && table.Names != nil && slices.Contains([]string{"", "vertex", "index", "id"}, table.Names[0]) && table.CountsRows(0) {
		first = 1
	}
	values := &Values{Columns: table.Columns - first}
	if table.Names != nil && !table.IsHeadedByComment {
		values.Names = table.Headings()[first:]
	}
	return tableValues(table, first, values)
}

func tableValues(table *text.Table, firstColumn int, values *Values) (*Values, error) {
	for row := range table.Rows {
		for column := firstColumn; column < table.Columns; column++ {
			value, err := table.Number(row, column)
			if table.IsBlank(row, column) {
				value, err = math.NaN(), nil
			}
			if err != nil {
				return nil, err
			}
			values.Numbers = append(values.Numbers, value)
		}
	}
	return values, nil
}

// wordValues reads a label from each line, perhaps under a heading. It returns nil for a table of numbers.
func wordValues(data []byte, vertices int) *Values {
	data = bytes.TrimSpace(data)
	if count := bytes.Count(data, []byte("\n")) + 1; count != vertices && count != vertices+1 {
		return nil
	}
	lines := strings.Split(string(data), "\n")
	values, numeric := &Values{Columns: 1}, 0
	for _, line := range withoutRowNumbers(lines, len(lines)-vertices) {
		word := strings.TrimSpace(line)
		cells := strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune("\t,;|", r) })
		if len(word) >= 2 && word[0] == '"' && word[len(word)-1] == '"' && !strings.Contains(strings.ReplaceAll(word[1:len(word)-1], `""`, ""), `"`) {
			word = strings.ReplaceAll(word[1:len(word)-1], `""`, `"`)
			cells = []string{word}
		}
		if word == noWord {
			word, cells = "", nil
		}
		if slices.ContainsFunc(cells, startsRowOfNumbers) {
			numeric++
		}
		values.Words = append(values.Words, fromCSVText(word))
	}
	if 2*numeric >= vertices || !slices.ContainsFunc(values.Words[1:], func(word string) bool { return word != "" }) {
		return nil
	}
	if len(values.Words) > vertices {
		values.Names, values.Words = values.Words[:1], values.Words[1:]
	}
	return values
}

// startsRowOfNumbers tells "7" and "7 8 a" from labels such as "rib 7" and "7 rib".
func startsRowOfNumbers(cell string) bool {
	fields := strings.Fields(strings.Trim(cell, `"`))
	for _, field := range fields[:min(len(fields), 2)] {
		if _, isNumber := text.ParseFloat([]byte(field)); !isNumber {
			return false
		}
	}
	return len(fields) > 0
}

// withoutRowNumbers takes a first column off the lines if it counts those under the headings, from 0 or from 1.
func withoutRowNumbers(lines []string, headings int) []string {
	rest, first := make([]string, len(lines)), 0
	for i, line := range lines {
		end := strings.IndexAny(line, ",;\t ")
		if end < 0 {
			return lines
		}
		number, err := strconv.Atoi(strings.Trim(line[:end], `"`))
		if i == headings {
			first = number
		}
		if i >= headings && (err != nil || first < 0 || first > 1 || number != first+i-headings) {
			return lines
		}
		rest[i] = line[end+1:]
	}
	return rest
}

// noWord is written for a vertex without a label.
const noWord = "NA"

// WriteValues writes a table atomically: as .npy, as .csv, or else as text with spaces between the columns.
func WriteValues(path string, values *Values) error {
	format := extension(path)
	if format == ".npy" && values.Words != nil {
		return inFile(path, errors.New("labels that are words need a .txt or .csv file"))
	}
	return writeEncoded(path, func(w *bufio.Writer) {
		if format == ".npy" {
			_, _ = w.Write(encodeNPYValues(values))
			return
		}
		out := csv.NewWriter(w)
		defer out.Flush()
		write := func(cells ...string) {
			if format != ".csv" {
				fmt.Fprintln(w, strings.Join(cells, " "))
				return
			}
			for i := range cells {
				cells[i] = CSVText(cells[i])
			}
			_ = out.Write(cells)
		}
		if len(values.Names) > 0 {
			write(slices.Clone(values.Names)...)
		}
		for _, word := range values.Words {
			if word == "" {
				word = noWord
			}
			write(word)
		}
		cells := make([]string, values.Columns)
		for row := range slices.Chunk(values.Numbers, values.Columns) {
			for i, value := range row {
				cells[i] = formatValue(value)
			}
			write(cells...)
		}
	})
}

// formatValue writes whole numbers without an exponent, as labels must be.
func formatValue(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return fmt.Sprint(int64(value))
	}
	return formatFloat(value)
}

// encodeNPYValues keeps a vector of labels as integers, which can index an array.
func encodeNPYValues(values *Values) []byte {
	whole := make([]int32, len(values.Numbers))
	for i, value := range values.Numbers {
		whole[i] = int32(value)
		if values.Columns > 1 || float64(whole[i]) != value {
			return npy.EncodeFloats(values.Numbers, values.Columns)
		}
	}
	return npy.Encode(whole)
}

// ReadFeatures reads a descriptor for each of so many vertices, from any file of numbers that [ReadValues] takes.
func ReadFeatures(path string, vertices int) ([][]float32, error) {
	values, err := ReadValues(path, vertices)
	if err != nil {
		return nil, err
	}
	if values.Words != nil {
		return nil, inFile(path, errors.New("the file holds words, but descriptors are numbers"))
	}
	all := make([]float32, len(values.Numbers))
	for i, value := range values.Numbers {
		if !(math.Abs(value) <= math.MaxFloat32) {
			return nil, fmt.Errorf("%s: the descriptor of vertex %d (counted from 0) holds %v, which is not a finite 32-bit number", path, i/values.Columns, value)
		}
		all[i] = float32(value)
	}
	return slices.Collect(slices.Chunk(all, values.Columns)), nil
}
