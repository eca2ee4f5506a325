package meshio

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/scalar"
	"kedge/meshio/table"
)

// Values is a table with a row for each vertex of a shape: numbers, or else words.
type Values struct {
	// Names is empty, or heads each column.
	Names   []string
	Columns int
	// Numbers runs row after row, with NaN for no value. It is empty if there are Words.
	Numbers []float64
	// Words has a label for each vertex, or "" for none. MoreWords has any further columns.
	Words     []string
	MoreWords [][]string

	// Reading and Doubts say how a table of text was read.
	Reading table.Reading
	Doubts  []*table.DoubtError
}

// WordColumns returns Words and MoreWords as one list, which is empty for numbers.
func (v *Values) WordColumns() [][]string {
	if v.Words == nil {
		return nil
	}
	return append([][]string{v.Words}, v.MoreWords...)
}

// Content is what to take from a table that has both numbers and words.
type Content uint8

// The contents. AnyContent takes numbers with fractions if there are any, and otherwise labels.
const (
	AnyContent Content = iota
	NumberContent
	LabelContent
)

// ValueOptions settles what a table of text leaves open. A column is given by its heading, or its number from 1.
type ValueOptions struct {
	Content Content
	// Carried lists the columns to take.
	Carried []string
	// VertexColumn has each row's vertex, counted from Base.
	VertexColumn string
	Base         Base
	// HeaderRows, unless it is nil, counts the rows of title and headings, without comments and empty rows.
	HeaderRows *int
	// Points may hold the shape's vertices. Columns that repeat their positions are then not taken for values.
	Points []geom.Vec
}

// RowCountError is ReadValues's answer to a table that has not a row for each vertex.
type RowCountError struct{ Rows, Vertices int }

func (e *RowCountError) Error() string {
	return fmt.Sprintf("the file has %d rows, but the shape has %d vertices, and each needs one", e.Rows, e.Vertices)
}

// ValueExtensions lists the extensions of the files that WriteValues writes.
func ValueExtensions() []string { return []string{".txt", ".csv", ".npy"} }

// ReadValues reads a row for each of so many vertices: numbers or labels from a table of text or
// .npy, or numbers from .npz or a MAT-file. A matrix may be transposed. A column of vertex
// numbers gives the rows their order. A table with two readings gives a [table.DoubtError].
func ReadValues(path string, vertices int) (*Values, error) {
	return ReadValuesWith(path, vertices, ValueOptions{})
}

// ReadValuesWith is [ReadValues] with options.
func ReadValuesWith(path string, vertices int, options ValueOptions) (*Values, error) {
	if options.Points != nil && len(options.Points) != vertices {
		return nil, fmt.Errorf("%s: there are %d positions for %d vertices", path, len(options.Points), vertices)
	}
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	values, err := parseValues(data, vertices, options)
	return values, inFile(path, err)
}

func parseValues(data []byte, vertices int, options ValueOptions) (*Values, error) {
	if !npy.Is(data) && !matfile.Is(data) && !isZIP(data) {
		return textValues(data, vertices, options)
	}
	if options.Carried != nil || options.VertexColumn != "" || options.HeaderRows != nil {
		return nil, errors.New("it is an array, and only a table of text has a header and columns to choose")
	}
	var (
		variables matVariables
		err       error
	)
	switch {
	case npy.Is(data):
		if words, err := npy.ReadWords(data); err != nil || words != nil {
			if err == nil && len(words) != vertices {
				err = &RowCountError{len(words), vertices}
			}
			return &Values{Columns: 1, Words: words}, err
		}
		variables = make(matVariables, 1)
		variables[0].Matrix, err = npy.Read(data)
	case matfile.Is(data):
		variables, err = matfile.Read(data)
	default:
		variables, err = npzVariables(data)
	}
	if err != nil {
		return nil, err
	}
	fitting := variables.where(func(v matfile.Variable) bool { return v.Rows == vertices || v.Columns == vertices })
	if len(fitting) > 1 {
		fitting = fitting.withoutMasks()
	}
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

// ReadFeatures reads a descriptor for each of so many vertices, from any file of numbers that [ReadValues] takes.
func ReadFeatures(path string, vertices int) ([][]float32, error) {
	values, err := ReadValuesWith(path, vertices, ValueOptions{Content: NumberContent})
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
