package seed

import (
	"context"

	"kedge/algo/internal/geometry/shot"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/linalg"
)

// descriptorTest picks the matches that [nearestDescriptors] extends, by the paper's local distortion.
var descriptorTest = qap.Settings{FirstTolerance: 0.35, TestRing: 2, Oriented: true}

// nearestDescriptors proposes the map of nearest SHOT descriptors (Tombari, Salti and Di Stefano,
// 2010). It costs the product of the shapes' sizes, so it is the last resort.
func nearestDescriptors(ctx context.Context, c Clues) []rank.Hypothesis {
	const fewest = 3 // pairs that fix a pose
	source, target := &c.Pair.Source.Surface.Sheet, &c.Pair.Target.Surface.Sheet
	mapping := shot.ByNormal.Map(ctx, source, target, c.SHOTRadius, linalg.Sketched, func(float64) {})
	anchors, count := qap.NewDistortionMeter(source, target, descriptorTest.TestRing).Select(ctx, mapping, 0, descriptorTest)
	if count >= fewest {
		mapping = anchors
	}
	return c.extended(ctx, "the nearest SHOT descriptors", refine.Pairs(mapping))
}
