package seed

import (
	"math"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/simd"
)

// link pairs a coarse node of one shape with one of the other.
type link struct{ from, to int32 }

// locator places coarse nodes of one shape on the other, as a navigator would: by their
// distances and directions to nodes already placed, and by how alike the places look.
type locator struct {
	from, to *proxy.Table
	// unlike has a row of costs over the other shape's nodes for each node.
	unlike linalg.Rows
	turn   float32
}

// weights are the lengths that a unit of difference counts as, in direction and in looks.
type weights struct{ turn, looks float32 }

var (
	// farApart suits links across the whole shape, and nearby those a few steps away, whose distances differ less.
	farApart = weights{turn: 0.03, looks: 0.05}
	nearby   = weights{turn: 0.045, looks: 0.015}
)

const (
	// A link weighs 1/(nearness + distance), since long paths change more with pose and build.
	nearness = 0.2
	// A distance can disagree by at most mostGap + gapShare·distance: a cut or a glued limb changes some paths utterly.
	mostGap, gapShare = 0.1, 0.2
)

func newLocator(pair align.Pair, w weights) *locator {
	from, to := pair.Source.Table, pair.Target.Table
	l := &locator{from, to, linalg.NewRows(from.Nodes, to.Padded), w.turn}
	here, there := describe(pair.Source, pair.SourceIsCut), describe(pair.Target, pair.TargetIsCut)
	for i := range here {
		row := l.unlike.Row(i)
		for j := range row {
			row[j] = math.MaxFloat32 / 2
			if j < len(there) {
				row[j] = w.looks * here[i].distance(&there[j])
			}
		}
	}
	return l
}

// scout is a goroutine's view of a locator.
type scout struct {
	*locator
	bearings []simd.Bearing
	cost     []float32
}

func (l *locator) scout() *scout { return &scout{locator: l, cost: make([]float32, l.to.Padded)} }

// costs returns the cost of each place for a node, given the links other than its own,
// and the amount to add to make those costs start from zero.
func (s *scout) costs(node int32, links []link) (costs []float32, offset float32) {
	s.bearings = s.bearings[:0]
	var total float32
	for _, known := range links {
		if known.from == node {
			continue
		}
		distance := s.from.Distance(node, known.from)
		x, y := s.from.Direction(node, known.from)
		weight := 1 / (nearness + distance)
		s.bearings = append(s.bearings, simd.Bearing{Row: s.to.Row(known.to), Distance: distance, Weight: weight, Cap: mostGap + gapShare*distance, X: x, Y: y})
		total += weight
	}
	for k := range s.bearings {
		b := &s.bearings[k]
		b.Weight /= total
		b.Turn = b.Weight * s.turn
		offset += b.Turn * (b.X*b.X + b.Y*b.Y)
		b.X, b.Y = b.X*b.Turn, b.Y*b.Turn
	}
	s.to.Costs(s.cost, s.unlike.Row(int(node)), s.bearings)
	return s.cost[:s.to.Nodes], offset
}

// place returns the best place for a node and its cost.
func (s *scout) place(node int32, links []link) (best int32, cost float32) {
	costs, offset := s.costs(node, links)
	cost = costs[0]
	for j, c := range costs {
		if c < cost {
			best, cost = int32(j), c
		}
	}
	return best, cost + offset
}

// placeAll extends links to a map of all nodes.
func (s *scout) placeAll(links []link) []int32 {
	mapping := make([]int32, s.from.Nodes)
	for node := range mapping {
		mapping[node], _ = s.place(int32(node), links)
	}
	return mapping
}

func reversed(links []link) []link {
	out := make([]link, len(links))
	for k, l := range links {
		out[k] = link{l.to, l.from}
	}
	return out
}
