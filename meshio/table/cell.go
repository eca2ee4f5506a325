package table

import (
	"math"
	"regexp"
	"strings"

	"kedge/meshio/internal/text"
)

// CellKind is what a cell holds.
type CellKind uint8

// The kinds of cell.
const (
	// Missing is a blank, NA, NaN or #N/A.
	Missing CellKind = iota
	Number
	// Formatted is a number with a unit, a percent sign or thousands separators.
	Formatted
	// Failed is a spreadsheet's error value, such as #DIV/0!.
	Failed
	Word
)

// Cell is a cell's meaning. Value is NaN unless it is a Number.
type Cell struct {
	Kind  CellKind
	Value float64
}

var formattedNumber = regexp.MustCompile(`^[-+(]?\p{Sc}? ?-?(\d+([.,' ]\d{3})+([.,]\d+)?|\d*[.,]\d+ ?\D{0,4}|\d+ ?[%\p{Sc}])$`)

// Parse tells what a cell holds.
func Parse(cell string) Cell {
	value, isNumber := text.ParseFloat([]byte(cell))
	switch {
	case cell == "" || isNumber && math.IsNaN(value):
		return Cell{Missing, math.NaN()}
	case isNumber:
		return Cell{Number, value}
	case isErrorValue(cell):
		return Cell{Failed, math.NaN()}
	case strings.ContainsAny(cell, "0123456789") && formattedNumber.MatchString(cell):
		return Cell{Formatted, math.NaN()}
	}
	return Cell{Word, math.NaN()}
}

// tally counts cells by their kind.
type tally [Word + 1]int

func tallyOf(cells []string) (t tally) {
	for _, cell := range cells {
		t[Parse(cell).Kind]++
	}
	return t
}

// numbers counts the cells that are, or were meant to be, numbers.
func (t tally) numbers() int { return t[Number] + t[Formatted] + t[Failed] }
