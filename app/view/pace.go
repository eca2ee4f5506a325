package view

import (
	"math"
	"strconv"
	"strings"
	"time"

	"kedge/algo"
)

// Series returns what a numbered step's name has before its number, such as "Grow", or "" for another step.
func Series(step *algo.Step) string {
	word, number, _ := strings.Cut(step.Name, " ")
	if _, err := strconv.Atoi(number); err != nil {
		return ""
	}
	return word
}

// InOneSeries reports whether two steps are more of the same work: fusions, say, or rounds of the QAP.
func InOneSeries(a, b *algo.Step) bool {
	return Series(a) != "" && Series(a) == Series(b) && (a.Fused == nil) == (b.Fused == nil) && (len(a.Candidates) == 0) == (len(b.Candidates) == 0)
}

// StepTime returns how long a step stays when its run is played. The rounds of a series share some seconds, however many they are.
func StepTime(steps []algo.Step, index int) time.Duration {
	const alone, series, least = 1200 * time.Millisecond, 4 * time.Second, 40 * time.Millisecond
	first, last := index, index
	for first > 0 && InOneSeries(&steps[first-1], &steps[index]) {
		first--
	}
	for last+1 < len(steps) && InOneSeries(&steps[last+1], &steps[index]) {
		last++
	}
	whole := series
	if steps[index].Alignment != nil && len(steps[index].Candidates) == 0 { // each moves the alignment
		whole *= 2
	}
	return min(max(whole/time.Duration(last-first+1), least), alone)
}

// TransitionTime returns how much of a step's time the change to it takes.
func TransitionTime(step time.Duration) time.Duration { return min(step/2, 600*time.Millisecond) }

// Eased starts and ends a motion gently. It takes 0 to 0 and 1 to 1.
func Eased(share float64) float64 { return 0.5 - 0.5*math.Cos(math.Pi*min(max(share, 0), 1)) }
