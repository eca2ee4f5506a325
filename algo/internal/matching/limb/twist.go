package limb

import (
	"context"
	"math"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
)

// twistLength is the number of segments from the root over which a twist builds up.
const twistLength = 1.5

// Twisted takes an alignment on the coarse or middle level, and returns a coarse one in which each of the
// source's limbs starts out turned about its own axis by an angle. A limb is nearly round, so an
// alignment does not turn it far by itself.
func Twisted(ctx context.Context, a *align.Alignment, limbs []Limb, angle float64) *align.Alignment {
	from, to := a.Pair.Source, a.Pair.Target
	turned := linalg.Iota(from.Mid.Len())
	for _, limb := range limbs {
		for k, seg := range limb.segments {
			end := limb.tip
			if k+1 < len(limb.segments) {
				end = limb.segments[k+1].joint
			}
			share := min(1, (float64(k)+0.5)/twistLength)
			motion := linalg.Motion{Linear: linalg.Rotation(end.Sub(seg.joint).Unit().Scale(share * angle)), From: seg.joint, To: seg.joint}
			for _, i := range seg.nodes {
				p, least := motion.Apply(from.Mid.Points[i]), math.Inf(1)
				for _, j := range seg.nodes {
					if from.Mid.Points[j].Dist2(p) < least {
						turned[i], least = j, from.Mid.Points[j].Dist2(p)
					}
				}
			}
		}
	}
	var pairs [][2]int32
	for i, j := range turned {
		node := a.Forward.Level.CellOf(from.Mid, j)
		if a.Forward.Trust[node] > 0 {
			image := to.Mid.Descend(a.Forward.Match[node], a.Forward.Carry(node, from.Mid.Points[j]))
			pairs = append(pairs, [2]int32{from.Mid.Vertices[i], to.Mid.Vertices[image]})
		}
	}
	if len(pairs) == 0 {
		return a
	}
	return align.FromPairs(ctx, a.Pair, pairs)
}
