package algo

import "kedge/algo/internal/matching/rank"

// judging tunes the verdict on a map.
var judging = struct {
	// A fault that has been found for certain multiplies the confidence by faulty.
	faulty float64
	// doubtfulPaper takes the place of [rank.Doubtful] for that preset, whose confidence is no chance.
	doubtfulPaper float64
	// A part cannot be larger than the factor overgrown of the whole.
	overgrown float64
	// otherSize is the factor between distances that names the cause of a map that is doubtful anyway.
	otherSize float64
	// tie is the lead of the best hypothesis below which another way round is the cause.
	tie float64
	// Whole shapes that stretch by more than alien, or alienIfGlued where only one deforms, are of different things.
	alien, alienIfGlued float64
}{faulty: 0.3, doubtfulPaper: 0.5, overgrown: 1.15, otherSize: 1.3, tie: 1.4, alien: 0.22, alienIfGlued: 0.19}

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
	res.Doubtful = res.OverallConfidence < rank.Doubtful
	if r.Preset == Paper {
		res.Doubtful = res.OverallConfidence < judging.doubtfulPaper
	}
	if !res.Doubtful {
		return
	}
	if res.Cause == "" {
		res.Cause = r.likelyCause(signs)
	}
	res.ColoursMayHelp = res.Cause == CauseSymmetry && !r.Colours && r.Hypothesis == 0 && HasColours(r.source.file) && HasColours(r.target.file)
	res.Warnings = append(res.Warnings, res.Cause.Warning())
}

// fault returns the cause of a map that is wrong however well it fits, or "".
func (r *run) fault(signs rank.Signs) Cause {
	size := r.similarity.Size
	isOvergrown := size > judging.overgrown && !r.target.isOpen() || 1/size > judging.overgrown && !r.source.isOpen()
	switch {
	case signs.OtherSizeFitsBetter || r.Partial && isOvergrown && r.source.isOpen() != r.target.isOpen():
		return CauseUnits
	case signs.MirrorFitsBetter:
		return CauseMirror
	}
	return ""
}

func (r *run) likelyCause(signs rank.Signs) Cause {
	isTie := signs.Lead > 0 && signs.Lead < judging.tie
	switch {
	case r.Hypothesis > 0 && signs.Lead > 0 && signs.Lead < 1: // a runner-up was chosen
		return CauseSymmetry
	case signs.SizeFactor > judging.otherSize:
		return CauseUnits
	case !r.Partial && partHint(r.source.Surface, r.target.Surface) != "":
		return CausePartial
	case signs.IsGlued && signs.Stretch < judging.alienIfGlued:
		return CauseGlue
	case isTie && (r.Partial || !signs.IsGlued && signs.Stretch < judging.alien):
		return CauseSymmetry
	}
	return CauseDifferent
}
