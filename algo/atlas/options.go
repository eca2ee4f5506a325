package atlas

import (
	"errors"
	"fmt"

	"kedge/algo"
)

// Options steer [Build]. The zero value needs no more.
type Options struct {
	// Match steers each match. An empty Mirror stands for [algo.MirrorAuto], but for a sequence. Partial says that any
	// shape may lack parts, and that all are in the same units. What belongs to one pair, such as Landmarks, must be empty.
	Match algo.Options
	// Template, unless it is nil, is the index of the specimen whose mesh is to be used.
	Template *int
	// Sequence says that the specimens are frames, in order. Each is then matched to the one before it too.
	Sequence bool

	// Store, if it is not nil, keeps all finished work, so that a later call does only what is missing. The template and the
	// core stay what they were while their specimens are there, unless Anew is set.
	Store Store
	Anew  bool
	// Shard and Shards, if that is not 0, leave all but every Shards-th specimen outside the core pending, from the Shard-th, counted
	// from 1. Calls may share a store at the same time. Gather makes no match at all, and leaves pending what the store lacks.
	Shard, Shards int
	Gather        bool

	// Matcher, if it is not nil, makes the matches. It is called from several goroutines at once.
	Matcher Matcher
	// OnProgress receives the running stage and the share of it that is done. OnFit receives each fit that this call makes.
	OnProgress func(stage Stage, done float64)
	OnFit      func(specimen int, fit Fit)
}

// Stage is a part of [Build].
type Stage string

// The stages, in the order in which they run.
const (
	Surveying Stage = "survey"
	Linking   Stage = "core"
	Fitting   Stage = "fit"
)

func (o Options) validate(specimens int) error {
	m := o.Match
	switch {
	case specimens < 2:
		return fmt.Errorf("an atlas needs two shapes or more, and has %d", specimens)
	case o.Template != nil && (*o.Template < 0 || *o.Template >= specimens):
		return fmt.Errorf("the template is number %d, outside 0 to %d", *o.Template, specimens-1)
	case o.Shards != 0 && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("the shard is %d, outside 1 to %d", o.Shard, o.Shards)
	case m.Mirror == algo.MirrorAlways:
		return errors.New("an atlas cannot mirror every match: it finds left and right by itself, or mirrors nothing")
	case m.Scale != 0:
		return errors.New("one scale cannot serve all pairs of an atlas: let it be found")
	case m.Landmarks != nil || m.Init != nil || m.SourceFeatures != nil || m.TargetFeatures != nil || m.IgnoreSource != nil || m.IgnoreTarget != nil || m.Hypothesis != 0:
		return errors.New("landmarks, an initial map, features, ignored vertices and a hypothesis belong to one pair, and not to an atlas")
	}
	return m.Validate()
}

// tuning holds the package's numbers. Lengths are for shapes of unit area.
var tuning = struct {
	// core is the most shapes that are solved together.
	core int
	// A shape is matched until it has this many ways that agree, and lead more than agree on anything else, but at most mostWays times.
	ways, lead, mostWays int
	// Two ways disagree if they are farther apart than the length apart on more than the share disputed of the area.
	apart, disputed float64
	// A place counts half in a consensus from which it lies outlying times as far as the median one does.
	outlying float64
	// A shape is tried as a fragment if its rim is longer than the usual one, by the factor longerRim and by the length cut. It is
	// one if it lacks the share missing of the area.
	longerRim, cut, missing float64
	// A shape is a stranger if its strain is more than the factor strange of the core's median, and more than leastStrange,
	// or if its confidence is below unsure times theirs.
	strange, leastStrange, unsure float64
	// A landmark's confidence is halved where its templates and ways disagree by the length looseLandmark.
	looseLandmark float64
	// keptVertices bounds those of the prepared shapes that are kept in memory. A shape counts as having at least fewestVertices.
	keptVertices, fewestVertices int
}{
	core: 12, ways: 3, lead: 2, mostWays: 6, apart: 0.12, disputed: 0.06, outlying: 2,
	longerRim: 1.25, cut: 0.3, missing: 0.03, strange: 2.5, leastStrange: 0.15, unsure: 0.7,
	looseLandmark: 0.06, keptVertices: 600_000, fewestVertices: 30_000,
}
