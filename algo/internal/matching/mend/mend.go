// Package mend improves an alignment that is the right way round. Generators offer variants of it, and
// a fusion takes over the regions in which those have the better evidence.
package mend

import (
	"context"
	"maps"
	"slices"

	"kedge/algo/internal/matching/align"
)

// mending tunes the loop.
var mending = struct {
	// settled is the share of the cost above which a fusion is no reason to ask the generators again.
	settled float64
	// mostDrift is the [align.Alignment.Gap] by which a part may move. One that is all one limb could jump to
	// another, which is for the ranking of hypotheses to decide.
	mostDrift float64
}{settled: 0.97, mostDrift: 0.4}

// Generator offers variants of an alignment.
type Generator struct {
	// Name is what leaves it out, and Offers says in words what its variants are.
	Name, Offers string
	// from is the least doubt at which it is asked, and times how often at most.
	from  Doubt
	times int
	// variants is also told how often it was asked before.
	variants func(ctx context.Context, s *Searches, m Mending, asked int) []*align.Alignment
}

// The lists of generators, cheapest first. docs/benchmarks.md has the gain of each.
var (
	// Thorough has all that serve the coarse level.
	Thorough = []Generator{siblings, uncross, regrow, swing, rivals}
	// Quick is enough to compare close fits.
	Quick = []Generator{siblings, uncross, regrow}
	// Siblings moves no limb to where no hypothesis had it.
	Siblings = []Generator{siblings}
	// InSpace reads no long geodesic, which glue would spoil.
	InSpace = []Generator{swing, rivals}
	// Twists serves the middle level, which alone shows a thumb or an elbow.
	Twists = []Generator{twist}
)

// Names lists all generators.
func Names() (names []string) {
	for _, g := range slices.Concat(Thorough, Twists) {
		names = append(names, g.Name)
	}
	return names
}

// Mending is an alignment and how it came about. Its methods return changed copies.
type Mending struct {
	*align.Alignment
	// Siblings are other hypotheses that are the same way round, best first.
	Siblings []*align.Alignment
	// Fusions lists those that changed the alignment.
	Fusions []Fusion
	// Variants are all that have been offered, and the alignments that those have replaced.
	Variants []*align.Alignment

	// asked counts the calls of each generator, and spent names those that have been asked since the last gain.
	asked map[string]int
	spent []string
}

// Fusion is a change that a generator's variants made.
type Fusion struct {
	align.Fusion
	// Offered is that generator's Offers.
	Offered string
}

// Run asks the first generator that the doubt calls for, fuses its variants, and goes on until each has
// been asked since the cost last fell. It can be called again with more generators.
func (m Mending) Run(ctx context.Context, s *Searches, generators []Generator) Mending {
	start, asked := m.Alignment, map[string]int{}
	maps.Copy(asked, m.asked)
	m.asked, m.spent, m.Fusions = asked, slices.Clip(m.spent), slices.Clip(m.Fusions)
	isDue := func(g Generator) bool {
		return asked[g.Name] < g.times && !slices.Contains(m.spent, g.Name) && !slices.Contains(s.Without, g.Name) && (g.from == None || DoubtOf(m.Alignment) >= g.from)
	}
	for {
		k := slices.IndexFunc(generators, isDue)
		if k < 0 {
			return m
		}
		g := generators[k]
		variants := g.variants(ctx, s, m, asked[g.Name])
		f := m.Fuse(ctx, variants)
		m.Variants = slices.Concat(m.Variants, variants)
		asked[g.Name]++
		m.spent = append(m.spent, g.Name)
		hasJumped := m.Pair.IsPartial() && f.After.Forward.Level == m.Pair.Source.Coarse && f.After.Gap(start) > mending.mostDrift
		if f.After.Cost() >= f.Before.Cost() || hasJumped {
			continue
		}
		m.Variants = append(m.Variants, f.Before)
		m.Alignment, m.Fusions = f.After, append(m.Fusions, Fusion{f, g.Offers})
		if f.After.Cost() < mending.settled*f.Before.Cost() {
			m.spent = nil
		}
	}
}

func swapped(alignments []*align.Alignment) []*align.Alignment {
	for k, a := range alignments {
		alignments[k] = a.Swapped()
	}
	return alignments
}
