package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/rank"
)

// A pair whose mean miss is above failed has failed, and one below good is good.
const failed, good = 0.1, 0.05

// model is all that is fitted.
type model struct {
	// weighings are by whether both shapes are parts.
	weighings   map[bool]*align.Weighing
	calibration rank.Calibration
}

func fit(observations []observation) model {
	m := model{weighings: map[bool]*align.Weighing{}, calibration: calibrate(observations)}
	for _, areParts := range []bool{false, true} {
		var contests [][]candidate
		for _, o := range observations {
			if o.AreParts == areParts {
				contests = append(contests, o.Contests...)
			}
		}
		m.weighings[areParts] = align.WeighingFor(areParts)
		if len(contests) > 0 {
			m.weighings[areParts] = new(fitCost(align.WeighingFor(areParts), contests))
		}
	}
	return m
}

// tally counts, for some pairs, the failures of the matches, those of the present and of the fitted cost among each
// pair's candidates, and what the fitted confidence says.
type tally struct{ pairs, failed, present, fitted, silent, alarms int }

func (t *tally) add(o observation, m model) {
	count := map[bool]int{true: 1}
	isDoubtful := o.confidence(&m.calibration) < rank.Doubtful
	t.pairs, t.failed = t.pairs+1, t.failed+count[o.Miss > failed]
	t.silent, t.alarms = t.silent+count[o.Miss > failed && !isDoubtful], t.alarms+count[o.Miss < good && isDoubtful]
	if len(o.Contests) > 0 {
		t.present += count[cheapest(align.WeighingFor(o.AreParts), o.Contests[0]).Miss > failed]
		t.fitted += count[cheapest(m.weighings[o.AreParts], o.Contests[0]).Miss > failed]
	}
}

// report says how each half of the pairs fares under what was fitted on the other half. It returns
// the tallies by whether both shapes are parts.
func report(out io.Writer, observations []observation) map[bool]*tally {
	var halves [2][]observation
	for _, o := range observations {
		halves[o.Number%2] = append(halves[o.Number%2], o)
	}
	tallies, byWeighing := map[string]*tally{"all": {}}, map[bool]*tally{false: {}, true: {}}
	for k, half := range halves {
		m := fit(halves[1-k])
		for _, o := range half {
			if tallies[o.Recipe] == nil {
				tallies[o.Recipe] = &tally{}
			}
			tallies[o.Recipe].add(o, m)
			tallies["all"].add(o, m)
			byWeighing[o.AreParts].add(o, m)
		}
	}
	const row = "%-20s %6v %7v %7v %7v %13v %12v\n"
	_, _ = fmt.Fprintf(out, row, "Kind", "Pairs", "Failed", "Silent", "Alarms", "Present cost", "Fitted cost")
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		t := tallies[name]
		_, _ = fmt.Fprintf(out, row, name, t.pairs, t.failed, t.silent, t.alarms, t.present, t.fitted)
	}
	return byWeighing
}
