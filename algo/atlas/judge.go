package atlas

import (
	"fmt"
	"math"
)

// judge returns the status of a fit, with the reason unless it is whole.
func (b *builder) judge(f Figures, v vote) (Status, string) {
	switch {
	case len(v.ways) > 1 && !v.isConfirmed():
		return Stranger, fmt.Sprintf("Its matches with %d other shapes disagree with each other.", len(v.ways))
	case f.MeanConfidence < tuning.unsure*b.usual.MeanConfidence:
		return Stranger, fmt.Sprintf("Its matches have a confidence of %.2f, where %.2f is usual.", f.MeanConfidence, b.usual.MeanConfidence)
	case f.Strain > max(tuning.strange*b.usual.Strain, tuning.leastStrange):
		return Stranger, fmt.Sprintf("The mean must stretch by %.0f%% to fit it, where %.0f%% is usual.", 100*math.Expm1(f.Strain), 100*math.Expm1(b.usual.Strain))
	case f.Missing >= tuning.missing:
		return Fragment, fmt.Sprintf("It lacks %.0f%% of the mean's area.", 100*f.Missing)
	}
	return Whole, ""
}

// figuresOf returns a fit's means over the area.
func (b *builder) figuresOf(fit *Fit) (f Figures) {
	for v, area := range b.areas {
		if !fit.Points[v].IsFinite() {
			f.Missing += area
			continue
		}
		f.MeanConfidence += area * float64(fit.Confidence[v])
		f.MeanScatter += area * float64(fit.Scatter[v])
	}
	present := max(1-f.Missing, 1e-9)
	f.MeanConfidence, f.MeanScatter, f.Strain = f.MeanConfidence/present, f.MeanScatter/present, b.strainOf(fit)
	return f
}

func (b *builder) strainOf(fit *Fit) float64 {
	mean, scale := b.mean.Shape(), math.Sqrt(b.mean.Area())/fit.Size
	sum, total := 0.0, math.SmallestNonzeroFloat64
	for _, corners := range mean.Triangles {
		for k, v := range corners {
			w := corners[(k+1)%3]
			strain := math.Abs(math.Log(scale * fit.Points[v].Dist(fit.Points[w]) / mean.Points[v].Dist(mean.Points[w])))
			if strain < math.Inf(1) { // an edge that is missing, or has no length, says nothing
				sum, total = sum+b.areas[v]*strain, total+b.areas[v]
			}
		}
	}
	return sum / total
}
