package batch

import (
	"cmp"
	"context"
	"slices"
)

// Summary is what a folder holds for the whole list.
type Summary struct {
	Tally
	Methods []MethodSummary `json:"methods,omitempty"`
	// Classes is the run-time table, from the smallest class to the largest.
	Classes []ClassTimes `json:"classes,omitempty"`
	// Failures gives the name and the cause of each match that failed.
	Failures []string `json:"-"`
}

// MethodSummary holds means over a method's matches, each pair counting alike.
type MethodSummary struct {
	Method  Method  `json:"method,omitempty"`
	Title   string  `json:"title"`
	Done    int     `json:"done"`
	Seconds float64 `json:"seconds"`
	// Scored counts the matches that have a truth. Without any, the figures below are 0.
	Scored          int     `json:"scored"`
	ErrorBySqrtArea float64 `json:"error_by_sqrt_area"`
	ErrorByDiameter float64 `json:"error_by_geodesic_diameter"`
	Exact           float64 `json:"exact"`

	curves [len(divisors)]curve
	// distortion is nil if no match has that curve.
	distortion *curve
}

// ClassTimes is a row of the run-time table: the pairs whose sources share a name but for its number.
type ClassTimes struct {
	Class string `json:"class"`
	// Vertices is the mean over the sources.
	Vertices int `json:"vertices"`
	// Seconds has each method's mean, or 0 where it made no match.
	Seconds []float64 `json:"seconds"`
}

// The files that sum a folder up.
const (
	ReportFile     = "report.html"
	resultsFile    = "results.csv"
	timesFile      = "times.csv"
	curvesFile     = "curves.csv"
	distortionFile = "distortion.csv"
)

// SummaryFiles lists the names in the folder that [Batch.Gather] may write.
func SummaryFiles() []string {
	return append([]string{ReportFile, resultsFile, timesFile}, curveFiles()...)
}

// Gather writes the tables, the curves and the report from the folder's records,
// and adds the pictures and curves that are missing. It matches nothing: what is not done
// for the present files and settings is listed as pending.
func (b *Batch) Gather(ctx context.Context) (*Summary, error) {
	if err := b.prepareFolder(); err != nil {
		return nil, err
	}
	entries, err := b.lookUpAll(ctx, b.Settings.jobs(b.Pairs))
	if err != nil {
		return nil, err
	}
	if err := b.measureMissing(ctx, entries); err != nil {
		return nil, err
	}
	if err := b.drawMissing(ctx, entries); err != nil {
		return nil, err
	}
	b.progress("report", 0)
	s := b.summarise(entries)
	for _, write := range []func() error{
		func() error { return b.writeResults(entries) },
		func() error { return b.writeInputs(entries) },
		func() error { return b.writeTimes(s) },
		func() error { return b.writeCurves(s) },
		func() error { return b.writeReport(s, entries) },
	} {
		if err := write(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (b *Batch) summarise(entries []entry) *Summary {
	s := &Summary{}
	var done []entry
	byClass := map[string][]entry{}
	for _, e := range entries {
		s.count(e.status())
		switch e.status() {
		case Done:
			class := cmp.Or(classOf(e.Source), "unnamed")
			done, byClass[class] = append(done, e), append(byClass[class], e)
		case Failed:
			s.Failures = append(s.Failures, e.name+": "+e.Failure)
		}
	}
	s.Kept = s.Done
	for _, method := range b.Settings.methods() {
		s.Methods = append(s.Methods, summariseMethod(method, b.Settings.titleOf(method), ofMethod(done, method)))
	}
	for class, members := range byClass {
		row := ClassTimes{Class: class, Vertices: int(0.5 + mean(members, func(e entry) float64 { return float64(e.SourceVertices) }))}
		for _, method := range b.Settings.methods() {
			row.Seconds = append(row.Seconds, mean(ofMethod(members, method), seconds))
		}
		s.Classes = append(s.Classes, row)
	}
	slices.SortFunc(s.Classes, func(a, b ClassTimes) int { return cmp.Or(a.Vertices-b.Vertices, cmp.Compare(a.Class, b.Class)) })
	return s
}

func summariseMethod(method Method, title string, done []entry) MethodSummary {
	scored := slices.DeleteFunc(slices.Clone(done), func(e entry) bool { return e.Score == nil })
	m := MethodSummary{
		Method: method, Title: title, Done: len(done), Seconds: mean(done, seconds), Scored: len(scored),
		ErrorBySqrtArea: mean(scored, func(e entry) float64 { return e.Score.Errors[bySqrtArea].Mean }),
		ErrorByDiameter: mean(scored, func(e entry) float64 { return e.Score.Errors[byDiameter].Mean }),
		Exact:           mean(scored, func(e entry) float64 { return e.Score.Exact }),
	}
	for by := range m.curves {
		for i := range m.curves[by] {
			m.curves[by][i] = mean(scored, func(e entry) float64 { return e.Score.Errors[by].Shares[i] })
		}
	}
	measured := slices.DeleteFunc(slices.Clone(done), func(e entry) bool { return e.DistortionShares == nil })
	if len(measured) > 0 {
		m.distortion = new(curve)
		for i := range m.distortion {
			m.distortion[i] = mean(measured, func(e entry) float64 { return e.DistortionShares[i] })
		}
	}
	return m
}

func ofMethod(entries []entry, method Method) []entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.method != method })
}

func seconds(e entry) float64 { return e.Seconds }

// mean is 0 for no entries.
func mean(entries []entry, value func(entry) float64) (mean float64) {
	for _, e := range entries {
		mean += value(e)
	}
	return mean / float64(max(len(entries), 1))
}

// scoredMethods returns the methods that have error curves.
func (s *Summary) scoredMethods() []MethodSummary {
	return slices.DeleteFunc(slices.Clone(s.Methods), func(m MethodSummary) bool { return m.Scored == 0 })
}

// measuredMethods returns the methods that have a distortion curve.
func (s *Summary) measuredMethods() []MethodSummary {
	return slices.DeleteFunc(slices.Clone(s.Methods), func(m MethodSummary) bool { return m.distortion == nil })
}
