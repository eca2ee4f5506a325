// Package identical finds small patches that two shapes sample at the same points. Poses of one
// mesh have hundreds, and separately meshed shapes have none.
package identical

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/geometry/shot"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

const (
	// patternSize is the number of nearest points whose distances preselect the candidates.
	patternSize = 12
	// candidateGroups splits the target's vertices; each group gives a probe one candidate.
	candidateGroups = 4
	// fitSize is the number of points that must coincide, and coreSize how many of them become anchors.
	fitSize, coreSize = 48, 10
)

// fitting tunes [ByFit].
var fitting = struct {
	// probes is how many source vertices are tried, and tries how many candidates each fits.
	probes, tries int
	// support bounds SHOT's radius, in radii of the fitted points: on a fine mesh some 400 points
	// tell as much as more, at a fixed cost.
	support float64
	// mostMisfit is in units of the points' spacing; patches of unrelated meshes have about twice as much.
	mostMisfit float64
	// A patch slides if its misfit is more than this share of its misfit one row further on.
	sliding float64
	// rigidity holds the affine fit towards a rotation, in squared radii of the patch.
	rigidity float64
	// stretch is the misfit that a unit of stretch counts as: enough of it lays any grid on any other.
	stretch float64
}{probes: 384, tries: 2, support: 3, mostMisfit: 0.2, sliding: 0.5, rigidity: 0.05, stretch: 0.25}

// Patch is a few points that both shapes have.
type Patch struct {
	// Pairs of a source and a target vertex; the first is the centre.
	Pairs [][2]int32
	// Misfit is the patch's mean distance from the target's points, in units of their spacing.
	Misfit float64
	// Slides says that the patch is so regular that it fits about as well a row further on.
	Slides bool
}

type indexed struct {
	*surface.Sheet
	tree *spatial.Tree
}

// ByFit finds patches that coincide point for point, best first.
// The pattern of a vertex's nearest points proposes a few counterparts, SHOT (Tombari et al., 2010) picks among
// them, and a nearly rigid fit, which cannot mirror, decides. effort multiplies the probes.
func ByFit(ctx context.Context, sourceSheet, targetSheet *surface.Sheet, radius float64, effort int) []Patch {
	if min(sourceSheet.Len(), targetSheet.Len()) < fitSize {
		return nil
	}
	source, target := work.Both(ctx, sourceSheet, targetSheet, func(s *surface.Sheet) indexed { return indexed{s, spatial.NewTree(ctx, s.Points)} })
	centres := make([]int32, min(effort*fitting.probes, source.Len()))
	for k := range centres {
		centres[k] = int32((2*k + 1) * source.Len() / (2 * len(centres))) // vertices are sorted by position
	}
	candidates := propose(ctx, source, target, centres)
	radii := make([]float64, len(centres))
	for k, v := range centres {
		radii[k] = min(radius, fitting.support*math.Sqrt(source.tree.Nearest(source.Points[v], fitSize, nil)[fitSize-1].Dist2)+1e-12)
	}
	radiusOf := func(i int) float64 { return radii[i%len(centres)] }
	looks := shot.ByNormal.Describe(ctx, source.Sheet, source.tree, centres, radiusOf)
	candidateLooks := shot.ByNormal.Describe(ctx, target.Sheet, target.tree, candidates, radiusOf)
	patches := make([]Patch, len(centres))
	work.Each(ctx, len(centres), 8, func(k int) {
		neighbourhood, order := newNeighbourhood(source, centres[k]), linalg.Iota(candidateGroups)
		unlike := func(c int32) float32 { return linalg.Dist2(looks.Row(k), candidateLooks.Row(int(c)*len(centres)+k)) }
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(unlike(a), unlike(b)) })
		for _, c := range order[:fitting.tries] {
			patch := neighbourhood.fit(target, candidates[int(c)*len(centres)+k])
			if patch.Misfit < fitting.mostMisfit {
				patch.Slides = patch.Misfit > fitting.sliding*neighbourhood.shiftedMisfit()
				patches[k] = patch
				break
			}
		}
	})
	patches = slices.DeleteFunc(patches, func(t Patch) bool { return t.Pairs == nil })
	slices.SortStableFunc(patches, func(a, b Patch) int { return cmp.Compare(a.Misfit, b.Misfit) })
	return patches
}

// propose returns, group after group, the vertex whose pattern is nearest to each centre's.
// A group is a stretch of space, so a vertex and its mirror image are mostly in different ones.
func propose(ctx context.Context, source, target indexed, centres []int32) (candidates []int32) {
	wanted, all := source.patterns(ctx, centres), linalg.Iota(target.Len())
	for g := range candidateGroups {
		group := all[g*len(all)/candidateGroups : (g+1)*len(all)/candidateGroups]
		candidates = append(candidates, linalg.Gather(group, linalg.Nearest(ctx, wanted, target.patterns(ctx, group)))...)
	}
	return candidates
}

// patterns returns the distances to each vertex's nearest points over their mean, and that mean's logarithm.
func (s indexed) patterns(ctx context.Context, vertices []int32) linalg.Rows {
	rows := linalg.NewRows(len(vertices), patternSize+1)
	work.EachWith(ctx, len(vertices), 512, func() func(int) {
		var hits []spatial.Hit
		return func(i int) {
			hits = s.tree.Nearest(s.Points[vertices[i]], patternSize+1, hits)
			row, mean := rows.Row(i), float32(1e-12)
			for k, hit := range hits[1:] {
				row[k] = float32(math.Sqrt(hit.Dist2))
				mean += row[k] / patternSize
			}
			for k := range patternSize {
				row[k] /= mean
			}
			row[patternSize] = float32(0.5 * math.Log(float64(mean)))
		}
	})
	return rows
}

// Firm returns the patches that do not slide.
func Firm(patches []Patch) []Patch {
	return slices.DeleteFunc(slices.Clone(patches), func(t Patch) bool { return t.Slides })
}
