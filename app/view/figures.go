package view

import (
	"math"
	"strconv"
	"strings"
)

// Figure is a labelled value, ready for display.
type Figure struct{ Label, Value string }

const noValue = "–"

// Count writes a count with its thousands set off.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Number writes a value of the colour bar in few digits.
func Number(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) }

func twoDigits(x float32) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', 2, 32), 64) // it was just formatted
	return rounded
}

func decimal(x float64) string {
	if math.IsNaN(x) {
		return noValue
	}
	if math.IsInf(x, 0) {
		return "unreachable"
	}
	return strconv.FormatFloat(x, 'f', 2, 64)
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return noValue
	}
	return strings.TrimSuffix(strconv.FormatFloat(100*share, 'f', 1, 64), ".0") + "%"
}

// share returns the part of the counted vertices that pass a test, or NaN if none count.
func share(n int, counted, passes func(s int) bool) float64 {
	all, passed := 0.0, 0.0
	for s := range n {
		if counted(s) {
			all++
			if passes(s) {
				passed++
			}
		}
	}
	return passed / all
}

// meanText writes the mean of a comparison, which may be nil or unfinished.
func (c *comparison) meanText() string {
	switch {
	case c == nil:
		return "…"
	case !c.isComplete():
		return "about " + decimal(c.mean)
	}
	return decimal(c.mean)
}

// shareMarked returns the share of the vertices in a mask, or of all for nil, that are marked.
func shareMarked(marks, mask []bool) float64 {
	return share(len(marks), func(s int) bool { return mask == nil || mask[s] }, func(s int) bool { return marks[s] })
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Count(n) + " " + many
}

// Figures returns those of the whole step on show, the most telling first.
func (v *Viewer) Figures() []Figure {
	if v.Step() == nil {
		return nil
	}
	return v.rows(func(q quantity) []Figure { return q.stepRows(nil) })
}
