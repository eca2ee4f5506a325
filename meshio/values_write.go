package meshio

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"

	"kedge/meshio/internal/npy"
)

// noWord is written for a vertex without a label.
const noWord = "NA"

// WriteValues writes a table atomically: as .npy, as .csv, or else as text with spaces between numbers and tabs between words.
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
		out, words := csv.NewWriter(w), values.WordColumns()
		defer out.Flush()
		if format != ".csv" {
			out.Comma = ' '
			if words != nil {
				out.Comma = '\t'
			}
		}
		write := func(cells []string) {
			for i := 0; format == ".csv" && i < len(cells); i++ {
				cells[i] = CSVText(cells[i])
			}
			if format != ".csv" && len(cells) == 1 { // a list of lines, which needs no quotes
				fmt.Fprintln(w, oneLine(cells[0]))
				return
			}
			_ = out.Write(cells)
		}
		if len(values.Names) > 0 {
			write(slices.Clone(values.Names))
		}
		cells := make([]string, max(values.Columns, len(words)))
		for v := range values.Words {
			for i, column := range words {
				cells[i] = cmp.Or(column[v], noWord)
			}
			write(cells)
		}
		for row := range slices.Chunk(values.Numbers, len(cells)) {
			for i, value := range row {
				cells[i] = formatValue(value)
			}
			write(cells)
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
