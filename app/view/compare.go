package view

import (
	"math"
	"slices"
	"time"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

type mapPair struct {
	mapping, reference *int32
	// matchedOnly leaves out the vertices that the map has no answer for, which otherwise count as misses.
	matchedOnly bool
}

// whereMatched returns the reference at the vertices that a map has an answer for.
func whereMatched(reference, mapping []int32) []int32 {
	kept := slices.Clone(reference)
	for s, t := range mapping {
		if t == algo.None {
			kept[s] = algo.None
		}
	}
	return kept
}

// comparison is how far a map is from another, along the target and in [LengthUnit]. It never changes.
//
// A rough map of a large shape takes minutes to measure, so the vertices are dealt into
// batches that each sample the whole shape: the first gives a preview, and the work can
// stop after any of them when the user moves on.
type comparison struct {
	batches, batchesDone int
	// values run over the source: NaN where the other map has no value, +Inf for a miss.
	values []float32
	// known counts the vertices that mean and curve are of.
	known int
	mean  float64
	curve metrics.Curve
}

const (
	// keptComparisons bounds the memory of the cache.
	keptComparisons = 64
	batchSize       = 200
	mostBatches     = 100
	previewInterval = 500 * time.Millisecond
)

func newComparison(vertices int) *comparison {
	return &comparison{batches: min(vertices/batchSize+1, mostBatches), values: filled(vertices, float32(math.NaN())), mean: math.NaN()}
}

func (c *comparison) isComplete() bool { return c != nil && c.batchesDone == c.batches }

// compareMaps measures a map against another. With a Background it returns what is known
// so far, which may be nil, and carries on there; while Sparing, only for colours on show.
func (v *Viewer) compareMaps(mapping, reference []int32, matchedOnly, forColours bool) *comparison {
	subjects, cache := v.Subjects, v.measured
	key := mapPair{identity(mapping), identity(reference), matchedOnly}
	result := cache[key]
	advanced := func(c *comparison) *comparison {
		if matchedOnly {
			return c.advanced(subjects, mapping, whereMatched(reference, mapping))
		}
		return c.advanced(subjects, mapping, reference)
	}
	if v.Background == nil {
		for !result.isComplete() {
			result = advanced(result)
		}
		cache[key] = result
	}
	if result.isComplete() || v.measuring || v.Sparing && !forColours {
		return result
	}
	v.measuring = true
	var next *comparison
	v.Background(func() { next = advanced(result) }, func() {
		if result == nil && len(cache) >= keptComparisons+len(v.Session.Runs) {
			clear(cache)
		}
		if next == nil { // the work panicked, and would again
			next = newComparison(len(mapping))
			next.batchesDone = next.batches
		}
		cache[key], v.measuring = next, false
	})
	return result
}

// advanced returns the comparison, which may be nil, some batches further on.
func (c *comparison) advanced(subjects [2]*Subject, mapping, reference []int32) *comparison {
	next := *newComparison(len(mapping))
	if c != nil {
		next = *c
		next.values = slices.Clone(c.values)
	}
	for start := time.Now(); !next.isComplete(); {
		next.addBatch(subjects[session.Target].Surface, mapping, reference)
		if time.Since(start) > previewInterval {
			break
		}
	}
	if !next.isComplete() {
		next.fillPreview(&subjects[session.Source].neighbours, reference)
	}
	return &next
}

func (c *comparison) addBatch(target *algo.Surface, mapping, reference []int32) {
	first, batch := c.batchesDone, filled(len(reference), algo.None)
	c.batchesDone++
	for s := first; s < len(batch); s += c.batches {
		batch[s] = reference[s]
	}
	if slices.Max(batch) == algo.None {
		return
	}
	errs, err := metrics.Compare(target, mapping, batch)
	if err != nil { // the target has no area: there is nothing to add
		return
	}
	values := errs.PerVertex(metrics.SqrtArea)
	for s := first; s < len(batch); s += c.batches {
		c.values[s] = 100 * values[s]
	}
	mean, curve := 100*errs.Summary(metrics.SqrtArea).Mean, errs.Curve(metrics.SqrtArea, metrics.CurveLimit, 250)
	if earlier := float64(c.known) / float64(c.known+errs.Known); earlier > 0 {
		mean += earlier * (c.mean - mean)
		for i, share := range curve.Shares {
			curve.Shares[i] += earlier * (c.curve.Shares[i] - share)
		}
	}
	c.known, c.mean, c.curve = c.known+errs.Known, mean, curve
}

// fillPreview gives each vertex that is yet to be measured the value of the nearest that is.
func (c *comparison) fillPreview(source *graph, reference []int32) {
	nearest := filled(len(reference), algo.None)
	for s := range nearest {
		if s%c.batches < c.batchesDone && reference[s] != algo.None {
			nearest[s] = int32(s)
		}
	}
	source.flood(nearest, len(nearest))
	for s, measured := range nearest {
		if measured != algo.None && reference[s] != algo.None {
			c.values[s] = c.values[measured]
		}
	}
}
