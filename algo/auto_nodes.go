package algo

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/tune"
	"kedge/algo/internal/work"
)

// nodeTolerance scales the tolerances to coarse nodes, which never coincide.
const nodeTolerance = 0.3

// growOnNodes is the growth between unrelated meshes. It runs on coarse nodes of equal density. Each
// round solves the sparse QAP round the anchors, grows the limbs again from the trunk, and keeps
// the regions of either map that are better.
func (a *autoRun) growOnNodes(ctx context.Context) {
	source, target := work.Both(ctx, a.pair.Source.Coarse, a.pair.Target.Coarse, func(l *proxy.Level) qap.Side {
		return qap.Side{Sheet: &l.Sheet, Operators: qap.KernelOperators(&l.Sheet, l.Step, a.MassWeight)}
	})
	settings := a.growth()
	settings.Rounds, settings.Oriented = min(a.Rounds, len(seed.TrunkShares)), true
	settings.FirstTolerance *= tune.F("nt0", nodeTolerance)
	settings.LastTolerance *= tune.F("nt1", nodeTolerance*0.7)
	for _, pin := range a.pair.Pinned {
		settings.Pinned = append(settings.Pinned, [2]int32{a.pair.Source.Coarse.Cell[pin[0]], a.pair.Target.Coarse.Cell[pin[1]]})
	}
	regrower, variants := seed.NewRegrower(ctx, a.pair), a.kin
	for round := range settings.Rounds {
		anchors := refine.NodeAnchors(ctx, a.alignment, round, settings)
		var solved *qap.Problem
		reassigned, regrown := work.Both(ctx, true, false, func(byQAP bool) (variant *align.Alignment) {
			if byQAP && tune.F("noqap", 0) > 0 || !byQAP && tune.F("noregrow", 0) > 0 {
				solved = &qap.Problem{}
				return a.alignment
			}
			if byQAP {
				variant, solved = refine.Reassigned(ctx, a.alignment, source, target, anchors, settings)
				return variant
			}
			return regrower.Regrow(ctx, a.alignment, seed.TrunkShares[round])
		})
		// A runner-up is not regrown from the trunk, which could bring it back to the best hypothesis.
		if variants = append(variants, reassigned); a.Hypothesis == 0 {
			variants = append(variants, regrown)
		}
		a.setAlignment(a.alignment.Fused(ctx, variants...))
		a.trusted, variants = refine.Rough(a.alignment, anchors), nil
		for _, pin := range a.pair.Pinned {
			a.trusted[pin[0]] = pin[1]
		}
		a.progress(float64(round+1) / float64(settings.Rounds))
		a.keepCandidates(solved, a.pair.Source.Coarse.Vertices, a.pair.Target.Coarse.Vertices)
		a.growStep(ctx, func() (mapping, anchors []int32) { return a.current(ctx).Map, a.trusted })
	}
}
