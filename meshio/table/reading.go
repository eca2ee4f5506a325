package table

import (
	"fmt"
	"strings"
)

// Role is what a column is taken for, in the words of a message.
type Role string

// LeftOut is the role of a column that is not used.
const LeftOut Role = "left out"

// Use is a column, by its heading or else its number from 1, and its role.
type Use struct {
	Column string `json:"column"`
	As     Role   `json:"as"`
}

// Reading says what each column of a table was taken for.
type Reading []Use

// NewReading gives each of so many columns the role that the caller names, or LeftOut for none.
func NewReading(headings []string, columns int, roles map[int]Role) Reading {
	reading := make(Reading, columns)
	for c := range reading {
		reading[c] = Use{ColumnName(headings, c), LeftOut}
		if role, has := roles[c]; has {
			reading[c].As = role
		}
	}
	return reading
}

// ColumnName returns a column's heading, or else its number from 1.
func ColumnName(headings []string, column int) string {
	if column < len(headings) && headings[column] != "" {
		return headings[column]
	}
	return fmt.Sprint(column + 1)
}

// String reads as `column "id" as vertex numbers; columns "a", "b" as values`.
func (r Reading) String() string {
	const mostNamed = 6
	var (
		roles   []Role
		clauses []string
	)
	columns := map[Role][]string{}
	for _, use := range r {
		if columns[use.As] == nil {
			roles = append(roles, use.As)
		}
		columns[use.As] = append(columns[use.As], fmt.Sprintf("%.40q", use.Column))
	}
	for _, role := range roles {
		names, noun, outcome := columns[role], "column ", " as "+string(role)
		if len(names) > 1 {
			noun = "columns "
		}
		if len(names) > mostNamed {
			names = append(names[:mostNamed], fmt.Sprintf("and %d more", len(names)-mostNamed))
		}
		if role == LeftOut {
			outcome = " " + string(LeftOut)
		}
		clauses = append(clauses, noun+strings.Join(names, ", ")+outcome)
	}
	return strings.Join(clauses, "; ")
}

// Choice is something about a table that its user can settle.
type Choice uint8

// The choices.
const (
	// ChooseNothing is for what only a change to the file settles.
	ChooseNothing Choice = iota
	ChooseHeaderRows
	ChooseColumns
	ChooseBase
	ChooseKind
)

// DoubtError says that a table can be read in two ways. It is a warning where one is far likelier, and was taken.
type DoubtError struct {
	Text   string
	Choice Choice
}

func (d *DoubtError) Error() string { return d.Text }

// Doubtf returns a doubt that a choice settles.
func Doubtf(choice Choice, format string, args ...any) *DoubtError {
	return &DoubtError{fmt.Sprintf(format, args...), choice}
}
