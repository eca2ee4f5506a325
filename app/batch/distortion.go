package batch

import (
	"context"
	"math"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/internal/guard"
)

// distortionLimit ends the curve of local distortion well past the value at which a map tears.
const distortionLimit = 2 * metrics.TornDistortion

func distortionThreshold(i int) float64 { return distortionLimit * float64(i) / curveIntervals }

// distortionCurve returns the share of the matched vertices within each threshold: the
// cumulative distribution that Xiang, Lai and Zhao plot beside the geodesic error.
func distortionCurve(distortion []float32) *curve {
	var shares curve
	measured := 0.0
	for _, d := range distortion {
		if math.IsNaN(float64(d)) {
			continue
		}
		measured++
		if d <= distortionLimit {
			shares[int(math.Ceil(max(float64(d), 0)*curveIntervals/distortionLimit))]++
		}
	}
	within := 0.0
	for i, count := range shares {
		within += count
		shares[i] = within / max(measured, 1)
	}
	return &shares
}

// measureMissing adds, from their maps, the distortion curves of records that were written without one.
func (b *Batch) measureMissing(ctx context.Context, entries []entry) error {
	var lacking []*entry
	var jobs []*job
	for i, e := range entries {
		if e.status() == Done && e.DistortionShares == nil {
			lacking, jobs = append(lacking, &entries[i]), append(jobs, e.job)
		}
	}
	c := newCache(jobs, b.CacheBytes)
	for i, e := range lacking {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.progress("measure", float64(i)/float64(len(jobs)))
		distortion, err := guard.Value(func() ([]float32, error) { return b.distortionOf(e.job, c) })
		c.trim(i)
		if err != nil {
			b.warn("%s has no distortion curve: %v", e.name, err)
			continue
		}
		e.DistortionShares = distortionCurve(distortion)
		if err := writeJSON(b.recordPath(e.job), e.record); err != nil {
			return err
		}
	}
	return nil
}

func (b *Batch) distortionOf(j *job, c *cache) ([]float32, error) {
	s, mapping, err := b.reload(j, c)
	if err != nil {
		return nil, err
	}
	return algo.Distortion(s.source, s.target, mapping, j.options)
}
