// Package batch matches and scores lists of pairs into a folder.
//
// Each match leaves a map, a picture and a record with a fingerprint of its inputs
// and settings, all in files of its own. So a run can stop anywhere and resume,
// and shards can share a folder without locks. The tables, the curves and the
// report are made from the records alone.
package batch

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
)

// Batch is a list of pairs with the folder for their results. It is not safe for concurrent use.
type Batch struct {
	Pairs    []Pair
	Folder   string
	Settings Settings
	// CacheBytes bounds the memory of the prepared shapes that are kept between matches.
	CacheBytes uint64
	// Draw makes the picture of a map. Without it there are no new pictures.
	Draw func(source, target *algo.Surface, mapping []int32) (image.Image, error)

	// OnProgress, OnOutcome and OnWarning may be nil. The first is called from other goroutines too.
	OnProgress func(label string, done float64)
	OnOutcome  func(Outcome)
	OnWarning  func(string)

	// digests holds the digest of each input file, for the length of a call.
	digests map[string]string
}

// Outcome tells of a match that a run has just tried.
type Outcome struct {
	// Number counts from 1 to Total, which leaves out what was done before.
	Number, Total int
	Name          string
	// Failure is empty if the match was made. Then Figures has the main ones in a line.
	Failure, Figures string
	Notes            []string
}

// Tally counts the matches of a run, a pair once for each method.
type Tally struct {
	// Done includes Kept, the matches that were found done.
	Done    int `json:"done"`
	Kept    int `json:"kept"`
	Failed  int `json:"failed"`
	Pending int `json:"pending"`
}

// Shard is every Count-th pair from the Index-th, counted from 1. The zero value is all pairs.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(index)
	n, countErr := strconv.Atoi(count)
	if indexErr != nil || countErr != nil || i < 1 || i > n {
		return Shard{}, fmt.Errorf("%q is not I/N with I from 1 to N, such as 2/8", text)
	}
	return Shard{i, n}, nil
}

func (s Shard) has(pair int) bool { return s.Count == 0 || pair%s.Count == s.Index-1 }

// Run makes the shard's matches that the folder lacks, and tries failed ones
// again. A pair that fails is recorded and passed over; the error is for
// cancellation and for a folder that cannot be written.
func (b *Batch) Run(ctx context.Context, shard Shard) (Tally, error) {
	var tally Tally
	if err := b.Settings.Options.Validate(); err != nil {
		return tally, err
	}
	if err := b.prepareFolder(); err != nil {
		return tally, err
	}
	if err := writeJSON(b.inFolder(settingsFile), b.Settings); err != nil {
		return tally, err
	}
	entries, err := b.lookUpAll(ctx, slices.DeleteFunc(b.Settings.jobs(b.Pairs), func(j *job) bool { return !shard.has(j.number) }))
	if err != nil {
		return tally, err
	}
	var jobs []*job
	for _, e := range entries {
		if e.status() != Done {
			jobs = append(jobs, e.job)
		}
	}
	tally.Kept = len(entries) - len(jobs)
	tally.Done = tally.Kept
	c := newCache(jobs, b.CacheBytes)
	c.withTextures = b.Settings.Options.Colours
	for i, j := range jobs {
		e, err := b.runJob(ctx, j, c, func(stage algo.Stage, _ float64) {
			b.progress(fmt.Sprintf("%d/%d %-8s", i+1, len(jobs), stage), float64(i)/float64(len(jobs)))
		})
		if err != nil {
			return tally, err
		}
		tally.count(e.status())
		if b.OnOutcome != nil {
			b.OnOutcome(Outcome{Number: i + 1, Total: len(jobs), Name: j.name, Failure: e.Failure, Figures: e.figures(), Notes: e.Notes})
		}
		c.trim(i)
	}
	return tally, nil
}

func (t *Tally) count(status Status) {
	*map[Status]*int{Done: &t.Done, Failed: &t.Failed, Pending: &t.Pending}[status]++
}

func (b *Batch) lookUpAll(ctx context.Context, jobs []*job) ([]entry, error) {
	b.digests = map[string]string{}
	entries := make([]entry, len(jobs))
	for i, j := range jobs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.progress("check", float64(i)/float64(len(jobs)))
		entries[i] = b.lookUp(j)
	}
	return entries, nil
}

func (b *Batch) runJob(ctx context.Context, j *job, c *cache, progress func(algo.Stage, float64)) (entry, error) {
	progress("read", 0)
	r, err := b.attempt(ctx, j, c, progress)
	if err != nil && ctx.Err() != nil {
		return entry{}, ctx.Err()
	} else if err != nil {
		r = result{record: record{Failure: err.Error()}}
	}
	r.Fingerprint, r.Version = b.fingerprint(j), recordVersion
	e := entry{j, r.record}
	if err := b.store(e, r.mapping); err != nil || e.status() == Failed {
		return e, err
	}
	return e, b.savePicture(e, r.shapes, r.mapping)
}

func (r record) figures() string {
	line := fmt.Sprintf("%.2f s, confidence %.2f", r.Seconds, r.Confidence)
	if r.Doubtful {
		line += " (doubtful)"
	}
	if r.Mirrored {
		line += ", mirrored"
	}
	if r.Scale != 0 {
		line += fmt.Sprintf(", scaled by %.4g", r.Scale)
	}
	if r.Score != nil {
		line += fmt.Sprintf(", error %.2f%% of sqrt(area), %.1f%% exact", 100*r.Score.Errors[bySqrtArea].Mean, 100*r.Score.Exact)
	}
	return line
}

func (b *Batch) progress(label string, done float64) {
	if b.OnProgress != nil {
		b.OnProgress(label, done)
	}
}

func (b *Batch) warn(format string, args ...any) {
	if b.OnWarning != nil {
		b.OnWarning(fmt.Sprintf(format, args...))
	}
}
