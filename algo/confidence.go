package algo

import (
	"math"

	"kedge/algo/internal/rank"
)

// judging tunes the verdict on a map.
var judging = struct {
	// doubtful is the overall confidence under which a map is not to be trusted. A fault that has been
	// found for certain multiplies the confidence by faulty.
	doubtful, faulty float64
	// Distances that differ by the factor otherSize are such a fault. In a map that is doubtful anyway, likelySize names the cause.
	otherSize, likelySize float64
	// A part cannot be larger than the factor overgrown of the whole.
	overgrown float64
	// tie is the lead of the best hypothesis below which another way round is the cause.
	tie float64
	// A map that changes distances by more than the share alien is of different things, whatever else is so.
	alien float64
}{doubtful: 0.5, faulty: 0.3, otherSize: 1.17, likelySize: 1.1, overgrown: 1.15, tie: 1.3, alien: 0.2}

// judge sets the overall confidence, which is the mean over the matched area, and any doubt with its cause.
func (r *run) judge(mapping []int32, confidence []float32, signs rank.Signs) {
	res := &r.result
	sum, area := 0.0, 1e-300
	for v, image := range mapping {
		if image >= 0 {
			sum, area = sum+r.source.Mass[v]*float64(confidence[v]), area+r.source.Mass[v]
		}
	}
	res.OverallConfidence, res.Cause = min(1, sum/area), r.fault(signs)
	if res.Cause != "" {
		res.OverallConfidence *= judging.faulty
		for v := range res.Confidence {
			res.Confidence[v] *= float32(judging.faulty)
		}
	}
	res.Doubtful = res.OverallConfidence < judging.doubtful
	if !res.Doubtful {
		return
	}
	if res.Cause == "" {
		res.Cause = r.likelyCause(signs)
	}
	res.Warnings = append(res.Warnings, res.Cause.Warning())
}

// fault returns the cause of a map that is wrong however well it fits, or "".
func (r *run) fault(signs rank.Signs) Cause {
	switch {
	case r.differsInSize(signs, judging.otherSize):
		return CauseUnits
	case signs.MirrorFitsBetter:
		return CauseMirror
	}
	return ""
}

func (r *run) likelyCause(signs rank.Signs) Cause {
	switch {
	case r.differsInSize(signs, judging.likelySize):
		return CauseUnits
	case !r.Partial && partHint(r.source.Surface, r.target.Surface) != "":
		return CausePartial
	case signs.Warp > judging.alien:
		return CauseDifferent
	case signs.IsGlued:
		return CauseGlue
	case signs.Lead > 0 && signs.Lead < judging.tie:
		return CauseSymmetry
	}
	return CauseDifferent
}

// differsInSize reports whether a partial match was given a size that is off by some factor.
func (r *run) differsInSize(signs rank.Signs, factor float64) bool {
	size := r.reading.Size
	switch {
	case !r.Partial || r.AutoScale:
		return false
	case size > judging.overgrown && !r.target.IsOpen(), 1/size > judging.overgrown && !r.source.IsOpen():
		return true
	}
	return signs.SizeRatio > 0 && math.Abs(math.Log(signs.SizeRatio)) > math.Log(factor)
}
