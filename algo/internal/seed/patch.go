package seed

import (
	"math"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/spatial"
)

// patch is the twinSize points nearest to a vertex, nearest first.
type patch struct {
	indexed
	hits    []spatial.Hit
	spacing []float64
}

func newPatch(s indexed, centre int32) patch {
	p := patch{indexed: s, hits: s.tree.Nearest(s.Points[centre], twinSize, nil)}
	var near []spatial.Hit
	for _, hit := range p.hits {
		near = s.tree.Nearest(s.Points[hit.Index], 3, near)
		p.spacing = append(p.spacing, math.Sqrt((near[1].Dist2+near[2].Dist2)/2)+1e-12)
	}
	return p
}

// fit lays the patch on a target vertex, turned so that one of its points falls on each of the
// target's nearest in turn, and polishes the best of those fits.
func (p patch) fit(target indexed, image int32) Twin {
	centre := p.hits[0].Index
	best, motion := math.Inf(1), linalg.Motion{}
	for _, hit := range target.tree.Nearest(target.Points[image], 7, nil)[1:] {
		var turn linalg.Mat3
		turn.AddOuter(1, target.Normals[image], p.Normals[centre])
		turn.AddOuter(1, target.Points[hit.Index].Sub(target.Points[image]).Unit(), p.Points[p.hits[3].Index].Sub(p.Points[centre]).Unit())
		if twin, better := p.measure(target, linalg.Motion{Linear: turn.NearestRotation(), From: p.Points[centre], To: target.Points[image]}, twinCore); twin.Misfit < best {
			best, motion = twin.Misfit, better
		}
	}
	return p.polish(target, motion)
}

// shiftedMisfit returns how well the patch fits its own shape, moved to a neighbouring point.
func (p patch) shiftedMisfit() float64 {
	best, centre := math.Inf(1), p.hits[0].Index
	for _, neighbour := range p.Graph.Row(centre) {
		twin := p.polish(p.indexed, linalg.Motion{Linear: linalg.Identity, From: p.Points[centre], To: p.Points[neighbour]})
		if twin.Pairs[0][1] != centre {
			best = min(best, twin.Misfit)
		}
	}
	return best
}

// polish refits a motion to ever more of the patch, and gives up on one that is far off.
func (p patch) polish(target indexed, motion linalg.Motion) (twin Twin) {
	for _, size := range []int{twinSize / 3, twinSize * 2 / 3, twinSize, twinSize} {
		if twin, motion = p.measure(target, motion, size); twin.Misfit > 2*twinMisfit {
			break
		}
	}
	twin.Pairs = twin.Pairs[:twinCore]
	return twin
}

// measure pairs the first points of the patch, moved, with the target's nearest, and fits a better motion to those pairs.
func (p patch) measure(target indexed, motion linalg.Motion, size int) (twin Twin, better linalg.Motion) {
	var fit linalg.MotionFit
	twin.Pairs = make([][2]int32, size)
	for k, hit := range p.hits[:size] {
		nearest := target.tree.Closest(motion.Apply(p.Points[hit.Index]))
		twin.Misfit += min(1, math.Sqrt(nearest.Dist2)/p.spacing[k]) / float64(size)
		twin.Pairs[k] = [2]int32{hit.Index, nearest.Index}
		fit.Add(1, p.Points[hit.Index], target.Points[nearest.Index])
	}
	better, stretch := fit.Affine(0.05*p.hits[size-1].Dist2 + 1e-20)
	// A pose stretches a little, but enough stretch lays any grid on any other.
	stretch.AddScaled(-1, &better.Linear)
	twin.Misfit += 0.25 * math.Sqrt(stretch.Dot(&stretch))
	return twin, better
}
