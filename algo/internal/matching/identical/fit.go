package identical

import (
	"math"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
)

// neighbourhood is the fitSize points nearest to a vertex, nearest first.
type neighbourhood struct {
	indexed
	hits    []spatial.Hit
	spacing []float64
}

func newNeighbourhood(s indexed, centre int32) neighbourhood {
	p := neighbourhood{indexed: s, hits: s.tree.Nearest(s.Points[centre], fitSize, nil)}
	var near []spatial.Hit
	for _, hit := range p.hits {
		near = s.tree.Nearest(s.Points[hit.Index], 3, near)
		p.spacing = append(p.spacing, math.Sqrt((near[1].Dist2+near[2].Dist2)/2)+1e-12)
	}
	return p
}

// fit lays the neighbourhood on a target vertex, turned so that one of its points falls on each of the
// target's nearest in turn, and polishes the best of those fits.
func (p neighbourhood) fit(target indexed, image int32) Patch {
	centre := p.hits[0].Index
	best, motion := math.Inf(1), linalg.Motion{}
	for _, hit := range target.tree.Nearest(target.Points[image], 7, nil)[1:] {
		var moments linalg.Mat3
		moments.AddOuter(1, target.Normals[image], p.Normals[centre])
		moments.AddOuter(1, target.Points[hit.Index].Sub(target.Points[image]).Unit(), p.Points[p.hits[3].Index].Sub(p.Points[centre]).Unit())
		patch, better := p.measure(target, linalg.Motion{Linear: moments.NearestRotation(), From: p.Points[centre], To: target.Points[image]}, coreSize)
		if patch.Misfit < best {
			best, motion = patch.Misfit, better
		}
	}
	return p.polish(target, motion)
}

// shiftedMisfit returns how well the neighbourhood fits its own shape, moved to a neighbouring point.
func (p neighbourhood) shiftedMisfit() float64 {
	best, centre := math.Inf(1), p.hits[0].Index
	for _, neighbour := range p.Graph.Row(centre) {
		patch := p.polish(p.indexed, linalg.Motion{Linear: linalg.Identity, From: p.Points[centre], To: p.Points[neighbour]})
		if patch.Pairs[0][1] != centre {
			best = min(best, patch.Misfit)
		}
	}
	return best
}

// polish refits a motion to ever more of the neighbourhood, and gives up on one that is far off.
func (p neighbourhood) polish(target indexed, motion linalg.Motion) (patch Patch) {
	for _, size := range []int{fitSize / 3, fitSize * 2 / 3, fitSize, fitSize} {
		patch, motion = p.measure(target, motion, size)
		if patch.Misfit > 2*fitting.mostMisfit {
			break
		}
	}
	patch.Pairs = patch.Pairs[:coreSize]
	return patch
}

// measure pairs the first points of the neighbourhood, moved, with the target's nearest, and fits a better motion to those pairs.
func (p neighbourhood) measure(target indexed, motion linalg.Motion, size int) (patch Patch, better linalg.Motion) {
	var fit linalg.AffineFit
	patch.Pairs = make([][2]int32, size)
	for k, hit := range p.hits[:size] {
		nearest := target.tree.Closest(motion.Apply(p.Points[hit.Index]))
		patch.Misfit += min(1, math.Sqrt(nearest.Dist2)/p.spacing[k]) / float64(size)
		patch.Pairs[k] = [2]int32{hit.Index, nearest.Index}
		fit.Add(1, p.Points[hit.Index], target.Points[nearest.Index])
	}
	better, stretch := fit.Affine(fitting.rigidity*p.hits[size-1].Dist2 + 1e-20)
	stretch.AddScaled(-1, &better.Linear)
	patch.Misfit += fitting.stretch * math.Sqrt(stretch.Dot(&stretch))
	return patch, better
}
