package algo

// doubtfulBelow is the overall confidence under which a map is not to be trusted.
const doubtfulBelow = 0.5

// judge sets the overall confidence: the mean over the matched area.
func (r *run) judge(mapping []int32, confidence []float32) {
	sum, area := 0.0, 1e-300
	for v, image := range mapping {
		if image >= 0 {
			sum, area = sum+r.source.Mass[v]*float64(confidence[v]), area+r.source.Mass[v]
		}
	}
	r.result.OverallConfidence = min(1, sum/area)
	r.result.Doubtful = r.result.OverallConfidence < doubtfulBelow
	if r.result.Doubtful {
		remedy := "add a landmark"
		if len(r.result.Hypotheses) > 1 {
			remedy += " or try another hypothesis"
		}
		r.result.Warnings = append(r.result.Warnings, "This map is doubtful: the shapes may be of different things, or matched the wrong way round. Check it, and "+remedy+".")
	}
}
