package view

import (
	"kedge/algo"
	"kedge/app/session"
)

// distance is embedded by the views of how far the step on show is from another map.
type distance struct {
	scalar
	// other returns that map.
	other      func() []int32
	agreements memo[mapPair, float64]
}

// comparison is nil until the first vertices have been measured.
func (q *distance) comparison() *comparison {
	return q.v.compareMaps(q.v.Step().Map, q.other(), q.v.skipsUnmatched(), q.mode == q.v.Mode())
}

func (q *distance) values() []float32 {
	if c := q.comparison(); c != nil {
		return c.values
	}
	return nil
}

// measuredRow leaves out a value that is only a neighbour's so far.
func (q *distance) measuredRow(label string, s int32) []Figure {
	c := q.comparison()
	if c == nil || int(s)%c.batches >= c.batchesDone {
		return nil
	}
	return q.valueRow(label+", "+LengthUnit, c.values, s)
}

func (q *distance) meanRows(label, sameLabel string, mask []bool) []Figure {
	value := "…"
	if c := q.comparison(); c.isComplete() {
		value = q.average(c.mean, c.values, mask)
	} else if c != nil {
		value = "about " + q.average(c.mean, c.values, mask)
	} else if q.mode == session.Error && mask == nil {
		value = q.v.errorText(nil)
	}
	if q.v.skipsUnmatched() {
		label += " where matched, %"
	} else {
		label += ", " + LengthUnit
	}
	return []Figure{{label, value}, {sameLabel, percent(q.agreement(mask))}}
}

// agreement returns the share of the vertices in a mask, or of all for nil, that both maps send to the same place.
func (q *distance) agreement(mask []bool) float64 {
	mapping, other, matchedOnly := q.v.Step().Map, q.other(), q.v.skipsUnmatched()
	count := func() float64 {
		return share(len(mapping),
			func(s int) bool {
				return (mask == nil || mask[s]) && other[s] != algo.None && (!matchedOnly || mapping[s] != algo.None)
			},
			func(s int) bool { return mapping[s] == other[s] })
	}
	if mask != nil {
		return count()
	}
	return q.agreements.get(mapPair{identity(mapping), identity(other), matchedOnly}, count)
}
