package dataset

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"kedge/algo/metrics"
	"kedge/app/chart"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// Mark is the user's judgement of a pair's map.
type Mark string

// The marks.
const (
	Unmarked Mark = ""
	Right    Mark = "right"
	Wrong    Mark = "wrong"
)

// Figures judge a pair's newest map. One that is not known is nil.
type Figures struct {
	// Error is the mean over the square root of the target's area.
	Error      *float64 `json:"error"`
	Confidence *float64 `json:"confidence"`
	Doubtful   bool     `json:"doubtful"`
}

// Record is what is kept of a pair besides its session.
type Record struct {
	Mark Mark `json:"mark"`
	// EarlierMark was given to a map that is no longer the newest.
	EarlierMark Mark   `json:"earlier_mark,omitempty"`
	Note        string `json:"note"`
	// Stamp is that of the files that the rest is about.
	Stamp string `json:"stamp"`
	// Round is the last [State.Round] for which the pair was matched, or 0.
	Round int `json:"round"`
	// Figures is nil until the newest map has been measured.
	Figures *Figures `json:"figures"`
	// Pictured is set while the thumbnail that is kept shows the pair as it is.
	Pictured bool `json:"pictured,omitempty"`
}

// Outdate drops what was said of a map that has given way to another. Its mark is kept apart.
func (r *Record) Outdate() {
	r.Mark, r.EarlierMark, r.Figures, r.Pictured = Unmarked, cmp.Or(r.Mark, r.EarlierMark), nil, false
}

// Item is a pair with its record.
type Item struct {
	Pair
	Record
	// Number is the pair's place in the data set, from 0.
	Number int
	// key names the pair's files in a store.
	key string
}

func known(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Measure returns the figures of the viewer's newest finished map, or none.
func (p *Pair) Measure(ctx context.Context, v *view.Viewer) (*Figures, error) {
	figures, run := &Figures{}, NewestMap(v.Session)
	if run == nil {
		return figures, nil
	}
	if run.Result != nil {
		figures.Confidence, figures.Doubtful = known(run.Result.OverallConfidence), run.Result.Doubtful
	} else if run.Origin.Path == p.Map {
		figures.Confidence = known(p.Confidence)
	}
	if v.Session.Truth == nil {
		return figures, nil
	}
	errs, err := metrics.CompareContext(ctx, v.Subjects[session.Target].Surface, run.Map(), v.Session.Truth.Map, nil)
	if err == nil {
		figures.Error = known(errs.Summary(metrics.SqrtArea).Mean)
	}
	return figures, err
}

// NewestMap returns the last run that is a finished match or a file's map, or nil.
func NewestMap(s *session.Session) *session.Run {
	for _, run := range slices.Backward(s.Runs) {
		if run.Result != nil || run.Origin != nil {
			return run
		}
	}
	return nil
}

// Order is a way to sort items.
type Order int

// The orders. Those by a figure put the worst first, and pairs without it last.
const (
	AsListed Order = iota
	ByError
	ByConfidence
)

// Compare orders two items.
func (o Order) Compare(a, b *Item) int {
	badness := func(item *Item) float64 {
		switch f := item.Figures; {
		case f != nil && o == ByError && f.Error != nil:
			return *f.Error
		case f != nil && o == ByConfidence && f.Confidence != nil:
			return -*f.Confidence
		}
		return math.Inf(-1)
	}
	return cmp.Or(cmp.Compare(badness(b), badness(a)), a.Number-b.Number)
}

// WriteCSV writes a row for each item, with its mark, note and figures.
func WriteCSV(path string, items []Item) error {
	cell := func(x *float64) string {
		if x == nil {
			return ""
		}
		return strconv.FormatFloat(*x, 'f', 6, 64)
	}
	rows := [][]string{{"source", "target", "method", "mark", "note", "mean_error_by_sqrt_area", "confidence", "failure", "earlier_mark"}}
	for _, item := range items {
		figures := cmp.Or(item.Figures, &Figures{})
		rows = append(rows, []string{
			chart.TextCell(item.Source), chart.TextCell(item.Target), chart.TextCell(item.Method), chart.TextCell(string(item.Mark)),
			chart.TextCell(item.Note), cell(figures.Error), cell(figures.Confidence), chart.TextCell(item.Failure), chart.TextCell(string(item.EarlierMark)),
		})
	}
	return meshio.WriteFile(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}
