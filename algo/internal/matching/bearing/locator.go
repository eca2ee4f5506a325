// Package bearing places the coarse nodes of one shape on the other by multilateration: by their
// geodesic distances and directions to nodes already placed, and by how alike the places look.
package bearing

import (
	"context"
	"math"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Link pairs a coarse node of one shape with one of the other.
type Link struct{ From, To int32 }

// locator holds what placing the nodes of one shape on the other needs.
type locator struct {
	from, to *proxy.Table
	// unlike has a row of costs over the other shape's nodes for each node.
	unlike linalg.Rows
	weights
	// sense is 1, or -1 to place the shape's mirror image.
	sense float32
}

// weights are the lengths that a unit of difference counts as, in direction and in signature.
type weights struct{ direction, signature float32 }

// placing tunes the cost of a place. Lengths are for shapes of unit area.
var placing = struct {
	// farApart suits links across the whole shape, and nearby those a few steps away, whose distances differ less.
	farApart, nearby weights
	// A link weighs 1/(nearness + distance), since long paths change more with pose and build.
	nearness float32
	// A distance can disagree by at most mostGap + gapShare·distance: a cut or a glued limb changes some paths utterly.
	mostGap, gapShare float32
	// girth multiplies that feature: it matters more to find the right limb than the right place on it.
	girth float32
	// descriptors multiplies the distance between the user's.
	descriptors float32
}{
	farApart: weights{direction: 0.03, signature: 0.05}, nearby: weights{direction: 0.045, signature: 0.015},
	nearness: 0.2, mostGap: 0.1, gapShare: 0.2, girth: 2, descriptors: 1,
}

// newLocators returns those for both directions.
func newLocators(ctx context.Context, pair align.Pair) (forward, backward *locator) {
	from, to := pair.Source.Table, pair.Target.Table
	rows := func(a, b *proxy.Table) linalg.Rows {
		return linalg.Rows{Dim: b.Padded, Data: linalg.Filled(a.Nodes*b.Padded, float32(math.MaxFloat32/2))}
	}
	forward, backward = &locator{from, to, rows(from, to), placing.farApart, 1}, &locator{to, from, rows(to, from), placing.farApart, 1}
	var here, there []signature
	work.Together(ctx, func() { here = describe(pair.Source, pair.SourceIsCut) }, func() { there = describe(pair.Target, pair.TargetIsCut) })
	work.Each(ctx, len(here), 64, func(i int) {
		row := forward.unlike.Row(i)
		for j := range there {
			row[j] = here[i].distance(&there[j])
			if described := pair.Source.Coarse; described.IsDescribed() {
				row[j] += placing.descriptors * float32(math.Sqrt(float64(linalg.Dist2(described.Descriptors.Row(i), pair.Target.Coarse.Descriptors.Row(j)))))
			}
			backward.unlike.Data[j*from.Padded+i] = row[j]
		}
	})
	return forward, backward
}

// with returns the locator with other weights.
func (l *locator) with(w weights) *locator {
	c := *l
	c.weights = w
	return &c
}

// placer is a goroutine's view of a locator.
type placer struct {
	*locator
	bearings []simd.Bearing
	cost     []float32
}

func (l *locator) placer() *placer { return &placer{locator: l, cost: make([]float32, l.to.Padded)} }

// costs returns the cost of each place for a node, given the links other than its own,
// and the amount to add to make those costs start from zero.
func (p *placer) costs(node int32, links []Link) (costs []float32, offset float32) {
	p.bearings = p.bearings[:0]
	var total float32
	for _, known := range links {
		if known.From == node {
			continue
		}
		distance := p.from.Distance(node, known.From)
		x, y := p.from.Direction(node, known.From)
		weight := 1 / (placing.nearness + distance)
		p.bearings = append(p.bearings, simd.Bearing{Row: p.to.Row(known.To), Distance: distance, Weight: weight, Cap: placing.mostGap + placing.gapShare*distance, X: x, Y: p.sense * y})
		total += weight
	}
	for k := range p.bearings {
		b := &p.bearings[k]
		b.Weight /= total * p.signature // costs count in differences of signature
		b.Turn = b.Weight * p.direction
		offset += b.Turn * (b.X*b.X + b.Y*b.Y)
		b.X, b.Y = b.X*b.Turn, b.Y*b.Turn
	}
	p.to.Costs(p.cost, p.unlike.Row(int(node)), p.bearings)
	return p.cost[:p.to.Nodes], offset
}

// place returns the best place for a node and its cost.
func (p *placer) place(node int32, links []Link) (best int32, cost float32) {
	costs, offset := p.costs(node, links)
	best = int32(simd.Least(p.cost))
	return best, costs[best] + offset
}

// placeAll extends links to a map of all nodes.
func (p *placer) placeAll(links []Link) []int32 {
	mapping := make([]int32, p.from.Nodes)
	for node := range mapping {
		mapping[node], _ = p.place(int32(node), links)
	}
	return mapping
}

func reversed(links []Link) []Link {
	out := make([]Link, len(links))
	for k, l := range links {
		out[k] = Link{l.To, l.From}
	}
	return out
}
