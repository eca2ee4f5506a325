package view

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

// The colouring follows distances along the surface, which a pose does not change. Each
// limb gets a hue of its own, and lightness falls from the trunk to the tips.
const (
	fewestLimbs, mostLimbs = 4, 9
	// shortestLimb is the least length of a limb, and limbBlend the length over which hues
	// mix where limbs part. Both are shares of the distance from the trunk to the farthest tip.
	shortestLimb = 0.2
	limbBlend    = 0.2
)

// limb is a path from the trunk's centre to a tip.
type limb struct {
	tip int32
	// fromTip is each vertex's distance from the tip.
	fromTip []float64
}

// rainbow colours a shape so that any two limbs differ, however they are held.
// The object is its body without clutter.
func rainbow(s *Subject, object *scene.Body) []color.NRGBA {
	colours := filled(s.size(), Neutral)
	start := int32(slices.IndexFunc(object.Positions, scene.IsFinite))
	if start < 0 {
		return colours
	}
	fromCentre := s.Surface.Distances(s.trunkCentre(start))
	reach := max(fromCentre[s.highest(fromCentre)], math.SmallestNonzeroFloat32)
	limbs := inHueOrder(s.limbs(fromCentre, reach))
	hues := limbHues(limbs, fromCentre)
	front := thinnestAxis(object)
	for v, p := range s.body.Positions {
		if !scene.IsFinite(p) || math.IsInf(fromCentre[v], 0) {
			continue
		}
		var hue, shade, total float64
		for i, l := range limbs {
			// The detour is 0 on the limb's path, and grows from where a vertex's own path parts from it.
			detour := fromCentre[v] + l.fromTip[v] - fromCentre[l.tip]
			// Nearness to the tip counts too, or a short limb would never reach its own hue.
			weight := math.Exp(-detour/(limbBlend*reach))/math.Pow(limbBlend+l.fromTip[v]/reach, 1.5) + math.SmallestNonzeroFloat32
			hue, shade, total = hue+weight*hues[i], shade+weight*float64(i%2), total+weight
		}
		out, side := min(fromCentre[v]/reach, 1), float64(front(p))
		hue = hue/total + 0.12*side
		// Yellow is only yellow while it is light. Limbs of neighbouring hues differ in lightness too.
		yellowness := math.Exp(-2 * (hue - 1.75) * (hue - 1.75))
		lightness := 0.79 + 0.08*yellowness - out*(1-0.7*yellowness)*(0.04+0.14*shade/total) + 0.02*side
		colours[v] = oklch(lightness, 0.105+0.06*out, hue)
	}
	return colours
}

// highest returns the vertex of the surface with the highest finite value.
func (s *Subject) highest(values []float64) (best int32) {
	most := math.Inf(-1)
	for v, value := range values {
		if value > most && !math.IsInf(value, 0) && (s.areas[v] > 0 || s.dots == nil) {
			best, most = int32(v), value
		}
	}
	return best
}

// trunkCentre returns the vertex with the least sum of squared distances to the extremities.
func (s *Subject) trunkCentre(start int32) int32 {
	nearest, centrality := s.Surface.Distances(start), make([]float64, s.size())
	for i := range fewestLimbs + 1 {
		distances := s.Surface.Distances(s.highest(nearest))
		for v, d := range distances {
			centrality[v] -= d * d
			if i == 0 || d < nearest[v] {
				nearest[v] = d
			}
		}
	}
	return s.highest(centrality)
}

// limbs adds, each time, the path that branches farthest from those so far.
func (s *Subject) limbs(fromCentre []float64, reach float64) []limb {
	var limbs []limb
	branch := slices.Clone(fromCentre)
	for len(limbs) < mostLimbs {
		tip := s.highest(branch)
		if len(limbs) >= fewestLimbs && branch[tip] < shortestLimb*reach {
			break
		}
		l := limb{tip: tip, fromTip: s.Surface.Distances(tip)}
		for v := range branch {
			branch[v] = min(branch[v], (fromCentre[v]+l.fromTip[v]-fromCentre[tip])/2)
		}
		limbs = append(limbs, l)
	}
	return limbs
}

// inHueOrder goes from each limb to the nearest, so that hues run smoothly over the trunk.
func inHueOrder(limbs []limb) []limb {
	for i := 1; i < len(limbs); i++ {
		last := limbs[i-1]
		slices.SortStableFunc(limbs[i:], func(a, b limb) int { return cmp.Compare(last.fromTip[a.tip], last.fromTip[b.tip]) })
	}
	return limbs
}

// limbHues leaves twice the gap between limbs of one length, a left and a right, which matchers confuse the most.
func limbHues(limbs []limb, fromCentre []float64) []float64 {
	hues := make([]float64, len(limbs))
	for i := 1; i < len(limbs); i++ {
		a, b := fromCentre[limbs[i-1].tip], fromCentre[limbs[i].tip]
		hues[i] = hues[i-1] + 1
		if math.Abs(a-b) < 0.1*(a+b)/2 {
			hues[i]++
		}
	}
	whole := hues[len(hues)-1]
	for i := range hues {
		hues[i] = hueAt(hues[i] / whole)
	}
	return hues
}

// hueStops are red, orange, yellow, green, cyan, blue and violet. They are not evenly
// spaced: a screen has few vivid colours between green and blue.
var hueStops = []float64{0.1, 1.12, 1.8, 2.5, 3.6, 4.5, 5.4}

// hueAt returns the hue, in radians, a share of the way along the stops. They do not wrap
// round, and so no blend is grey, which is kept for what is unmatched.
func hueAt(share float64) float64 {
	place := share * float64(len(hueStops)-1)
	i := min(int(place), len(hueStops)-2)
	return hueStops[i] + (place-float64(i))*(hueStops[i+1]-hueStops[i])
}

// thinnestAxis returns a point's place, from -1 to 1, across the body's box. It tells the
// front from the back, which are equally far from every tip.
func thinnestAxis(body *scene.Body) func(mgl32.Vec3) float32 {
	low, high := scene.Bounds(body.Positions, mgl32.Ident3())
	size := high.Sub(low)
	axis := slices.Index(size[:], slices.Min(size[:]))
	return func(p mgl32.Vec3) float32 {
		return mgl32.Clamp((2*p[axis]-low[axis]-high[axis])/max(size[axis], 0.1), -1, 1)
	}
}
