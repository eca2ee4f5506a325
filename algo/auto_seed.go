package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

const (
	// mostHypotheses is how many the result keeps.
	mostHypotheses = 6
)

// seed chooses the first alignment, and the twins that agree with it.
func (a *autoRun) seed(ctx context.Context) error {
	found, wired := a.findTwins(ctx)
	if seed.Decisive(found) && a.Init == nil {
		a.step(ctx, "SHOT", func() (mapping, anchors []int32) { return a.twinMap(found), nil })
	}
	a.progress(0.2)
	a.pair = a.proxies(ctx)
	a.progress(0.5)
	twins := seed.Consistent(a.pair, found)
	all, err := a.hypotheses(ctx, twins)
	if err != nil {
		return err
	}
	hypotheses := seed.Distinct(all)
	hypotheses = hypotheses[:min(len(hypotheses), mostHypotheses)]
	if a.Hypothesis >= len(hypotheses) {
		return noSuchHypothesis(a.Hypothesis, len(hypotheses))
	}
	chosen := hypotheses[a.Hypothesis]
	a.alignment, a.kin = chosen.Alignment, chosen.Kin(all)
	a.lead = math.Inf(1)
	for k, h := range hypotheses {
		if k != a.Hypothesis {
			a.lead = min(a.lead, h.Cost/chosen.Cost)
		}
		a.result.Hypotheses = append(a.result.Hypotheses, Hypothesis{max(1, h.Cost/hypotheses[0].Cost), a.fileMap(refine.Rough(h.Alignment, h.Forward.TrustedMatches()))})
	}
	a.twins, a.starters = slices.Concat(found, wired), a.chooseStarters(twins, hypotheses)
	return nil
}

// chooseStarters returns those of the consistent twins that exact growth may start from.
func (a *autoRun) chooseStarters(twins []seed.Twin, hypotheses []seed.Hypothesis) []seed.Twin {
	if a.Hypothesis == 0 && a.Init == nil && seed.Decisive(twins) {
		return twins
	}
	// A few twins agree with any seed by chance, or on an axis of symmetry. Growing from them would
	// overrule a seed that the user chose.
	agreeing := hypotheses[a.Hypothesis].Agreeing(twins)
	if len(agreeing) < max(3, len(hypotheses[0].Agreeing(twins))) || a.Init != nil && 4*len(agreeing) < 3*len(twins) {
		return nil
	}
	return agreeing
}

// findTwins returns the twins that the seed rests on, and all those found by wiring, which can be thousands.
func (a *autoRun) findTwins(ctx context.Context) (twins, wired []seed.Twin) {
	const wiredVotes, plenty, overlapEffort = 64, 40, 8
	source, target := &a.source.Sheet, &a.target.Sheet
	twins, wired = seed.Firm(seed.Twins(ctx, source, target, a.SHOTRadius, 1)), seed.WiredTwins(ctx, source, target)
	if a.Partial && a.source.IsOpen() && a.target.IsOpen() && len(twins) < plenty {
		// Two parts may share little, and the global search is weakest then. If need be, even twins that slide are tried.
		twins = seed.Twins(ctx, source, target, a.SHOTRadius, overlapEffort)
		if firm := seed.Firm(twins); len(firm) >= firstTwins {
			twins = firm
		}
	}
	for k := 0; k < len(wired); k += len(wired)/wiredVotes + 1 {
		twins = append(twins, wired[k])
	}
	return twins, wired
}

func noSuchHypothesis(asked, found int) error {
	return fmt.Errorf("there is no hypothesis %d: this match has %d, numbered from 0", asked, found)
}

// proxies samples both shapes at one density, which rises so that a small part has enough nodes.
func (a *autoRun) proxies(ctx context.Context) align.Pair {
	density := min(2.5, max(1, 0.25/min(a.source.Area, a.target.Area)))
	pair := align.Pair{SourceIsCut: a.Partial && a.source.IsOpen(), TargetIsCut: a.Partial && a.target.IsOpen(), Pinned: a.pins()}
	pair.Source, pair.Target = work.Both(ctx, a.source, a.target, func(p party) *proxy.Proxy {
		return p.owner.proxy.Get(variant{p.Surface, density}, func() *proxy.Proxy { return proxy.New(ctx, p.Surface, density) })
	})
	return pair
}

// hypotheses lists the seeds, best first. Decisive twins outrank any other evidence.
func (a *autoRun) hypotheses(ctx context.Context, twins []seed.Twin) ([]seed.Hypothesis, error) {
	var hypotheses []seed.Hypothesis
	extend := func(pairs [][2]int32) { hypotheses = append(hypotheses, seed.FromPairs(ctx, a.pair, pairs)) }
	if a.Init != nil {
		pairs := refine.Pairs(a.innerMap(a.Init))
		if len(pairs) == 0 {
			return nil, errors.New("the initial map matches no vertex")
		}
		extend(pairs)
		return hypotheses, nil
	}
	decisive := seed.Decisive(twins)
	if decisive {
		extend(seed.Centres(twins))
	}
	if !a.SkipGlobalSeed {
		hypotheses = append(hypotheses, seed.Global(ctx, a.pair, !decisive)...)
		if !decisive && len(a.Landmarks) > 1 {
			// The search wants a place for every key, which two parts that barely overlap do not have.
			extend(a.pair.Pinned)
			slices.SortStableFunc(hypotheses, seed.ByCost)
		}
	} else if !decisive {
		mapping, test := a.localSeed(ctx), a.growth()
		test.Oriented = true
		if anchors, count := a.gauge().Select(ctx, mapping, 0, test); count >= 3 {
			mapping = anchors
		}
		extend(refine.Pairs(mapping))
	}
	if decisive {
		// Twins that are bunched together extend badly, so any hypothesis that most of them agree with may lead.
		most := len(hypotheses[0].Agreeing(twins))
		for k, h := range hypotheses {
			if h.Cost < hypotheses[0].Cost && 10*len(h.Agreeing(twins)) >= 8*most {
				hypotheses[0], hypotheses[k] = h, hypotheses[0]
			}
		}
		slices.SortStableFunc(hypotheses[1:], seed.ByCost)
	}
	return hypotheses, nil
}

func (a *autoRun) twinMap(twins []seed.Twin) []int32 {
	mapping := linalg.Filled(a.source.Len(), None)
	for _, twin := range twins {
		for _, pair := range twin.Pairs {
			mapping[pair[0]] = pair[1]
		}
	}
	return mapping
}
