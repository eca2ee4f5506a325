package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/meshio"
)

// A record is what a job came to. It is written after the map, so a job that has one is complete.
type record struct {
	Fingerprint string `json:"fingerprint"`
	// Version is 0 in the records of Kedge's first release.
	Version int `json:"version,omitempty"`
	// Failure is the reason why there is no result.
	Failure string `json:"failure,omitempty"`

	MapDigest      string     `json:"map_digest"`
	SourceVertices int        `json:"source_vertices"`
	TargetVertices int        `json:"target_vertices"`
	Matched        int        `json:"matched"`
	Confidence     float64    `json:"confidence"`
	Doubtful       bool       `json:"doubtful"`
	Cause          algo.Cause `json:"cause,omitempty"`
	Mirrored       bool       `json:"mirrored,omitempty"`
	// Scale is 0 unless the match was given one, or told to find it.
	Scale      float64 `json:"scale,omitempty"`
	Distortion float64 `json:"distortion"`
	Coverage   float64 `json:"coverage"`
	// Seconds is the time of the match alone, and Reused the number of its shapes that were prepared before.
	Seconds float64  `json:"seconds"`
	Reused  int      `json:"reused"`
	Score   *score   `json:"score,omitempty"`
	Notes   []string `json:"notes,omitempty"`
	// DistortionShares is missing from the records of Kedge's first release, until they are gathered.
	DistortionShares *curve `json:"distortion_shares,omitempty"`
}

const recordVersion = 1

// A score compares a map with its truth.
type score struct {
	Exact float64 `json:"exact"`
	// Errors has an entry for each of the divisors.
	Errors  [len(divisors)]dividedErrors `json:"errors"`
	Overlap *metrics.Overlap             `json:"overlap,omitempty"`
}

type dividedErrors struct {
	metrics.Summary
	Shares curve `json:"shares"`
}

// A curve holds the share of vertices within each threshold.
type curve [curveIntervals + 1]float64

const curveIntervals = 100

func threshold(i int) float64 { return metrics.CurveLimit * float64(i) / curveIntervals }

// divisors are the lengths that errors are measured in.
var divisors = [...]struct {
	by          metrics.Divisor
	title, file string
}{
	{metrics.SqrtArea, "sqrt(area)", "curves-sqrt-area"},
	{metrics.Diameter, "geodesic diameter", "curves-diameter"},
}

// Indices of divisors.
const (
	bySqrtArea = iota
	byDiameter
)

// Status says where a match stands.
type Status string

// The statuses.
const (
	Done    Status = "done"
	Failed  Status = "failed"
	Pending Status = "pending"
)

// An entry is a job with its record, which is empty while the job is pending.
type entry struct {
	*job
	record
}

func (e entry) status() Status {
	switch {
	case e.Fingerprint == "":
		return Pending
	case e.Failure != "":
		return Failed
	}
	return Done
}

func (b *Batch) mapName(j *job) string { return "maps/" + j.name + "." + b.Settings.MapFormat }

func (b *Batch) inFolder(name string) string { return filepath.Join(b.Folder, name) }
func (b *Batch) mapPath(j *job) string       { return b.inFolder(b.mapName(j)) }
func (b *Batch) picturePath(j *job) string   { return b.inFolder("pictures/" + j.name + ".jpg") }
func (b *Batch) recordPath(j *job) string    { return b.inFolder("records/" + j.name + ".json") }

// failurePath is apart from the record, so that a file that is away for a while costs no result.
func (b *Batch) failurePath(j *job) string { return b.inFolder("records/" + j.name + ".failed") }

// lookUp returns what the folder holds for a job as it is now. A record that is
// damaged, out of date or without its map counts as none.
func (b *Batch) lookUp(j *job) entry {
	fingerprint := b.fingerprint(j)
	var done, failed record
	if readJSON(b.recordPath(j), &done) == nil && done.Fingerprint == fingerprint && done.MapDigest == digestOf(b.mapPath(j)) {
		return entry{j, done}
	}
	if readJSON(b.failurePath(j), &failed) == nil && failed.Fingerprint == fingerprint && failed.Failure != "" {
		return entry{j, failed}
	}
	return entry{job: j}
}

// store writes a result in an order that leaves the folder consistent wherever it stops.
func (b *Batch) store(e entry, mapping []int32) error {
	if e.status() == Failed {
		return writeJSON(b.failurePath(e.job), e.record)
	}
	if err := errors.Join(remove(b.picturePath(e.job)), remove(b.failurePath(e.job))); err != nil {
		return err
	}
	if err := meshio.WriteMap(b.mapPath(e.job), mapping, b.Settings.MapBase); err != nil {
		return err
	}
	e.MapDigest = digestOf(b.mapPath(e.job))
	if e.MapDigest == unreadable {
		return fmt.Errorf("%s: the map cannot be read back", b.mapPath(e.job))
	}
	return writeJSON(b.recordPath(e.job), e.record)
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// prepareFolder makes the folders, and sweeps up after runs that were killed in mid-write.
func (b *Batch) prepareFolder() error {
	const abandonedAfter = time.Hour // a younger file may be another shard's
	folders := []string{b.Folder}
	for _, kind := range []string{"maps", "records", "pictures"} {
		for _, method := range b.Settings.methods() {
			folders = append(folders, filepath.Join(b.Folder, kind, string(method)))
		}
	}
	for _, folder := range folders {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		names, _ := fs.Glob(os.DirFS(folder), meshio.TemporaryFiles)
		for _, name := range names {
			path := filepath.Join(folder, name)
			if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > abandonedAfter {
				_ = os.Remove(path)
			}
		}
	}
	return nil
}
