package view

import (
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// stretching is how the source's edges change where it lies on the target.
type stretching struct {
	// growth is the factor between the two bodies that is no stretch: they are drawn at different scales.
	growth float32
	// percents holds the mean change of length round each vertex, or NaN, and mean is their mean.
	percents []float32
	mean     float64
}

// snapPasses is the smoothing that takes out the jitter of a map that jumps from vertex to vertex.
const snapPasses = 6

func (v *Viewer) measureStretch(laid *scene.Body) *stretching {
	step, source := v.Step(), v.Subjects[session.Source]
	edges := source.neighbours.among(func(s int32) bool { return step.Map[s] != algo.None && scene.IsFinite(source.body.Positions[s]) })
	from, to := source.body.Positions, laid.Positions
	if final := v.final(); alignmentOf(step, final) == nil && v.positions() == nil {
		for range snapPasses {
			from, to = edges.smoothed(from), edges.smoothed(to)
		}
	}
	st := &stretching{growth: v.growth(edges, from, to), percents: make([]float32, len(from))}
	for s := range int32(len(from)) {
		var change, length float32
		for _, w := range edges.of(s) {
			before, after := st.growth*from[s].Sub(from[w]).Len(), to[s].Sub(to[w]).Len()
			change, length = change+mgl32.Abs(after-before), length+(before+after)/2
		}
		st.percents[s] = 100 * change / length
	}
	st.mean = meanOver(st.percents, step.Map, nil)
	return st
}

// growth returns the factor from the source's body to the target's. Where the match does not
// say it, as between whole shapes or while a scale is being found, it is the edges' median.
func (v *Viewer) growth(edges graph, from, to []mgl32.Vec3) float32 {
	if o := v.options(); o.Partial && (!o.AutoScale || v.Result() != nil) {
		return float32(v.scale() * v.Subjects[session.Target].scale / v.Subjects[session.Source].scale)
	}
	const samples = 2000
	var ratios []float32
	for s := int32(0); int(s) < len(from); s += int32(len(from)/samples + 1) {
		for _, w := range edges.of(s) {
			if ratio := to[s].Sub(to[w]).Len() / from[s].Sub(from[w]).Len(); ratio > 0 && isFinite(ratio) {
				ratios = append(ratios, ratio)
			}
		}
	}
	if len(ratios) == 0 {
		return v.relativeScale(session.Target)
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}
