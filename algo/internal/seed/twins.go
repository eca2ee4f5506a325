package seed

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/shot"
	"kedge/algo/internal/spatial"
	"kedge/algo/internal/surface"
	"kedge/algo/internal/work"
)

const (
	// probes is how many source vertices look for a twin.
	probes = 384
	// patternSize is the number of nearest points whose distances preselect the candidates.
	patternSize = 12
	// candidateGroups splits the target's vertices; each group gives a probe one candidate.
	candidateGroups = 4
	// twinSize is the number of points that must coincide for a twin, and twinCore how many
	// of them become anchors.
	twinSize, twinCore = 48, 10
	// twinMisfit is the most that a twin may have; patches of unrelated meshes have about twice as much.
	twinMisfit = 0.2
)

// Twin is a small patch that both shapes sample at the same points.
type Twin struct {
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

// Twins finds patches that coincide point for point, best first. Separately meshed shapes have
// none. The pattern of a vertex's nearest points proposes a few counterparts, SHOT picks among
// them, and a nearly rigid fit, which cannot mirror, decides. effort multiplies the probes.
func Twins(ctx context.Context, sourceSheet, targetSheet *surface.Sheet, radius float64, effort int) []Twin {
	if min(sourceSheet.Len(), targetSheet.Len()) < twinSize {
		return nil
	}
	source, target := work.Both(ctx, sourceSheet, targetSheet, func(s *surface.Sheet) indexed { return indexed{s, spatial.NewTree(ctx, s.Points)} })
	centres := make([]int32, min(effort*probes, source.Len()))
	for k := range centres {
		centres[k] = int32((2*k + 1) * source.Len() / (2 * len(centres))) // vertices are sorted by position
	}
	candidates := propose(ctx, source, target, centres)
	// On a fine mesh a smaller support, of some 400 points, tells as much at a fixed cost.
	radii := make([]float64, len(centres))
	for k, v := range centres {
		radii[k] = min(radius, 3*math.Sqrt(source.tree.Nearest(source.Points[v], twinSize, nil)[twinSize-1].Dist2)+1e-12)
	}
	radiusOf := func(i int) float64 { return radii[i%len(centres)] }
	looks := shot.Describe(ctx, source.Sheet, source.tree, centres, radiusOf)
	candidateLooks := shot.Describe(ctx, target.Sheet, target.tree, candidates, radiusOf)
	twins := make([]Twin, len(centres))
	work.Each(ctx, len(centres), 8, func(k int) {
		patch, order := newPatch(source, centres[k]), linalg.Iota(candidateGroups)
		unlike := func(c int32) float32 { return linalg.Dist2(looks.Row(k), candidateLooks.Row(int(c)*len(centres)+k)) }
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(unlike(a), unlike(b)) })
		for _, c := range order[:2] {
			if twin := patch.fit(target, candidates[int(c)*len(centres)+k]); twin.Misfit < twinMisfit {
				twin.Slides = twin.Misfit > 0.5*patch.shiftedMisfit()
				twins[k] = twin
				break
			}
		}
	})
	twins = slices.DeleteFunc(twins, func(t Twin) bool { return t.Pairs == nil })
	slices.SortStableFunc(twins, func(a, b Twin) int { return cmp.Compare(a.Misfit, b.Misfit) })
	return twins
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

// Firm returns the twins that do not slide.
func Firm(twins []Twin) []Twin {
	return slices.DeleteFunc(slices.Clone(twins), func(t Twin) bool { return t.Slides })
}
