package view

import (
	"math"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// Score is a row of the table of maps: the figures of a run's final map, ready for display.
type Score struct {
	Name string
	// Error is the mean in LengthUnit, and Exact the share of vertices with none. Both need a truth.
	Error, Exact string
	// Confidence needs a finished match.
	Confidence string
}

// finalError returns the comparison of a run's final map with the truth, or nil.
func (v *Viewer) finalError(run *session.Run) *comparison {
	if v.Session.Truth == nil {
		return nil
	}
	return v.compareMaps(run.Map(), v.Session.Truth.Map, false, false)
}

// Scores returns a row for each run.
func (v *Viewer) Scores() []Score {
	var scores []Score
	for _, run := range v.Session.Runs {
		score := Score{Name: run.Name, Error: noValue, Exact: noValue, Confidence: noValue}
		if v.Session.Truth != nil {
			c := v.finalError(run)
			score.Error = strings.Replace(c.meanText(), "about ", "~", 1)
			if c.isComplete() && c.known > 0 {
				score.Exact = percent(c.curve.Shares[0])
			}
		}
		if run.Result != nil {
			score.Confidence = decimal(run.Result.OverallConfidence)
		}
		scores = append(scores, score)
	}
	return scores
}

// ErrorCurves returns the cumulative error of each run's final map. One is empty until it has been measured.
func (v *Viewer) ErrorCurves() []metrics.Curve {
	curves := make([]metrics.Curve, len(v.Session.Runs))
	for i, run := range v.Session.Runs {
		if c := v.finalError(run); c != nil {
			curves[i] = c.curve
		}
	}
	return curves
}

// stepSamples is the most vertices that a step's error is estimated from: all of them would take minutes on a rough map.
const stepSamples = 500

// StepErrors estimates the mean error, in LengthUnit, of each step of the run on show: of the matched vertices,
// but for the finished map. It is nil without a truth, and while they are being measured in the background.
func (v *Viewer) StepErrors() []float64 {
	run, truth, cache := v.Session.Run(), v.Session.Truth, v.stepErrors
	if run == nil || truth == nil {
		return nil
	}
	var means []float64
	for i, step := range run.Steps {
		key := mapPair{identity(step.Map), identity(truth.Map), run.Origin == nil && (run.Result == nil || i < len(run.Steps)-1)}
		if _, known := cache[key]; !known {
			v.measureStep(key, step.Map)
		}
		mean, known := cache[key]
		if !known {
			return nil
		}
		means = append(means, mean)
	}
	return means
}

func (v *Viewer) measureStep(key mapPair, mapping []int32) {
	target, truth, known, cache, mean := v.Subjects[session.Target].Surface, v.Session.Truth.Map, v.sampling().known, v.stepErrors, math.NaN()
	work := func() {
		if key.matchedOnly {
			known = slices.DeleteFunc(slices.Clone(known), func(s int32) bool { return mapping[s] == algo.None })
		}
		mean = sampledError(target, mapping, truth, known)
	}
	switch {
	case v.Background == nil:
		work()
		cache[key] = mean
	case !v.measuring && !v.Sparing:
		v.measuring = true
		v.Background(work, func() { cache[key], v.measuring = mean, false })
	}
}

func sampledError(target *algo.Surface, mapping, truth, known []int32) float64 {
	sampled, count := filled(len(truth), algo.None), min(len(known), stepSamples)
	for i := range count {
		s := known[i*len(known)/count]
		sampled[s] = truth[s]
	}
	errs, err := metrics.Compare(target, mapping, sampled)
	if err != nil { // the truth is empty, or the target has no area
		return math.NaN()
	}
	return 100 * errs.Summary(metrics.SqrtArea).Mean
}

// errorText writes the mean of the step's comparison with the truth. While the steps play there is no time
// for that, and the estimate for the plot stands in.
func (v *Viewer) errorText(c *comparison) string {
	estimate, known := v.stepErrors[mapPair{identity(v.Step().Map), identity(v.Session.Truth.Map), v.isUnderWay()}]
	if c == nil && known && !math.IsNaN(estimate) {
		return "about " + decimal(estimate)
	}
	return c.meanText()
}
